"""Debian's Firefox and WebKit, driven through the few WebDriver commands that a smoke test needs.

Both run on a virtual screen, because without one Firefox has no WebGL.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
from base64 import b64decode
from contextlib import suppress
from pathlib import Path

import requests

from servers import eventually, free_port

TIMEOUT_S = 120
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.search.update": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": False,
    "toolkit.telemetry.unified": False,
}


class Browser:
    programs = ()

    @classmethod
    def missing(cls):
        return [name for name in ("xvfb-run", "dbus-run-session", *cls.programs) if not shutil.which(name)]

    def __init__(self, folder):
        self._port = free_port()
        settings = {"LIBGL_ALWAYS_SOFTWARE": "1", "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1", "HOME": str(folder)}
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x900x24"]
        self._log = folder / "log"
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [*screen, "dbus-run-session", "--", *self._command(folder)],
                env=os.environ | settings,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def _listens(self):
        assert self._process.poll() is None, self._log.read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0

    def stop(self):
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGTERM)
        self._process.wait()

    def visit(self, url):
        self._send("Navigate", {"url": url})

    def run(self, script, *arguments):
        return self._send("ExecuteScript", {"script": script, "args": arguments})

    def screenshot(self):
        return b64decode(self._send("TakeScreenshot", {"full": False}))

    def point(self, x, y, click=False):
        actions = [{"type": "pointerMove", "x": round(x), "y": round(y)}]
        actions += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp") if click]
        self._send("PerformActions", {"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]})

    def type(self, text):
        actions = [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")]
        self._send("PerformActions", {"actions": [{"type": "key", "id": "keys", "actions": actions}]})


class Firefox(Browser):
    """Speaks Marionette, Firefox's own form of WebDriver, since Debian has no geckodriver."""

    programs = ("firefox-esr",)

    def _command(self, folder):
        preferences = QUIET_FIREFOX | {"marionette.port": self._port}
        lines = (
            f"user_pref({json.dumps(key)}, {json.dumps(value)});\n" for key, value in preferences.items()
        )
        (folder / "user.js").write_text("".join(lines))
        return ["firefox-esr", "--marionette", "--no-remote", "--profile", str(folder), "about:blank"]

    def connect(self):
        eventually(self._listens, TIMEOUT_S)
        self._stream = socket.create_connection(("127.0.0.1", self._port), TIMEOUT_S).makefile("rwb")
        self._receive()
        self._send("NewSession", {})

    def _receive(self):
        length = b""
        while (byte := self._stream.read(1)).isdigit():
            length += byte
        return json.loads(self._stream.read(int(length)))

    def _send(self, command, parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._receive()
        assert not error, error
        return (result or {}).get("value")


class WebKit(Browser):
    programs = ("WebKitWebDriver",)

    def _command(self, folder):
        return ["WebKitWebDriver", "--host=127.0.0.1", f"--port={self._port}"]

    def connect(self):
        eventually(self._listens, TIMEOUT_S)
        program = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"))
        options = {"binary": str(program), "args": ["--automation", "--geometry=1200x800"]}
        self._url = f"http://127.0.0.1:{self._port}/session"
        wanted = {"capabilities": {"alwaysMatch": {"webkitgtk:browserOptions": options}}}
        self._url += "/" + self._request("POST", "", wanted)["sessionId"]

    def _request(self, method, path, body):
        reply = requests.request(method, self._url + path, json=body, timeout=TIMEOUT_S)
        assert reply.ok, reply.text
        return reply.json()["value"]

    def _send(self, command, parameters):
        if command == "TakeScreenshot":
            return self._request("GET", "/screenshot", None)
        paths = {"Navigate": "/url", "ExecuteScript": "/execute/sync", "PerformActions": "/actions"}
        return self._request("POST", paths[command], parameters)
