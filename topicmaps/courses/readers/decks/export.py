"""A deck's PDF export, which shows the slides as they look, but may also show what the deck hides."""

from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Unit, descend
from topicmaps.courses.pages.prose import Element, parse
from topicmaps.courses.pages.site import Page, Site
from topicmaps.courses.readers.decks.model import Deck
from topicmaps.courses.readers.decks.names import words_of
from topicmaps.errors import TopicMapError


def use_export(path: Path, deck: Deck, page: Page, whole: Unit, folder: Folder, site: Site) -> None:
    """The units open the PDF, if its pages are the slides that are shown. Otherwise it is a download."""
    from topicmaps.courses.readers.pdf.file import load, warn_of_comments

    try:
        pdf = load(folder.read(path), path)
    except TopicMapError as error:
        folder.warnings.append(error.problem)
        folder.hide(path, "it cannot be read")
        return
    printed = [[word for line in lines for word in words_of(line.text)] for lines in pdf.pages]
    slides = [_words(section) for section in page.body]
    agreeing = sum(_agree(*pair) for pair in zip(slides, printed, strict=False))
    matches = len(printed) == len(slides) and agreeing >= len(slides) * 0.8
    if deck.is_private and not folder.is_included(path) and not _is_harmless(deck, slides, printed, matches):
        folder.hide(path, "it may show notes or slides that its deck hides")
        message = (
            "This PDF may show notes or slides that its deck hides, and is left out. "
            "Export the slides again without them, or name it with --include."
        )
        folder.warn(message, path, code="hidden-slides")
        return
    warn_of_comments(pdf, path, folder)
    link = site.add_file(folder.name_of(path), path)
    if not matches:
        whole.more_links.append(link)
        return
    numbers = {section.get("id"): number for number, section in enumerate(page.body, 1)}
    pages = {each.get("id"): numbers[section.get("id")] for section in page.body for each in section.iter()}
    for unit, _ in descend([whole]):
        if unit is whole:
            unit.more_links.append(unit.link)
        unit.link = link if unit is whole else f"{link}#page={numbers[unit.link.partition('#')[2]]}"
        unit.prose = [each._replace(anchor=f"page={pages[each.anchor]}") for each in unit.prose]


def _words(element: Element) -> list[str]:
    return words_of(" ".join(element.itertext()))


def _agree(slide: list[str], page: list[str]) -> bool:
    """A page also has the text of the slide's master, and may break words differently."""
    return len(set(slide) & set(page)) * 2 >= min(len(set(slide)), len(set(page)) or 10**6)


def _is_harmless(deck: Deck, slides: list[list[str]], printed: list[list[str]], matches: bool) -> bool:
    hidden = [slide for slide in deck.slides if slide.is_hidden]
    # Pictures cannot be compared, so the pages themselves must be those of the slides that are shown.
    if not any(printed) or (hidden and not matches):
        return False
    public = {word for words in slides for word in words}
    everywhere = {word for words in printed for word in words}
    for markup in (*deck.unshown, *(shape.markup for slide in hidden for shape in slide.shapes)):
        private = set(_words(parse(markup))) - public
        if private and len(private & everywhere) * 2 >= len(private):
            return False
    return True
