"""A small course to read: two pages with terms and links, a book in PDF, and a recording."""

import wave
from base64 import b64decode

from documents import PROSE, pdf

FILLER = "The water goes on its way, and nothing much happens here.\n\n" * 25
DOT = b64decode("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7")
SOURCES = f"""# Sources

Every river begins somewhere.

## Springs

An **aquifer** is a layer of rock that holds water. ![A drop](drop.gif)

{FILLER}

## Glaciers

Ice melts into an [aquifer](#springs). See [deltas](2-mouths.md#deltas), or [the atlas](https://atlas.example/).

{FILLER}
"""
MOUTHS = f"""---
requires: [Sources]
---
# Mouths

## Estuaries

Salt water may seep into aquifers here.
$$f(x) = \\begin{{cases}} 1 & \\text{{at high tide}} \\\\ 0 & \\text{{at low tide}} \\end{{cases}}$$

$$\\begin{{aligned}} a + b + c &= 1 \\\\ d &= 2 + 3 + 4 \\end{{aligned}}$$

{FILLER}

## Deltas

{FILLER}The sediment settles in a fan.

```
{"a very long line of code, " * 8}
```

| Delta | Sea |
|---|---|
| Nile | {"Mediterranean" * 9} |

- [x] Seen from the air
"""
BOOK = pdf(
    [
        [(24, "Floods"), *[(11, PROSE)] * 3],
        [
            (16, "Causes"),
            *[(11, PROSE)] * 5,
            (16, "Dykes"),
            (11, "A dyke keeps the aquifer dry."),
            (11, PROSE),
        ],
        [(16, "Warnings"), (11, "Sirens sound along the embankment."), (11, PROSE)],
    ],
    [("Floods", 0, None), ("Causes", 1, "Floods"), ("Dykes", 1, "Floods"), ("Warnings", 2, "Floods")],
    title="Floods",
)


def write(folder):
    folder.mkdir(parents=True)
    (folder / "1-sources.md").write_text(SOURCES)
    (folder / "2-mouths.md").write_text(MOUTHS)
    (folder / "3-floods.pdf").write_bytes(BOOK)
    (folder / "drop.gif").write_bytes(DOT)
    return folder


def write_loose(folder):
    """A topic map with files of its own beside it, which nobody has sanitised."""
    folder.mkdir(parents=True)
    with wave.open(str(folder / "talk.wav"), "wb") as talk:
        talk.setparams((1, 1, 8000, 0, "NONE", ""))
        talk.writeframes(b"\x80" * 8000 * 20)
    (folder / "old.html").write_bytes(
        """<meta charset="iso-8859-1"><meta http-equiv="refresh" content="0; url=talk.wav"><h1>Größe</h1>
        <script>document.title = "ran"</script><img src="gone.png" onerror="document.title = 'ran'">
        <a href="javascript:document.title = 'ran'">Run</a>""".encode("latin-1")
    )
    (folder / "broken.pdf").write_bytes(b"%PDF-1.4 and no more")
    (folder / "locked.pdf").write_bytes(pdf([[(11, PROSE)]], password="secret"))
    links = {"opening": "talk.wav", "ending": "talk.wav#t=12", "old": "old.html"}
    links |= {"broken": "broken.pdf", "locked": "locked.pdf", "outside": "https://atlas.example/"}
    (folder / "loose.ltm").write_text(
        "\n".join(f'[{id_} = "{id_.title()}"] {{{id_}, notes, "{link}"}}' for id_, link in links.items())
    )
    return folder / "loose.ltm"
