"""The scene of the whole map and of every branch, through one lens."""

from collections.abc import Iterator
from typing import Any

from idisc.atlas import Atlas, Lens
from idisc.export.offline.parts import Parts, differences, pack

_SEGMENTS_IN_PART = 3000
_MILLIONTHS = 1_000_000
_SOLID_UNITS = 20_000
"""To the radius and to the radian: finer than the mesh that is built from the solids."""
_IN_TREE = ("id", "name", "size", "kind", "topics")


def parts(atlas: Atlas, lens: Lens, number: int) -> Parts:
    """The part `lens-NUMBER` is all that the first picture needs. Branches lie in `scenes-NUMBER-N`."""
    guide = atlas.guide(lens)
    branches = [(order, id_) for order, id_ in enumerate(guide["ids"]) if guide["sizes"][order] > 1]
    made: Parts = {}
    firsts: list[int] = []
    for batch in _batches(atlas, lens, branches):
        made[f"scenes-{number}-{len(firsts)}"] = pack(batch)
        firsts.append(min(batch))

    whole = atlas.scene(None, lens)
    made[f"lens-{number}"] = pack(
        {
            **{key: whole[key] for key in ("format", "map", "types", "overview")},
            "scene": _slim(atlas, whole, lens),
            "firsts": firsts,
        }
    )
    return made


def _batches(atlas: Atlas, lens: Lens, branches: list[tuple[int, str]]) -> Iterator[dict[int, Any]]:
    batch, segments = {}, 0
    for order, id_ in branches:
        scene = atlas.scene(id_, lens)
        batch[order] = _slim(atlas, scene, lens)
        # Even a tiny branch has a handle, tints and exits.
        segments += len(scene["segments"]) + 20
        if segments >= _SEGMENTS_IN_PART:
            yield batch
            batch, segments = {}, 0
    if batch:
        yield batch


def _slim(atlas: Atlas, scene: dict[str, Any], lens: Lens) -> dict[str, Any]:
    """Without what all scenes share or the tree knows, and with solids in place of their triangles."""
    segments = scene["segments"]
    columns = {key: [segment[key] for segment in segments] for key in (segments[0] if segments else ())}
    for key in _IN_TREE if scene["root"] else ():
        columns[key] = [segment[key] if segment["order"] < 0 else None for segment in segments]
    starts = [round(start * _MILLIONTHS) for start in columns.pop("start", ())]
    ends = [round(end * _MILLIONTHS) for end in columns.pop("end", ())]

    prisms = atlas.drawing(scene["root"], lens).prisms()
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
        **{key: scene[key] for key in ("links", "exits", "rings", "handle", "tints")},
    }
