"""A deck's sections and slides as units, and its page. Hidden slides and speaker notes stay private."""

import re
from collections import Counter
from functools import cache
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit
from topicmaps.courses.pages.prose import Element, absorb, owners, parse, plain
from topicmaps.courses.pages.site import Page, Site, show_missing
from topicmaps.courses.readers.decks.export import use_export
from topicmaps.courses.readers.decks.model import Deck, Shape, Slide
from topicmaps.courses.readers.decks.names import is_true_title
from topicmaps.courses.readers.decks.pictures import showable
from topicmaps.courses.text import continues, title_from_file, unnumbered, without_continuation
from topicmaps.errors import TopicMapError

_LONGEST_TITLE_CHARS = 80
_TITLE_SHARE = 0.25
_COVER_SHARE = 0.12


def lecture(
    deck: Deck, path: Path, folder: Folder, site: Site, outline: Outline, export: Path | None
) -> Unit:
    shown = [slide for slide in deck.slides if not slide.is_hidden]
    if deck.is_private:
        folder.withhold(path)
    if not shown:
        if export and deck.slides:
            folder.hide(export, "all slides of its deck are hidden")
        raise TopicMapError("The presentation has no slides, or all are hidden.", str(path))
    folder.tell_hidden([f"slide {slide.number}" for slide in deck.slides if slide.is_hidden], path)
    outline.language = outline.language or deck.language
    texts = {shape: _text(shape) for slide in shown for shape in slide.shapes}
    titles = _title_shapes(shown, texts)
    names = {slide: texts[shape] for slide, shape in titles.items()}
    cover = shown[0] if shown[0].layout == "title" and len(shown) > 1 else None
    opening = " ".join([path.stem, *(texts[shape] for slide in shown[:3] for shape in slide.shapes)])
    stated = deck.title if is_true_title(deck.title, opening) else ""
    whole = Unit((cover and names.get(cover)) or stated or title_from_file(path.stem))
    if not cover and len(shown) > 1 and (shape := _cover_title(shown[0], titles.get(shown[0]), texts)):
        cover, titles[shown[0]] = shown[0], shape
        if not stated:
            # The title is a guess, so the id rests on the file's name.
            whole.label, whole.title = unnumbered(whole.title), texts[shape]
    stem = folder.name_of(path.with_suffix(""))
    page = site.add_page(
        stem, whole.title, parse("".join(_section(each, titles.get(each)) for each in shown))
    )
    whole.link = page.link()
    units = _units(shown, names, cover, whole, page)
    if len(whole.children) == 1 and (only := whole.children[0]) not in units.values():
        # A section that holds every slide divides nothing.
        whole.children = only.children
        for unit in only.children:
            unit.id_titles = only.title, unit.title
    owned = owners(page.body, whole, dict(zip(page.body, units.values(), strict=True)))
    outline.references += _jumps(page.body, owned, units)
    lacking = _show_pictures(deck, page, stem, site)
    absorb(owned)
    if cover and whole.prose:
        whole.subtitle = whole.prose[0].text
    if export:
        use_export(export, deck, page, whole, folder, site)
    if lacking and whole.link == page.link():
        folder.warn(
            f"Pictures in a format that browsers cannot show, such as EMF, are on {len(lacking)} of the "
            f"slides, first on slide {min(lacking)}. Save a PDF of the same name beside the deck.",
            path,
            code="unshowable-picture",
        )
    return whole


def _show_pictures(deck: Deck, page: Page, stem: str, site: Site) -> set[int]:
    """Gives the numbers of the slides with pictures that cannot be shown."""
    lacking, convert = set(), cache(showable)
    for section in page.body:
        for element in section.findall(".//img[@data-picture]"):
            if file := convert(deck.pictures[int(element.get("data-picture"))]):
                element.set("src", page.href(site.add_file(f"{stem}/{file[0]}", file[1])))
            else:
                lacking.add(int(section.get("id").removeprefix("slide-")))
                show_missing(element, "Picture")
    return lacking


