"""An instructor who uploads over HTTP, and what they upload."""

import io
import zipfile

import requests

from documents import deck
from instructor import BEARER


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def slides():
    """A ZIP of two lectures, and of one in a format that is not read."""
    rays = [(0, "Rays", ""), (1, "Mirrors", "Flat"), (1, "Lenses", "Convex"), (1, "Answers", "Secret")]
    waves = [(0, "Waves", ""), (1, "Slits", "Two of them"), (1, "Gratings", "Many")]
    return zipped({"Optics/1.pptx": deck(rays), "Optics/2.pptx": deck(waves), "Optics/3.ppt": "old"})


class Uploader:
    def __init__(self, server, headers=BEARER):
        self._api, self._headers = f"{server.url}/api/maps", headers

    def ask(self, method, route="", **options):
        address = f"{self._api}/{route}".rstrip("/")
        return requests.request(method, address, headers=self._headers, timeout=90, **options)

    def attempt(self, files, route=""):
        return self.ask("POST", route, files=[("file", each) for each in files.items()])

    def upload(self, files, route=""):
        reply = self.attempt(files, route)
        assert reply.ok, reply.text
        return reply.json()["name"]

    def state(self, name):
        return self.ask("GET", f"{name}/upload").json()

    def names(self, name):
        return [row["name"] for row in self.ask("GET", f"{name}/edits/outline").json()["topics"]]
