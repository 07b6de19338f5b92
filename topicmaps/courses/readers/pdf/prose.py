"""Lines without running heads, and joined into paragraphs."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby

from topicmaps.courses.outline import Paragraph
from topicmaps.courses.readers.pdf.lines import CJK, Line, Run, Style, mended

_BULLET = re.compile(r"[•◦▪▫■□●○◆◇♦▶►▸▹➢➤✓✔❑❖⋆∗·‣⁃⊲⊳]+\s*|[–—*oI§Ø-]\s+(?=[^\sa-z])|[–*-]\s+")
_ITEM_NUMBER = re.compile(r"\(?(\d{1,2}|[a-z])[.)]\s")
_LEADERS = re.compile(r"(\. ?){6,}\s*[\divx]+$")
_OF_CJK = re.compile(f"[{CJK}]")
_MARGIN_SHARE = 0.13


def body_size(pages: list[list[Line]]) -> float:
    letters: Counter[float] = Counter()
    for line in (line for lines in pages for line in lines if not line.style.monospaced):
        letters[line.size_pt] += len(line.text)
    return letters.most_common(1)[0][0] if letters else 10


def without_running_heads(pages: list[list[Line]], heights_pt: list[float]) -> list[list[Line]]:
    """Drops page numbers, what stands on most pages, and small type that recurs in the margins."""

    def mark(line: Line) -> tuple[str, int]:
        return re.sub(r"[\d\s]+", "", line.text), round(line.top_pt / 2)

    body_pt = body_size(pages)
    counts = Counter(each for lines in pages for each in {mark(line) for line in lines})
    # A head that names the section is on few pages, but on a line of the margin where others recur.
    recurring: dict[int, list[bool]] = defaultdict(list)
    for lines, height_pt in zip(pages, heights_pt, strict=True):
        for line in lines:
            if abs(line.top_pt / height_pt - 0.5) > 0.5 - _MARGIN_SHARE and line.size_pt <= body_pt * 1.1:
                is_numbered = bool(re.search(r"^\d+\s|\s\d+$", line.text))
                recurring[mark(line)[1]].append(counts[mark(line)] > 1 or is_numbered)
    bands = {at for at, seen in recurring.items() if sum(seen) >= max(3, len(pages) * 0.4, len(seen) * 0.7)}

    def is_running(line: Line, largest_pt: float) -> bool:
        count = counts[mark(line)]
        if line.size_pt == largest_pt and line.size_pt > body_pt * 1.1:
            # Overlays repeat a slide's title, but not throughout a deck.
            return count > max(8, len(pages) * 0.85)
        in_band = mark(line)[1] in bands and line.size_pt <= body_pt * 1.1
        return in_band or (count > max(2, len(pages) * 0.6) and line.size_pt < largest_pt)

    return [
        [line for line in lines if not re.fullmatch(r"[\d\s/–-]+", line.text) and not is_running(line, size)]
        for lines in pages
        for size in [max((line.size_pt for line in lines), default=0)]
    ]


def joined(texts: list[str]) -> str:
    """Without the hyphens that break words, and without spaces where the script has none."""
    whole = ""
    for text in texts:
        if whole[-1:] == "-" and whole[-2:-1].isalpha():
            whole = whole.removesuffix("-" * (whole[-2].islower() and text[:1].islower()))
        elif whole and not (_OF_CJK.match(whole[-1]) and _OF_CJK.match(text)):
            whole += " "
        whole += text
    return whole


def paragraphs(lines: list[Line], page: list[Line], anchor: str, *, slides: bool) -> Iterator[Paragraph]:
    """`lines` is a stretch of `page`. Listings and the lines of a table of contents are no prose."""
    colours: Counter[tuple[int, int, int]] = Counter()
    for line in page:
        colours[line.style.colour] += len(line.text)
    blocks: list[list[Line]] = []
    for line in lines:
        if blocks and _goes_on(blocks[-1], line, page, slides):
            blocks[-1].append(line)
        else:
            blocks.append([line])
    for block in blocks:
        text = joined([line.text for line in block])
        text = text[bullet.end() :] if (bullet := _BULLET.match(text)) else text
        runs = [run for line in block for run in line.runs]
        is_listing = sum(len(run.text) for run in runs if run.style.monospaced) > len(text) * 0.85
        if (
            not is_listing
            and not _LEADERS.search(text)
            and sum(map(str.isalpha, text)) > max(1, len(text) * 0.3)
        ):
            plain = {colours.most_common(1)[0][0], block[0].style.colour}
            stressed = _stretches(block, text, partial(_is_stressed, plain))
            yield Paragraph(text, anchor, stressed, _stretches(block, text, lambda style: style.monospaced))


def _is_stressed(plain: set[tuple[int, int, int]], style: Style) -> bool:
    is_highlight = style.colour not in plain and max(style.colour) - min(style.colour) > 50
    return style.bold or style.italic or (is_highlight and not style.monospaced)


def _stretches(block: list[Line], paragraph: str, holds: Callable[[Style], bool]) -> tuple[str, ...]:
    def key(placed: tuple[int, Run]) -> bool:
        return holds(placed[1].style)

    found = []
    for held, run in groupby(((row, run) for row, line in enumerate(block) for run in line.runs), key):
        if held:
            rows = groupby(run, lambda placed: placed[0])
            text = joined([mended("".join(each.text for _, each in row)) for _, row in rows])
            found.append(re.sub(r"^\W+|[\s.,:;!?”\"。，：；]+$", "", text))
    return tuple(text for text in found if len(text) > 1 and text in paragraph)


def _goes_on(block: list[Line], line: Line, page: list[Line], slides: bool) -> bool:
    """Whether the line before was broken because it was full."""
    last, size = block[-1], line.size_pt
    is_below = (
        0 < line.top_pt - last.top_pt < size * (1.6 if slides else 2.1) and line.left_pt < last.right_pt
    )
    if not is_below or abs(last.size_pt - size) > size * 0.08 or _BULLET.match(line.text):
        return False
    if line.style.monospaced and last.style.monospaced:
        return True
    if line.text[0].islower() and not _ITEM_NUMBER.match(line.text) and last.text[-1] not in ".!?:;":
        return not slides or len(last.text) > 25
    margin_pt = max(each.right_pt for each in page if abs(each.left_pt - last.left_pt) < 3 * size)
    is_full = last.right_pt + size * (1 + 0.55 * min(len(line.text.split()[0]), 10)) > margin_pt
    is_long = last.right_pt - last.left_pt > 16 * size
    is_indented = line.left_pt > last.left_pt + size * 0.7
    hangs = bool(_BULLET.match(block[0].text) or _ITEM_NUMBER.match(block[0].text))
    ends = last.text[-1] in ".!?:。！？："
    if _ITEM_NUMBER.match(line.text) or (ends and (is_indented or slides) and not hangs):
        return False
    return (
        is_full
        and is_long
        and (not slides or hangs or bool(_OF_CJK.match(line.text)) or last.text[-1] == ",")
    )
