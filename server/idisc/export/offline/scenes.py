"""The scene of the whole map and of every branch, in one arrangement and language."""

from collections.abc import Iterator, Mapping
from typing import Any

from idisc.export.offline.parts import Parts, differences, pack
from idisc.queries import MapQueries, Presentation

_SEGMENTS_IN_PART = 3000
_MILLIONTHS = 1_000_000
_SOLID_UNITS = 20_000
"""To the radius and to the radian: finer than the mesh that is built from the solids."""
_IN_TREE = ("id", "name", "size", "kind", "topics")


def parts(queries: MapQueries, presentation: Presentation, number: int) -> Parts:
    """The first picture needs only `presentation-NUMBER`. Branches lie in `scenes-NUMBER-N`."""
    guide = queries.guide(presentation)
    branches = [(order, id_) for order, id_ in enumerate(guide["ids"]) if guide["sizes"][order] > 1]
    made: Parts = {}
    firsts: list[int] = []
    for batch in _batches(queries, presentation, branches):
        made[f"scenes-{number}-{len(firsts)}"] = pack(batch)
        firsts.append(min(batch))

    whole: Mapping[str, Any] = queries.scene(None, presentation)
    made[f"presentation-{number}"] = pack(
        {
            **{key: whole[key] for key in ("format", "map", "types", "overview")},
            "scene": _slim(queries, whole, presentation),
            "firsts": firsts,
        }
    )
    return made


def _batches(
    queries: MapQueries, presentation: Presentation, branches: list[tuple[int, str]]
) -> Iterator[dict[int, Any]]:
    batch, segments = {}, 0
    for order, id_ in branches:
        scene = queries.scene(id_, presentation)
        batch[order] = _slim(queries, scene, presentation)
        # Even a tiny branch has a handle, tints and exits.
        segments += len(scene["segments"]) + 20
        if segments >= _SEGMENTS_IN_PART:
            yield batch
            batch, segments = {}, 0
    if batch:
        yield batch


def _slim(queries: MapQueries, scene: Mapping[str, Any], presentation: Presentation) -> dict[str, Any]:
    """Without what all scenes share or the tree knows, and with solids in place of their triangles."""
    segments = scene["segments"]
    keys = dict.fromkeys(key for segment in segments for key in segment)
    columns = {key: [segment.get(key) for segment in segments] for key in keys}
    for key in _IN_TREE if scene["root"] else ():
        columns[key] = [segment[key] if segment["order"] < 0 else None for segment in segments]
    starts = [round(start * _MILLIONTHS) for start in columns.pop("start", ())]
    ends = [round(end * _MILLIONTHS) for end in columns.pop("end", ())]

    prisms = queries.drawing(scene["root"], presentation).prisms()
    fields = prisms[0]._fields
    solids = {
        field: differences([round(value * (1 if field == "tint" else _SOLID_UNITS)) for value in values])
        for field, values in zip(fields, zip(*prisms, strict=True), strict=True)
    }
    # A solid's end moves as its start does, but for a change of width.
    solids["end"] = [end - start for start, end in zip(solids["start"], solids["end"], strict=True)]
    return {
        "orders": differences(columns.pop("order", [])),
        "starts": differences(starts),
        "widths": [end - start for start, end in zip(starts, ends, strict=True)],
        "columns": columns,
        "solids": solids,
        "patchTints": [patch["tint"] for patch in scene["overview"]],
        **{key: scene[key] for key in ("links", "exits", "rings", "handle", "tints", "connected")},
    }
