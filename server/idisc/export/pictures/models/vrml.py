"""VRML 97: a named shape for each topic, its name as text, and a handle that turns the disc."""

import re
from collections.abc import Iterable
from typing import Any

from idisc.disc.camera import DISTANCE
from idisc.disc.colours import BACKGROUND
from idisc.export.pictures.models.model import EYE, FIELD_OF_VIEW, VIEW, Model, Name, Part
from idisc.render.solids import channels


def text(model: Model) -> bytes:
    handle, *parts = model.parts
    lines = [
        "#VRML V2.0 utf8",
        f'WorldInfo {{ title {_string(model.content.title)} info [ "Written by i-Disc" ] }}',
        'NavigationInfo { type [ "EXAMINE" "ANY" ] }',
        f"Background {{ skyColor [ {_colour(channels(BACKGROUND[model.content.theme]))} ] }}",
        f"Viewpoint {{ position {_numbers(EYE)} orientation -1 0 0 {VIEW.elevation:.4f} "
        f'fieldOfView {FIELD_OF_VIEW:.4f} description "Front" }}',
        # The sensor stays outside what it turns.
        "Transform { children [",
        "DEF Turning CylinderSensor { diskAngle 1.57 }",
        f"DEF Handle Transform {{ children [ {_shape(handle)} ] }}",
        "] }",
        "DEF Disc Transform { children [",
        *map(_part, parts),
        *(_name(model, name) for name in model.names),
        "] }",
        "ROUTE Turning.rotation_changed TO Handle.set_rotation",
        "ROUTE Turning.rotation_changed TO Disc.set_rotation",
        "",
    ]
    return "\n".join(lines).encode()


def _string(text: str) -> str:
    """With look-alikes for what would need an escape, at which VTK's reader and so ParaView give up."""
    return '"' + re.sub(r'"(?=\w)', "“", text).replace('"', "”").replace("\\", "∖") + '"'


def _numbers(values: Iterable[Any]) -> str:
    return " ".join(f"{round(float(value), 4) + 0:g}" for value in values)


def _colour(bytes_: Iterable[Any]) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in bytes_)


def _shape(part: Part) -> str:
    """Without a material a shape is unlit, and shows its baked shades."""
    points, colours = ",\n".join(map(_numbers, part.points)), ",\n".join(map(_colour, part.colours))
    triangles = ",\n".join(f"{a} {b} {c} -1" for a, b, c in part.triangles.tolist())
    return (
        f"Shape {{ geometry IndexedFaceSet {{\ncoord Coordinate {{ point [\n{points} ] }}\n"
        f"color Color {{ color [\n{colours} ] }}\ncoordIndex [\n{triangles} ] }} }}"
    )


def _part(part: Part) -> str:
    # A viewer shows an anchor's description when the pointer is on it.
    return f"Anchor {{ description {_string(part.name)} children [ {_shape(part)} ] }}"


def _name(model: Model, name: Name) -> str:
    label = name.label
    spacing = (label.baselines[1] - label.baselines[0]) / label.font.size if len(label.lines) > 1 else 1
    unit = DISTANCE / model.plan.camera.focal
    style = "BOLD" * (label.font.weight >= 600) + "ITALIC" * label.font.italic or "PLAIN"
    font = (
        f'family "SANS" style "{style}" justify [ "MIDDLE" "MIDDLE" ] '
        f"size {label.font.size * unit:.4f} spacing {spacing:.3g}"
    )
    return (
        f"Transform {{ translation {_numbers(name.centre)} "
        f"rotation 0 1 0 {-label.tilt:.4f} children [\n"
        f"Transform {{ rotation -1 0 0 1.5708 children [ Shape {{\n"
        "appearance Appearance { material Material { diffuseColor 0 0 0 "
        f"emissiveColor {_colour(channels(label.colour))} }} }}\n"
        f"geometry Text {{ string [ {' '.join(map(_string, label.lines))} ] "
        f"maxExtent {label.width * unit:.4f} fontStyle FontStyle {{ {font} }} }}\n"
        "} ] } ] }"
    )
