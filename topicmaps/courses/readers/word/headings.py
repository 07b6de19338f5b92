"""Finds a document's title and headings: by their styles, or else by how they look."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, takewhile

from lxml import etree

from topicmaps.courses.text import fold

TITLE = 0
"""The level of the document's title. Its headings have levels from 1."""
DEEPEST = 5

_LONGEST_STYLED_CHARS = 220
_LONGEST_GUESSED_CHARS = 130
_BODY_CHARS = 80
_HEADING_STYLE = re.compile(
    r"(?:heading|überschrift|titre|t[ií]tulo|titolo|encabezado|kop|rubrik|overskrift|otsikko|nagłówek|nadpis"
    r"|címsor|başlık|заголовок|επικεφαλίδα|标题|標題|見出し|제목) ?([1-9])"
)
_TITLE_STYLE = re.compile(r"title|titel|titre|t[ií]tulo|titolo|название|заголовок|标题|標題|表題")
_CONTENTS_STYLE = re.compile(
    r"(toc|contents|verzeichnis|tm|tdc|оглавление|目录|index) ?(\d|heading)|table of figures"
)
_CONTENTS_TITLE = re.compile(
    r"((table of )?contents?|inhalt(sverzeichnis)?|sommaire|table des matières|[ií]ndice|sumário|contenidos?"
    r"|inhoud(sopgave)?|spis treści|obsah|содержание|оглавление|зміст|目 ?录|目 ?次|목차) ?:?"
)
_CONTENTS_LINE = re.compile(r".*\w.*(\t|[.…_]{4}) ?\d{1,4}")
_DIVISION = re.compile(
    r"(?i)(chapter|part|unit|lecture|lesson|module|week|topic|kapitel|teil|chapitre|partie|leçon|séance|tema"
    r"|cap[ií]t[ou]lo|unidade?|lección|lezione|aula|глава|раздел|тема|лекция|лекція|розділ)"
    r"\s*(№|#|n°)?\s*(\d+|[IVX]+)\b|第.{1,4}[章讲講課课]"
)
_NUMBERINGS = [
    re.compile(pattern)
    for pattern in (
        r"[IVX]{1,5} ?[.)/–-]\s*\w|[一二三四五六七八九十]+、|第.{1,4}[节節]",
        r"[A-H] ?[.)/]\s+\w|[（(][一二三四五六七八九十]+[)）]",
        r"(§ ?)?\d{1,2}(?: ?[.)/°、–-]+\s*|\s+)[^\W\d]",
        r"(\d{1,2}|[IVX]+)\.\d{1,2}[.)]?\s*[^\W\d]",
        r"\d{1,2}(\.\d{1,2}){2,}[.)]?\s*[^\W\d]",
        r"[a-h][.)]\s+\w",
    )
]
_ARABIC, _DOTTED, _LETTERED = 2, (3, 4), 5
_NO_HEADING = re.compile(
    r"(?i)(fig(ure|ura)?|table(au)?|tab(elle|la|ela)?|abb(ildung)?|рис(унок)?|табл(ица)?|图|表)\.? ?\d"
    r"|(solution|answer|proof|example|note|remark|lösung|beispiel"
    r"|exemple|remarque|пример|решение|ответ)s?[ \d.:]*$"
    r"|.*(=|https?://|@|[_.…]{4})"
)


@dataclass(eq=False)
class Paragraph:
    """One that is not in a table, a frame or a footnote."""

    element: etree._Element
    text: str
    styles: list[str]
    """The names of its style and of those that the style is based on."""
    outline_level: int | None
    points: float
    bold: bool
    underlined: bool
    centred: bool
    list_level: int | None = None
    """From 0, in a list that the program numbers."""
    bulleted: bool = False
    under_picture: bool = False
    """If it is centred too, it is a caption."""

    def stated_level(self) -> int | None:
        if not re.search(r"\w", self.text) or len(self.text) > _LONGEST_STYLED_CHARS:
            return None
        if self.styles and _TITLE_STYLE.fullmatch(fold(self.styles[0])):
            return TITLE
        named = (_HEADING_STYLE.fullmatch(fold(name)) for name in self.styles)
        return self.outline_level or next((int(match[1]) for match in named if match), None)

    def numbering(self) -> int:
        """The outer kinds of number come first, and none comes last."""
        if self.list_level is not None:
            return _ARABIC + min(self.list_level, 2)
        return next((at for at, kind in enumerate(_NUMBERINGS) if kind.match(self.text)), len(_NUMBERINGS))


