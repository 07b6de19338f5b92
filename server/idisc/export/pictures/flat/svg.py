"""SVG in which text is text. It keeps to what slide programs read: no style sheets, no paint order."""

import re
from collections.abc import Sequence
from math import degrees

from lxml import etree

from idisc.disc.colours import BACKGROUND
from idisc.export.pictures import fonts
from idisc.export.pictures.flat import vector_disc
from idisc.export.pictures.flat.layout import Picture
from idisc.export.pictures.marks import Label, Marks, Stroke

_NAMESPACE = "http://www.w3.org/2000/svg"


def encode(picture: Picture) -> bytes:
    camera, content = picture.layout.camera, picture.content
    ground = Stroke(f"M0 0H{camera.width:g}V{camera.height:g}H0z", fill=BACKGROUND[content.theme])
    disc = [ground, *vector_disc.shapes(content, picture.layout)]
    return document(picture.pixels, (camera.width, camera.height), picture.marks, disc, content.title)


def document(
    pixels: tuple[int, int],
    size: tuple[float, float],
    marks: Marks,
    disc: Sequence[Stroke] = (),
    title: str = "",
) -> bytes:
    root = etree.Element(f"{{{_NAMESPACE}}}svg", nsmap={None: _NAMESPACE})
    root.attrib.update(
        {"width": str(pixels[0]), "height": str(pixels[1]), "viewBox": f"0 0 {size[0]:g} {size[1]:g}"}
    )
    if title:
        _add(root, "title").text = title
    for name, strokes in (("disc", disc), ("lines", marks.strokes)):
        group = _add(root, "g", id=name, stroke_linecap="round", stroke_linejoin="round")
        for stroke in strokes:
            if stroke.path:
                _path(group, stroke)
    families = _listed(fonts.usual().family, *fonts.FAMILIES)
    common = {"font_family": families, "text_anchor": "middle", "text_rendering": "geometricPrecision"}
    halos = _add(root, "g", id="halos", aria_hidden="true", **common)
    halos.attrib.update({"fill": "none", "stroke-linejoin": "round"})
    names = _add(root, "g", id="labels", **common)
    for label in marks.labels:
        if label.halo:
            _text(halos, label, stroke=label.halo, stroke_width=f"{label.halo_width:g}")
        _text(names, label, fill=label.colour)
    written: bytes = etree.tostring(root, xml_declaration=True, encoding="UTF-8")
    return written + b"\n"


def _listed(*families: str) -> str:
    quoted = ("'" + re.sub(r"['\\]", "", family) + "'" for family in dict.fromkeys(families))
    return ", ".join((*quoted, "sans-serif"))


def _add(parent: etree._Element, tag: str, **attributes: str) -> etree._Element:
    named = {key.replace("_", "-"): value for key, value in attributes.items() if value}
    element = etree.SubElement(parent, f"{{{_NAMESPACE}}}{tag}", named)
    if tag != "tspan":
        element.tail = "\n"
    return element


def _path(parent: etree._Element, stroke: Stroke) -> None:
    element = _add(parent, "path", d=stroke.path, fill=stroke.fill, stroke_dasharray=stroke.dash)
    if stroke.colour != "none":
        element.attrib.update({"stroke": stroke.colour, "stroke-width": f"{stroke.width:g}"})
    if stroke.opacity < 1:
        element.set("stroke-opacity", f"{stroke.opacity:g}")


def _text(parent: etree._Element, label: Label, **paint: str) -> None:
    font = label.font
    turned = f" rotate({degrees(label.tilt):.1f})" if label.tilt else ""
    element = _add(
        parent,
        "text",
        transform=f"translate({label.x:.1f} {label.y:.1f}){turned}",
        font_size=f"{font.size:.3g}",
        font_weight=str(font.weight),
        font_style="italic" if font.italic else "",
        text_anchor="start" if label.anchor == "start" else "",
        **paint,
    )
    x = f"{-label.width / 2:.1f}" if label.anchor == "start" else "0"
    for number, (line, baseline) in enumerate(zip(label.lines, label.baselines, strict=True)):
        span = _add(element, "tspan", x=x, y=f"{baseline:.1f}")
        # So that a name on several lines is still found by searching for it.
        line += " " * (number < len(label.lines) - 1)
        spans = fonts.spans(line, font.weight, font.italic)
        usual = fonts.usual(font.weight, font.italic)
        if all(face == usual for face, _ in spans):
            span.text = line
            continue
        for face, part in spans:
            _add(span, "tspan", font_family="" if face == usual else _listed(face.family)).text = part
