"""OpenDocument presentations, as LibreOffice Impress writes them: packed, or as one XML file."""

import re
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from html import escape
from pathlib import Path
from typing import Literal
from urllib.parse import unquote

from topicmaps.courses.archive import open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, Unit
from topicmaps.courses.pages.site import PICTURE_SUFFIXES, Site
from topicmaps.courses.readers.decks import model
from topicmaps.courses.readers.decks.lecture import lecture
from topicmaps.courses.readers.decks.model import Deck, Frame, Picture, Run, Shape, Slide
from topicmaps.courses.readers.decks.pictures import size_in_inches
from topicmaps.courses.readers.decks.xml import Node, kind_of, read_xml
from topicmaps.courses.text import tidy
from topicmaps.errors import TopicMapError

_INCHES = {"cm": 1 / 2.54, "mm": 1 / 25.4, "in": 1, "pt": 1 / 72, "pc": 1 / 6, "px": 1 / 96}
_LENGTH = re.compile(r"(-?\d{1,9}(?:\.\d+)?)(cm|mm|in|pt|pc|px)")
_RUNNING = ("page-number", "footer", "header", "date-time")
_ROLES: dict[str, Literal["title", "subtitle", "body"]] = {
    "title": "title",
    "subtitle": "subtitle",
    "outline": "body",
}
_UNSHOWN = ("notes", "annotation", "hidden-text", "hidden-paragraph")


def read(path: Path, folder: Folder, site: Site, outline: Outline, export: Path | None = None) -> Unit:
    return lecture(_load(path, folder), path, folder, site, outline, export)


def is_private(path: Path, folder: Folder) -> bool:
    """Whether the file holds notes, comments or anything hidden, so that it must not be copied."""
    return _load(path, folder).is_private


def _load(path: Path, folder: Folder) -> Deck:
    if path.suffix.lower() == ".fodp":
        data = folder.read(path)
        return _Presentation(lambda name: data if name == "content.xml" else None, path).deck
    with open_archive(path, folder, "an OpenDocument presentation") as archive:
        return _Presentation(
            cache(lambda name: archive.read(name) if name in archive.members else None), path
        ).deck


def _attributes(element: Node) -> dict[str, str]:
    return {str(key).rpartition("}")[2]: str(value) for key, value in element.items()}


def _inches(text: str) -> list[float]:
    return [float(size) * _INCHES[unit] for size, unit in _LENGTH.findall(text)]


