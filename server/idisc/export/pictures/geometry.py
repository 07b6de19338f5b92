"""Runs the viewer's own geometry (viewer/src/geometry/export/) in QuickJS, so that no browser is needed."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal

import quickjs

from idisc.disc.camera import Camera
from idisc.disc.prisms import Prism
from idisc.export.offline.page import script
from idisc.export.pictures import fonts
from idisc.export.pictures.content import Content
from idisc.export.pictures.marks import Font, Label


@dataclass(frozen=True, slots=True)
class Highlight:
    prism: Prism
    colour: str
    segment: int | None
    """The index of the segment that stands out. None for a marker on a wedge or on the handle."""


@dataclass(frozen=True, slots=True)
class Layout:
    camera: Camera
    turn: float
    highlights: list[Highlight]
    details: dict[str, Any]
    """The rest of the answer, which differs between a picture and a model."""


def lay_out(kind: Literal["picture", "model"], content: Content, *size: float) -> Layout:
    engine = quickjs.Context()
    engine.add_callable("measureText", _measure)
    engine.eval(script("pictures").decode())
    # The map's text goes in as an argument, and is never part of the code.
    answer = json.loads(engine.get(kind)(json.dumps(content.request), *size))
    camera = answer.pop("camera")
    highlights = [
        Highlight(
            Prism._make([*(each[key] for key in Prism._fields[:6]), tint, True, 1.0]),
            each["colour"],
            each.get("index"),
        )
        for tint, each in enumerate(answer.pop("prisms"))
    ]
    return Layout(
        Camera(*(camera[field.name] for field in fields(Camera))), camera["turn"], highlights, answer
    )


def read_label(label: Mapping[str, Any]) -> Label:
    font = label["font"]
    return Label(
        **{key: label[key] for key in ("x", "y", "width", "height", "tilt", "colour")},
        lines=tuple(label["lines"]),
        baselines=tuple(label["baselines"]),
        font=Font(font["size"], _standard_weight(font["weight"]), font["italic"]),
        halo=label.get("halo"),
        halo_width=label["haloWidth"],
        anchor=label.get("anchor", "middle"),
    )


def _measure(text: str, weight: int, italic: bool) -> float:
    return fonts.width_em(text, _standard_weight(weight), italic)


def _standard_weight(weight: int) -> int:
    """SVG 1.1, which slide programs read, has only the hundreds."""
    return weight // 100 * 100