def contents_of(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """The table of contents, whether the program made it or the author typed it."""
    found = [each for each in paragraphs if each.styles and _CONTENTS_STYLE.fullmatch(fold(each.styles[0]))]
    written = [each for each in paragraphs if each.text]
    for at, each in enumerate(written):
        if _CONTENTS_TITLE.fullmatch(fold(each.text)) and at < max(60, len(written) // 10):
            found += [each, *takewhile(lambda line: _CONTENTS_LINE.fullmatch(line.text), written[at + 1 :])]
    return list(dict.fromkeys(found))


def find_levels(paragraphs: list[Paragraph]) -> dict[Paragraph, int]:
    paragraphs = [each for each in paragraphs if each.text]
    stated = {each: level for each in paragraphs if (level := each.stated_level()) is not None}
    titles = [each for each, level in stated.items() if level == TITLE]
    guessed = _guess(paragraphs, set(stated))
    headings = len(stated) - len(titles)
    # One heading style among many bold lines came with something that was pasted in.
    if headings < 2 or headings < len(guessed) / 8:
        levels = guessed
    else:
        first = paragraphs.index(next(iter(stated)))
        levels = {each: TITLE for each in paragraphs[:first] if guessed.get(each) == TITLE} | stated
        # Some authors give every chapter the title's style.
        if len(titles) > 2:
            return {each: min(level + 1, DEEPEST) for each, level in stated.items()}
    title = next(iter(titles), None) or next((each for each in levels if levels[each] == TITLE), None)
    levels = {each: min(max(level, 1), DEEPEST) for each, level in levels.items()}
    return levels | ({title: TITLE} if title else {})


def _guess(paragraphs: list[Paragraph], styled: set[Paragraph]) -> dict[Paragraph, int]:
    sizes: Counter[float] = Counter()
    for each in paragraphs:
        sizes[each.points] += len(each.text) * (each not in styled)
    if not sizes:
        return {}
    usual = sizes.most_common(1)[0][0]
    all_bold = sum(len(each.text) for each in paragraphs if each.bold) > 0.7 * sum(sizes.values()) > 400
    marked = {each for each in paragraphs if each in styled or _stands_out(each, usual, all_bold)}
    marked |= {each for each, following in pairwise(paragraphs) if _leads(each, following)}
    # "Exercise:" on every page is a label.
    labels = Counter(fold(each.text) for each in marked - styled if each.text.endswith((":", "：")))
    marked = {each for each in marked if labels[fold(each.text)] < 3}
    # Lines that look alike and follow each other are a list, or the rest of one heading.
    looks = {each: _look(each) for each in marked}
    found: list[Paragraph] = []
    for at, each in enumerate(paragraphs):
        before, after = paragraphs[at - 1 : at], paragraphs[at + 1 : at + 2]
        if each not in marked or (not after and each not in styled):
            continue
        repeats = any(looks.get(other) == looks[each] for other in before)
        repeated = any(looks.get(other) == looks[each] for other in after)
        numbered = each.numbering() < len(_NUMBERINGS)
        if each in styled or not (repeats or (repeated and numbered)):
            found.append(each)
    opening = list(takewhile(lambda each: each in marked or len(each.text) < _BODY_CHARS, paragraphs[:25]))
    cover = list(takewhile(lambda each: each.numbering() == len(_NUMBERINGS) or each is opening[0], opening))
    title = min((each for each in cover if each in marked), key=looks.__getitem__, default=None)
    if title and any(looks[each] <= looks[title] for each in found if each not in cover):
        peers = sum(looks[each] <= looks[title] for each in found)
        is_first = title is paragraphs[0] and title.centred and not _DIVISION.match(title.text)
        title = title if is_first and peers < 3 else None
    if title:
        centred = {each for each in cover[:-1] if each.centred and not _DIVISION.match(each.text)}
        before_title = set(cover[: cover.index(title)])
        found = [each for each in found if each is not title and each not in centred | before_title]
    ranks = {look: rank for rank, look in enumerate(sorted({looks[each] for each in found}), 1)}
    return ({title: TITLE} if title else {}) | _nested({each: ranks[looks[each]] for each in found})


def _nested(ranks: dict[Paragraph, int]) -> dict[Paragraph, int]:
    """A heading is one level below the last one that looks more important."""
    levels = {}
    above: list[int] = []
    for each, rank in ranks.items():
        above = [*(other for other in above if other < rank), rank]
        levels[each] = len(above)
    return levels


def _look(paragraph: Paragraph) -> tuple[float, ...]:
    """The more important, the smaller."""
    numbering = paragraph.numbering()
    if numbering < len(_NUMBERINGS) and not _DIVISION.match(paragraph.text):
        return (-round(paragraph.points), 2, numbering, not paragraph.bold)
    if _DIVISION.match(paragraph.text):
        return (-round(paragraph.points), 0)
    return (
        -round(paragraph.points),
        1 if paragraph.centred else 3,
        not paragraph.text.isupper(),
        not paragraph.bold,
    )


def _leads(paragraph: Paragraph, following: Paragraph) -> bool:
    """In plain type, a few words that are centred or numbered, and that running text follows."""
    text = paragraph.text
    is_phrase = len(text) < _BODY_CHARS and text[-1].isalpha() and not _NO_HEADING.match(text)
    is_set_off = paragraph.centred or (paragraph.list_level is None and paragraph.numbering() < _LETTERED)
    runs_on = len(following.text) > 2 * _BODY_CHARS and following.numbering() == len(_NUMBERINGS)
    return is_phrase and is_set_off and runs_on and not text[0].islower() and not paragraph.under_picture


def _stands_out(paragraph: Paragraph, usual_points: float, all_bold: bool) -> bool:
    text = paragraph.text
    if len(text) > _LONGEST_GUESSED_CHARS or not re.search(r"[^\W\d]{2}", text) or text.endswith((",", ";")):
        return False
    is_caption = paragraph.under_picture and paragraph.centred and paragraph.points <= usual_points
    if _NO_HEADING.match(text) or paragraph.points < usual_points - 1 or is_caption:
        return False
    larger, bold = paragraph.points >= usual_points + 1.5, paragraph.bold and not all_bold
    numbered = paragraph.numbering() < len(_NUMBERINGS)
    bulleted = paragraph.bulleted or text.startswith(tuple("•·▪*–-"))
    sentence = text.endswith((".", "!", "。")) and len(text.split()) > (12 if numbered else 6)
    if _DIVISION.match(text):
        return larger or bold or paragraph.centred or not text.endswith(".")
    if sentence or (text[0].islower() and not numbered) or (bulleted and not (larger and bold)):
        return False
    if numbered:
        typed = paragraph.numbering() in _DOTTED and paragraph.list_level is None and not text.endswith(".")
        return larger or bold or paragraph.underlined or typed
    if text.endswith((":", "：")):
        return (larger or bold) and len(text.split()) <= (12 if larger else 6)
    return (
        larger or bold or (text.isupper() and paragraph.centred) or (paragraph.underlined and len(text) < 60)
    )