class _Presentation:
    def __init__(self, member: Callable[[str], bytes | None], path: Path) -> None:
        self._member, self._path = member, path
        content, styles, meta = (self._part(f"{name}.xml") for name in ("content", "styles", "meta"))
        if (body := content.find("{*}body/{*}presentation")) is None:
            raise TopicMapError("This is not an OpenDocument presentation. Save it again as .odp.", str(path))
        roots = (styles, content)
        self._styles = {
            _attributes(each).get("name", ""): each for root in roots for each in root.iter("{*}style")
        }
        self._style = cache(self._properties)
        layers = [_attributes(each) for root in roots for each in root.iter("{*}layer")]
        self._hidden_layers = {
            each.get("name") for each in layers if each.get("display") in ("none", "printer")
        }
        self._size = self._slide_size(styles if len(styles) else content)
        self.deck = Deck(tidy((meta if len(meta) else content).findtext("{*}meta/{*}title", "")))
        defaults = (
            each for root in roots for each in root.iterfind(".//{*}default-style/{*}text-properties")
        )
        language = next((_attributes(each).get("language", "") for each in defaults), "")
        self.deck.language = "" if language in ("zxx", "none") else language
        pages = body.findall("{*}page")
        self._numbers = {_attributes(page).get("name"): number for number, page in enumerate(pages, 1)}
        self.deck.slides = [self._slide(page, number) for number, page in enumerate(pages, 1)]
        _mark_layouts([slide for slide in self.deck.slides if not slide.is_hidden])

    def _part(self, name: str) -> Node:
        return read_xml(self._member(name), name, self._path)

    def _slide_size(self, root: Node) -> tuple[float, float]:
        used = next((_attributes(each).get("page-layout-name") for each in root.iter("{*}master-page")), None)
        for layout in root.iter("{*}page-layout"):
            for page in map(_attributes, layout) if _attributes(layout).get("name") == used else ():
                sides = _inches(f"{page.get('page-width')} {page.get('page-height')}")
                if len(sides) == 2 and min(sides) > 0:
                    return sides[0], sides[1]
        return 14, 10

    def _properties(self, name: str) -> dict[str, str]:
        """A style's own properties over those of its parents."""
        found: dict[str, str] = {}
        for _ in range(10):
            if (style := self._styles.get(name)) is None:
                break
            found = {key: value for part in style for key, value in _attributes(part).items()} | found
            name = _attributes(style).get("parent-style-name", "")
        return found

    def _style_of(self, element: Node) -> dict[str, str]:
        return self._style(_attributes(element).get("style-name", ""))

    def _slide(self, page: Node, number: int) -> Slide:
        for remark in list(page.iter(*(f"{{*}}{kind}" for kind in _UNSHOWN))):
            self.deck.unshown += [escape("".join(line.itertext())) for line in remark.iter("{*}p", "{*}h")]
            self.deck.unshown.append(escape(_attributes(remark).get("string-value", "")))
            remark.clear(keep_tail=True)
        is_hidden = self._style_of(page).get("visibility") == "hidden"
        return Slide(number, self._shapes(page), is_hidden=is_hidden)

    def _shapes(self, group: Node) -> list[Shape]:
        """In reading order, with groups taken apart."""
        stretches = []
        for element in group:
            own = _attributes(element)
            if own.get("class") in _RUNNING or own.get("placeholder") == "true":
                continue
            if kind_of(element) in ("g", "a"):
                shapes = self._shapes(element)
            else:
                shapes = [shape] if (shape := self._shape(element, own)).markup else []
            is_hidden = own.get("display") in ("none", "printer") or own.get("layer") in self._hidden_layers
            if is_hidden or (
                shapes and shapes[0].frame.is_off_slide() and "rotate" not in own.get("transform", "")
            ):
                self.deck.unshown += [shape.markup for shape in shapes]
            elif shapes:
                stretches.append(shapes)
        return [
            shape for shapes in sorted(stretches, key=lambda shapes: shapes[0].frame[:2]) for shape in shapes
        ]

    def _shape(self, element: Node, own: dict[str, str]) -> Shape:
        moved = _inches(own.get("transform", "").partition("translate")[2])
        left, top, width, height = (sum(_inches(own.get(key, ""))) for key in ("x", "y", "width", "height"))
        left, top = moved[:2] if len(moved) > 1 else (left, top)
        across, down = self._size
        frame = Frame(top / down, left / across, width / across, height / down)
        box = element.find("{*}text-box")
        base = self._style(own.get("style-name", ""))
        font = {"font-name": base.get("font-name", "")}
        if text := model.text_body(self._lines(element if box is None else box, 0, font)):
            styles = [base, *map(self._style_of, element.iter("{*}span"))]
            size = max(sum(_inches(style.get("font-size", ""))) for style in styles) * 72
            return Shape(text, frame, _ROLES.get(own.get("class", ""), "text"), size)
        description = tidy(element.findtext("{*}title", "") or element.findtext("{*}desc", ""))
        return Shape(self._figure(element, description, frame) if kind_of(element) == "frame" else "", frame)

    def _figure(self, element: Node, description: str, frame: Frame) -> str:
        """A frame holds versions of one thing: a table or an object, and pictures of it."""
        if (grid := element.find("{*}table")) is not None:
            return model.table(self._cells(row) for row in grid.iter("{*}table-row"))
        if (embedded := element.find("{*}object")) is not None:
            name = _attributes(embedded).get("href", "").removeprefix("./").rstrip("/")
            root = self._part(f"{name}/content.xml") if name else embedded
            if (formula := next(root.iter("{*}math"), None)) is not None:
                return f"<p>{_mathml(formula)}</p>"
            titles = (escape("".join(each.itertext())) for each in root.iter("{*}title", "{*}subtitle"))
            return model.placeholder(description or "Diagram") + model.text_body((0, text) for text in titles)
        pictures = [picture for each in element.iterfind("{*}image") if (picture := self._picture(each))]
        if not pictures:
            return model.placeholder(description or "Picture") if element.find("{*}image") is not None else ""
        clip = _inches(self._style_of(element).get("clip", ""))
        is_cropped = len(clip) == 4 and max(clip) > 0
        usable = [
            each
            for each in pictures
            if (size_in_inches(each.data) if is_cropped else each.name.lower().endswith(PICTURE_SUFFIXES))
        ]
        picture = (usable or pictures)[0]
        if is_cropped:
            (top, right, bottom, left), (width, height) = clip, size_in_inches(picture.data) or (1, 1)
            picture = picture._replace(crop=(left / width, top / height, right / width, bottom / height))
        captions = model.text_body(
            line for each in element.iterfind("{*}image") for line in self._lines(each, 0, {})
        )
        return self.deck.add_picture(picture, description, frame) + captions

    def _picture(self, image: Node) -> Picture | None:
        name = unquote(_attributes(image).get("href", "")).removeprefix("./")
        data = self._member(name) if name else None
        if packed := image.findtext("{*}binary-data"):
            with suppress(ValueError):
                data = b64decode(packed)
                name = sha256(data).hexdigest()[:16]
        return Picture(name, data) if data else None

    def _cells(self, row: Node) -> Iterator[tuple[str, str, str]]:
        for cell in row.iterfind("{*}table-cell"):
            spans = [_attributes(cell).get(f"number-{kind}-spanned", "") for kind in ("columns", "rows")]
            yield model.text_body(self._lines(cell, 0, {})), spans[0], spans[1]

    def _lines(self, holder: Node, depth: int, style: dict[str, str]) -> Iterator[tuple[int, str]]:
        for child in holder:
            kind = kind_of(child)
            if kind in ("p", "h"):
                yield depth, model.line(self._runs(child, style, ""))
            elif kind in ("list", "list-item", "list-header"):
                yield from self._lines(child, depth + {"list": 1, "list-header": -1}.get(kind, 0), style)

    def _runs(self, element: Node, outer: dict[str, str], link: str) -> Iterator[Run]:
        kind, own = kind_of(element), _attributes(element)
        # A paragraph's style describes its empty end, not its text.
        style = outer | self._style_of(element) if kind == "span" else outer
        if kind == "a":
            target = own.get("href", "")
            number = self._numbers.get(unquote(target[1:])) if target.startswith("#") else None
            link = f"#slide-{number}" if number else model.web_address(target)
        if style.get("display") == "none":
            self.deck.unshown.append(escape("".join(element.itertext())))
            return
        tags, colour = _tags(style), style.get("color", "").replace("#000000", "")
        count = int(own["c"]) if re.fullmatch("[0-9]{1,3}", own.get("c", "")) else 1
        spaces = {"line-break": "<br>", "tab": "    ", "s": " " * count}.get(kind, "")
        yield (
            Run("<br>")
            if kind == "line-break"
            else Run(spaces + escape(element.text or ""), tags, link, colour)
        )
        for child in element:
            yield from self._runs(child, style, link)
            yield Run(escape(child.tail or ""), tags, link, colour)