def _text(shape: Shape) -> str:
    return plain(parse(_on_one_line(shape))) if shape.role != "figure" else ""


def _on_one_line(shape: Shape) -> str:
    return re.sub("</?(p|ul|li|pre)>|<br>", " ", re.sub("</?(strong|b)>", "", shape.markup))


def _title_shapes(slides: list[Slide], texts: dict[Shape, str]) -> dict[Slide, Shape]:
    """The placeholder, or else the largest short text at the top that is not on nearly every slide."""
    counts = Counter(text for slide in slides for text in {texts[shape] for shape in slide.shapes})
    titles = {}
    for slide in slides:
        worded = [shape for shape in slide.shapes if texts[shape]]
        boxes = [
            shape
            for shape in worded
            if counts[texts[shape]] <= max(4, len(slides) * 0.7) and any(map(str.isalpha, texts[shape]))
        ]
        short = [each for each in boxes if each.role == "text" and len(texts[each]) <= _LONGEST_TITLE_CHARS]
        above = [shape for shape in short if shape.frame.top < _TITLE_SHARE]
        candidates = [shape for shape in worded if shape.role == "title"]
        # A slide with few words, such as one that opens a section, has its title anywhere.
        candidates += sorted(
            short if len(boxes) <= 3 and short == boxes else above, key=lambda each: -each.size_pt
        )
        candidates += [shape for shape in boxes[:1] if shape in short and len(boxes) <= 6]
        if candidates:
            titles[slide] = candidates[0]
    return titles


def _cover_title(slide: Slide, title: Shape | None, texts: dict[Shape, str]) -> Shape | None:
    """Whatever its layout, a first slide with little text is a cover unless its title is at the top."""
    worded = [shape for shape in slide.shapes if texts[shape]]
    if not title or title.role != "title":
        title = max(worded, key=lambda shape: shape.size_pt, default=None)
    is_bare = sum(len(texts[shape]) for shape in worded) < 400 and not slide.layout
    is_cover = (
        title
        and is_bare
        and title.frame.top > _COVER_SHARE
        and len(texts[title]) <= 1.5 * _LONGEST_TITLE_CHARS
    )
    return title if is_cover else None


def _section(slide: Slide, title: Shape | None) -> str:
    heading = f'<span class="number">{slide.number}</span> {_on_one_line(title).strip() if title else ""}'
    body = "".join(shape.markup for shape in slide.shapes if shape is not title)
    return f'<section class="slide" id="slide-{slide.number}"><h2>{heading}</h2>{body}</section>\n'


def _units(
    slides: list[Slide], names: dict[Slide, str], cover: Slide | None, whole: Unit, page: Page
) -> dict[int, Unit]:
    """The unit of each slide, by its number. A slide without a title of its own continues the one before."""
    nesting = Nesting(whole.children)
    units: dict[int, Unit] = {}
    section, holder, unit = None, None, whole
    for slide in slides:
        link, title = page.link(f"slide-{slide.number}"), names.get(slide, "")
        if slide is not cover:
            if slide.section and slide.section is not section and (slide.section.name or holder):
                section, unit = slide.section, whole
                holder = Unit(section.name, link=link) if section.name else None
                if holder:
                    nesting.add(holder, 0)
                else:
                    nesting = Nesting(whole.children)
            if holder and unit is whole and continues(title, holder.title):
                unit = holder
            elif unit is whole or (title and not continues(title, unit.title)):
                unit = Unit(without_continuation(title) or f"Slide {slide.number}", link=link)
                nesting.add(unit, 1 if slide.layout and not holder else 2)
        units[slide.number] = unit
    return units


def _jumps(body: Element, owned: dict[Element, Unit], units: dict[int, Unit]) -> list[tuple[Unit, Unit]]:
    """A link to a hidden slide becomes text."""
    found = []
    for anchor in body.xpath(".//a[starts-with(@href, '#slide-')]"):
        if target := units.get(int(anchor.get("href").removeprefix("#slide-"))):
            found.append((owned[anchor], target))
        else:
            del anchor.attrib["href"]
    return found
