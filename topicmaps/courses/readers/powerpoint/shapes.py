"""The shapes of one PowerPoint slide: texts, pictures, tables, charts and SmartArt."""

from collections import defaultdict
from collections.abc import Iterator
from html import escape
from typing import Literal

from topicmaps.courses.readers.decks.model import (
    Deck,
    Frame,
    Picture,
    Shape,
    placeholder,
    table,
    text_body,
    web_address,
)
from topicmaps.courses.readers.decks.xml import Node, kind_of
from topicmaps.courses.readers.powerpoint.parts import Part, Parts, is_on, number, setting
from topicmaps.courses.readers.powerpoint.text import children, markup_of

_RUNNING = ("sldNum", "dt", "ftr", "hdr")
_ROLES: dict[str, Literal["title", "subtitle", "text"]] = {
    "title": "title",
    "ctrTitle": "title",
    "subTitle": "subtitle",
    "": "text",
}
_DEFAULT_SIZE = 1800


def placeholder_kind(shape: Node) -> str:
    mark = shape.find("./*/{*}nvPr/{*}ph")
    return "" if mark is None else mark.get("type", "obj")


class Shapes:
    def __init__(self, slide: Part, parts: Parts, deck: Deck, numbers: dict[str, int]) -> None:
        """`numbers` has the number of each slide's part."""
        self._slide, self._parts, self._deck, self._numbers = slide, parts, deck, numbers
        self.layout = parts.related(slide, "slideLayout")
        self._master = parts.related(self.layout, "slideMaster")

    def of(self, group: Node, scale: Frame) -> Iterator[Shape]:
        """In reading order, with groups taken apart. `scale` turns the group's lengths into shares."""
        placed = [
            (self._frame(child, scale), child)
            for child in children(group)
            if child.find("*/{*}cNvPr") is not None
        ]
        for frame, element in sorted(placed, key=lambda each: each[0][:2]):
            if placeholder_kind(element) in _RUNNING:
                continue
            if kind_of(element) == "grpSp":
                shapes = list(self.of(element, _inner_scale(element, frame, scale)))
            else:
                shapes = [shape] if (shape := self._shape(element, frame)).markup else []
            if is_on(setting(element, "*/{*}cNvPr", "hidden")) or _turned(element, frame).is_off_slide():
                self._deck.unshown += [shape.markup for shape in shapes]
            else:
                yield from shapes

    def _frame(self, shape: Node, scale: Frame) -> Frame:
        """A placeholder without a place of its own has that of its layout or its master."""
        kind, index = placeholder_kind(shape), setting(shape, "./*/{*}nvPr/{*}ph", "idx", "0")
        sources = [shape]
        if kind and _transform(shape) is None:
            laid_out = [each for each in self.layout.root.iter("{*}sp") if placeholder_kind(each)]
            sources += [each for each in laid_out if setting(each, "./*/{*}nvPr/{*}ph", "idx", "0") == index]
            wanted = "title" if _ROLES.get(kind) == "title" else "body"
            sources += [each for each in self._master.root.iter("{*}sp") if placeholder_kind(each) == wanted]
        transform = next((found for each in sources if (found := _transform(each)) is not None), None)
        if transform is None:
            return Frame()
        left, top, width, height = _box(transform, "off", "ext")
        return Frame(
            scale.top + top * scale.height,
            scale.left + left * scale.width,
            width * scale.width,
            height * scale.height,
        )

    def _shape(self, element: Node, frame: Frame) -> Shape:
        description = setting(element, "*/{*}cNvPr", "descr")
        jump = self._link(element.find("*/{*}cNvPr/{*}hlinkClick"))
        kind = placeholder_kind(element)
        text = markup_of(element.find("{*}txBody"), self._link, bulleted=kind in ("body", "obj"))
        if text:
            sizes = [number(each.get("sz"), _DEFAULT_SIZE) for each in element.iterfind(".//{*}r/{*}rPr")]
            shape = Shape(text, frame, _ROLES.get(kind, "body"), max(sizes, default=_DEFAULT_SIZE) / 100)
        elif kind_of(element) == "graphicFrame":
            shape = Shape(self._graphic(element, description, frame), frame)
        else:
            shape = Shape(self._picture(element, description, frame), frame)
        if jump and shape.markup and "<a " not in shape.markup:
            shape.markup = f'<a href="{escape(jump)}">{shape.markup}</a>'
        return shape

    def _picture(self, element: Node, description: str, frame: Frame) -> str:
        fill = element.find(".//{*}blipFill")
        relation = None if fill is None else self._slide.relation(fill.find("{*}blip"), "embed")
        if relation is None or (data := self._parts.media(relation.target)) is None:
            return placeholder(description or "Picture") if kind_of(element) == "pic" else ""
        left, top, right, bottom = (number(setting(fill, "{*}srcRect", side)) / 100_000 for side in "ltrb")
        return self._deck.add_picture(
            Picture(relation.target, data, (left, top, right, bottom)), description, frame
        )

    def _graphic(self, element: Node, description: str, frame: Frame) -> str:
        if (grid := element.find(".//{*}tbl")) is not None:
            return table(map(self._cells, grid.iterfind("{*}tr")))
        if chart := self._slide.relation(element.find(".//{*}chart")):
            titles = self._parts[chart.target].root.iterfind(".//{*}title")
            texts = ("".join(title.itertext("{*}t", "{*}v")) for title in titles)
            return placeholder(description or "Chart") + text_body((0, escape(text)) for text in texts)
        if diagram := self._slide.relation(element.find(".//{*}relIds"), "dm"):
            return _smart_art(self._parts[diagram.target].root) or placeholder(description or "Diagram")
        if setting(element, ".//{*}oleObj", "progId").startswith("Equation"):
            description = description or "Equation"
        return self._picture(element, description, frame) or placeholder(description or "Diagram")

    def _cells(self, row: Node) -> Iterator[tuple[str, str, str]]:
        for cell in children(row):
            if kind_of(cell) == "tc" and not (is_on(cell.get("hMerge")) or is_on(cell.get("vMerge"))):
                yield (
                    markup_of(cell.find("{*}txBody"), self._link),
                    cell.get("gridSpan", ""),
                    cell.get("rowSpan", ""),
                )

    def _link(self, click: Node | None) -> str:
        if (relation := self._slide.relation(click)) is None:
            return ""
        if relation.is_external:
            return web_address(relation.target)
        return f"#slide-{self._numbers[relation.target]}" if relation.target in self._numbers else ""