def _tags(style: dict[str, str]) -> tuple[str, ...]:
    position = style.get("text-position", "0")
    marks = {
        "strong": style.get("font-weight") in ("bold", "600", "700", "800", "900"),
        "em": style.get("font-style") in ("italic", "oblique"),
        "u": style.get("text-underline-style", "none") != "none",
        "s": style.get("text-line-through-style", "none") != "none",
        "sup": bool(re.match("super|[1-9]", position)),
        "sub": position.startswith(("sub", "-")),
        "code": bool(model.MONOSPACED.search(style.get("font-name", "") + style.get("font-family", ""))),
    }
    return tuple(tag for tag, holds in marks.items() if holds)


def _mathml(element: Node) -> str:
    """Without prefixes, which HTML does not know, and without the formula's source."""
    kind = kind_of(element)
    if kind in ("annotation", "mphantom") or not re.fullmatch("m[a-z]+|semantics", kind):
        return ""
    attributes = "".join(f' {key}="{escape(value)}"' for key, value in _attributes(element).items())
    return (
        f"<{kind}{attributes}>{escape((element.text or '').strip())}{''.join(map(_mathml, element))}</{kind}>"
    )


def _mark_layouts(slides: list[Slide]) -> None:
    """Impress does not say which layouts open a deck or a section, but they have their text in the middle."""

    def is_bare(slide: Slide) -> bool:
        texts = [shape for shape in slide.shapes if shape.role != "figure"]
        is_short = (
            0 < len(texts) <= 3 and sum(len(re.sub("<[^>]*>", "", each.markup)) for each in texts) < 200
        )
        return is_short and all(shape.role != "body" for shape in texts)

    def is_header(slide: Slide) -> bool:
        shapes = slide.shapes
        return (
            is_bare(slide)
            and all(shape.role in ("title", "subtitle") for shape in shapes)
            and shapes[0].frame.top > 0.15
        )

    for slide in slides[1:-1]:
        slide.layout = "header" if is_header(slide) else ""
    if slides and (is_bare(slides[0]) or any(shape.role == "subtitle" for shape in slides[0].shapes)):
        slides[0].layout = "title"
    for slide in slides:
        # A header may have nothing but the placeholder for centred text.
        if slide.layout and slide.shapes[0].role == "subtitle":
            slide.shapes[0].role = "title"
