"""What a picture or a model is to show: one view of a map, as the viewer would open it."""

import re
from dataclasses import dataclass
from math import radians
from typing import Any

from idisc.disc.colours import Theme
from idisc.disc.drawing import Drawing
from idisc.export.view import View
from idisc.queries import MapQueries

_MOST_HITS = 500
_MOST_PARTNERS = 100_000
_MOST_LETTERS = 300
_UNWRITABLE = re.compile("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


@dataclass(frozen=True)
class Content:
    title: str
    theme: Theme
    drawing: Drawing
    warnings: list[str]
    request: dict[str, Any]
    """For the geometry: the `ExportRequest` of viewer/src/geometry/export/content.ts."""


def gather(queries: MapQueries, view: View, theme: Theme, title: str | None) -> Content:
    presentation, root = view.presentation, view.root
    selected = [queries.topic(id_, presentation=presentation, limit=_MOST_PARTNERS) for id_ in view.topics]
    if selected and root is None and view.turn_degrees is None:
        drawn = {segment["id"] for segment in queries.scene(None, presentation)["segments"]}
        root = None if selected[-1]["id"] in drawn else selected[-1]["home"]
    scene = queries.scene(root, presentation)
    search: dict[str, Any] = {"text": one_line(view.search), "total": 0, "counts": {}, "hits": []}
    if view.search:
        found = queries.search(view.search, root=scene["root"], presentation=presentation, limit=_MOST_HITS)
        hits = [(hit["order"], one_line(hit["name"])) for hit in found["results"]]
        search |= {"total": found["total"], "counts": found["counts"], "hits": hits}
    heading = one_line(scene["map"]["title"] if title is None else title)
    request = {
        "scene": _with_writable_names({**scene, "mesh": None}),
        "theme": theme,
        "locale": presentation.lang or "",
        "turn": None if view.turn_degrees is None else radians(view.turn_degrees),
        "title": heading,
        "ownTitle": title is None,
        "selected": [
            {"id": each["id"], "name": one_line(each["name"]), "order": each["order"], "size": each["size"]}
            | {"found": "found" in each}
            for each in selected
        ],
        "partners": [
            (other["order"], one_line(other["name"]))
            for topic in selected
            for association in topic["associations"]
            for other in association["others"]
        ],
        "search": search,
    }
    fruitless = search["text"] and not search["total"]
    warnings = [f"The search for “{search['text']}” finds nothing."] if fruitless else []
    return Content(heading, theme, queries.drawing(root, presentation), warnings, request)


def one_line(text: str) -> str:
    """On one line of limited length, and fit for XML."""
    line = _UNWRITABLE.sub(" ", text).strip()
    return line if len(line) <= _MOST_LETTERS else line[:_MOST_LETTERS] + "…"


def _with_writable_names(scene: dict[str, Any]) -> dict[str, Any]:
    return scene | {
        key: [each | {"name": one_line(each["name"])} for each in scene[key]]
        for key in ("segments", "trail", "types", "exits")
    }
