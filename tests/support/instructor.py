"""An instructor who edits over HTTP, and a small course for them."""

import requests

KEY = "the-key"
WITH_KEY = {"IDISC_KEY": KEY}
BEARER = {"Authorization": f"Bearer {KEY}"}

LESSONS = {
    "1-seeds.md": """# Seeds

A seed sleeps until it is wet.

## Sowing

Sow thinly, as [Watering](2-water.md#watering) explains.

## Marking scheme

The examiner awards zeppelins[^1] for neat rows. ![A plan](plan.png)

### Bonus marks

Quokkas earn more.

## Thinning

Pull the weakest seedlings[^2].

[^1]: Airships, that is.
[^2]: Gently.
""",
    "2-water.md": """# Water

## Watering

Water the seedlings in the morning, with a can.

## Drought

Water the roots in a drought, with a can, in the morning.
""",
    "3-exam.md": "# Final exam\n\nThe answer is xylophone.\n\n## Part one\n\nSee the [key](key.txt).\n",
}


def plant_course(parent, name="plants"):
    folder = parent / name
    folder.mkdir(parents=True)
    for file, text in (LESSONS | {"plan.png": "a picture", "key.txt": "all B"}).items():
        (folder / file).write_text(text, encoding="utf-8")
    return folder


class Instructor:
    """Remembers the last revision that they saw, as the editor does."""

    def __init__(self, server, name, headers=BEARER):
        self.api, self._headers = f"{server.url}/api/maps/{name}", headers
        self.look()

    def look(self):
        outline = self.get("outline")
        self.revision = outline["revision"]
        return outline

    def get(self, route, **query):
        reply = self.ask("GET", route, params=query)
        assert reply.ok, reply.text
        return reply.json()

    def ask(self, method, route="", **options):
        address = f"{self.api}/edits/{route}".rstrip("/")
        return requests.request(method, address, headers=self._headers, timeout=90, **options)

    def attempt(self, *edits, route=""):
        reply = self.ask("POST", route, json={"revision": self.revision, "edits": edits})
        self.revision = reply.json().get("revision", self.revision)
        return reply

    def edit(self, *edits, route=""):
        reply = self.attempt(*edits, route=route)
        assert reply.ok, reply.text
        return reply.json()

    def topic(self, id_):
        """As a student gets it."""
        return requests.get(f"{self.api}/topics/{id_}", timeout=90).json()


def op(op, id_=None, **fields):
    """`source` stands for `from`."""
    fields = {"from" if key == "source" else key: value for key, value in fields.items()}
    return {"op": op, **({"id": id_} if id_ else {}), **fields}