def _transform(shape: Node) -> Node | None:
    own = shape.find("{*}xfrm")
    return shape.find("*/{*}xfrm") if own is None else own


def _box(transform: Node | None, offset: str, extent: str) -> list[float]:
    sides = ((offset, "x"), (offset, "y"), (extent, "cx"), (extent, "cy"))
    return [number(setting(transform, f"{{*}}{name}", side)) for name, side in sides]


def _inner_scale(group: Node, frame: Frame, outer: Frame) -> Frame:
    left, top, width, height = _box(_transform(group), "chOff", "chExt")
    if not (width and height):
        return outer
    across, down = frame.width / width, frame.height / height
    return Frame(frame.top - top * down, frame.left - left * across, across, down)


def _turned(shape: Node, frame: Frame) -> Frame:
    """A frame that surely holds a shape however it is rotated."""
    transform = _transform(shape)
    reach = max(frame.width, frame.height) if transform is not None and number(transform.get("rot")) else 0
    return Frame(frame.top - reach / 2, frame.left - reach / 2, frame.width + reach, frame.height + reach)


def _smart_art(model: Node) -> str:
    """Its texts as a nested list."""
    points = {point.get("modelId"): point for point in model.iter("{*}pt")}
    below = defaultdict(list)
    for connection in sorted(model.iter("{*}cxn"), key=lambda each: number(each.get("srcOrd"))):
        if connection.get("type", "parOf") == "parOf":
            below[connection.get("srcId")].append(connection.get("destId"))
    roots = [key for key, point in points.items() if point.get("type") == "doc"]
    pending = [(key, 0) for key in reversed([*roots, *points])]
    lines = []
    while pending:
        key, depth = pending.pop()
        if (point := points.pop(key, None)) is not None:
            text = " ".join("".join(each.itertext("{*}t")) for each in point.iterfind("{*}t/{*}p"))
            lines.append((max(depth, 1), escape(text)))
            pending += [(child, depth + 1) for child in reversed(below[key])]
    return text_body(lines)
