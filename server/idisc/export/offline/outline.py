"""An export's pages for where no script runs. A topic's card shows while it is the address's fragment."""

from collections.abc import Mapping
from math import inf
from urllib.parse import parse_qs, quote, unquote, urlsplit

from idisc.export import outline
from idisc.queries import MapQueries
from idisc.replies import LayoutSegment

PICTURE, WHOLE = "disc.svg", "outline.html"

_ENTRIES_MOST = 1200
_CARDS_BYTES, _CARDS_SHARE = 150_000, 0.15
"""In one file the cards may take the greater of these, and say less if they would take more."""
_DETAILS = (outline.FULL, outline.Detail(4, 200), outline.Detail(0, 200, False), outline.Detail(0, 0, False))
_IN_ONE_FILE = "To have all of it and read the material, download this file and open it in your browser."


class Outline:
    def __init__(self, queries: MapQueries, view: str) -> None:
        asked = {name: values[-1] for name, values in parse_qs(view.lstrip("?")).items()}
        presentation = queries.presentation(asked.get("by"), asked.get("lang"))
        self.title = queries.scene(None, presentation)["map"]["title"]
        self._shown = queries, presentation
        self._brief = outline.entries(queries, presentation, outline.BRIEF)
        self._entries = outline.entries(queries, presentation, _ENTRIES_MOST)
        listed = {entry["id"]: entry for entry in self._entries}
        self._terms: dict[str | None, list[LayoutSegment]] = {}
        for entry in outline.entries(queries, presentation, _ENTRIES_MOST, terms=True):
            if entry["id"] not in listed:
                listed[entry["id"]] = entry
                self._terms.setdefault(entry["parent"], []).append(entry)
        self._topics = {
            id_: queries.topic(id_, presentation=presentation, limit=outline.FULL.related) for id_ in listed
        }
        self._fragments = {id_: f"#t{number}" for number, id_ in enumerate(self._topics)}

    def picture(self) -> bytes:
        # Not at the top, because the pictures get their script from this package.
        from idisc.export.outline.picture import as_svg

        return as_svg(*self._shown)

    def in_one_file(self, other_bytes: int) -> str:
        """The material is packed, and only a script can unpack it."""
        from idisc.export.outline.picture import as_address

        contents = self._whole(lambda _: None, max(_CARDS_BYTES, other_bytes * _CARDS_SHARE))
        return outline.page(self.title, as_address(*self._shown), contents, _IN_ONE_FILE)

    def entrance(self, data: str, stored: Mapping[str, str]) -> str:
        """A folder's first page is loaded by everybody, so it leaves the cards to `WHOLE`, in `data`."""
        material = _material(stored, "")
        tree = outline.tree(
            self._brief,
            lambda id_: data + WHOLE + self._fragments[id_],
            lambda id_: self._first(id_, material),
        )
        return outline.page(
            self.title, data + PICTURE, tree, f'<a href="{data}{WHOLE}">The whole outline</a>'
        )

    def whole(self, stored: Mapping[str, str]) -> str:
        return outline.page(self.title, PICTURE, self._whole(_material(stored, "../../")), "")

    def _whole(self, material: outline.Link, room_bytes: float = inf) -> str:
        for detail in _DETAILS:
            cards = "".join(
                f'<section id="{self._fragments[id_][1:]}">'
                f"{outline.card(topic, self._fragments.get, material, detail)}"
                f"{outline.names(self._terms.get(id_, []), self._fragments.get)}</section>"
                for id_, topic in self._topics.items()
            )
            if len(cards) <= room_bytes:
                break
        tree = outline.tree(self._entries, self._fragments.get, lambda id_: self._first(id_, material))
        # A fragment that is nowhere closes the card and, unlike "#", does not scroll.
        return f'{tree}{cards}<a class="close" href="#closed">Close</a>'

    def _first(self, id_: str, material: outline.Link) -> str | None:
        hrefs = (each.get("href", "") for each in self._topics[id_]["occurrences"])
        return next((material(href) for href in hrefs if href.startswith("files/")), None)


def _material(stored: Mapping[str, str], root: str) -> outline.Link:
    """`stored` has the name that each of the map's files has in the export."""

    def link(href: str) -> str | None:
        parts = urlsplit(href)
        path = stored.get(unquote(parts.path.removeprefix("files/")))
        return path and f"{root}files/{quote(path)}" + (f"#{parts.fragment}" if parts.fragment else "")

    return link
