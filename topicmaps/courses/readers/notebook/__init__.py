"""Jupyter notebooks, with the outputs that they have stored. Nothing is run."""

import re
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import split_front_matter
from topicmaps.courses.pages.code import code_block
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.readers.markdown import cells
from topicmaps.courses.readers.markdown.attributes import identity
from topicmaps.courses.readers.markdown.chunks import chunk_options, switch
from topicmaps.courses.readers.markdown.directives import default_metadata
from topicmaps.courses.readers.markdown.document import open_source, read_text
from topicmaps.courses.readers.markdown.preprocess.code import closed, mask_code
from topicmaps.courses.readers.markdown.project import is_on, lookup
from topicmaps.courses.readers.markdown.source import Source
from topicmaps.courses.readers.notebook.files import Cell, mapping, open_notebook, text_of
from topicmaps.courses.readers.notebook.outputs import balanced, output_markup, picture_address
from topicmaps.courses.text import title_from_file, unnumbered

_OTTER_BLOCK = re.compile(r"\s*# ?(BEGIN|END) (SOLUTION|TESTS|QUESTION)\b", re.I)
_OTTER_SETTINGS = re.compile(r"(?s)```\s*BEGIN QUESTION.*?```")
_NAVIGATION = re.compile(r"\s*<!--\s*(NAVIGATION|BOOK_INFORMATION|COURSE_INFORMATION|NOTEBOOK_HEADER)\s*-->")
_LINK = re.compile(r"\[(?:[^\[\]]|\[[^\[\]]*\])*\]\([^()]*\)|<a\b.*?</a>", re.S)
_UNCLOSED = ("div", "details", "center", "font", "span", "b", "i", "strong", "table", "blockquote", *HEADINGS)
_LONGEST_TITLE_CHARS = 120
_OPENING_SECTION = re.compile(
    r"(?i)set ?up|imports?|installation|summary|(learning )?(objectives|goals)|(table of )?contents"
)


def load(path: Path, folder: Folder) -> tuple[dict[str, Any], str, Element]:
    metadata, all_cells, is_early = open_notebook(path, folder)
    front: dict[str, Any] = {key: metadata[key] for key in ("title", "mystnb", "draft") if key in metadata}
    head = ""
    if all_cells and all_cells[0].get("cell_type") in ("raw", "markdown"):
        own, head, rest = split_front_matter(text_of(all_cells[0].get("source")), path, folder)
        front, all_cells[0]["source"] = front | own, rest
    prose = "\n\n".join(
        text_of(cell.get("source")) for cell in all_cells if cell.get("cell_type") == "markdown"
    )
    source = open_source(path, folder, front, prose)
    source.dialects |= {"notebook", "early notebook"} if is_early or "colab" in metadata else {"notebook"}
    language = lookup(metadata, "kernelspec.language") or lookup(metadata, "language_info.name") or "python"
    # The teacher's edition of an assignment has the results of the solutions in every later output.
    has_solutions = any(_holds_solution(cell) for cell in all_cells)
    texts = []
    for cell in _for_students(all_cells):
        if cell.get("cell_type") == "code":
            texts.append(source.stash(_code(cell, str(language), source, with_outputs=not has_solutions)))
        else:
            texts.append(_markdown(cell, source))
    warned = len(folder.warnings)
    body = read_text("\n\n".join(texts), source)
    _forget_lines(body, folder, warned)
    _choose_title(front, body, path)
    return front, head, body


def _holds_solution(cell: Cell) -> bool:
    text = cell["source"]
    if cell.get("cell_type") != "code":
        return bool(_OTTER_BLOCK.match(text)) and cell.get("cell_type") == "raw"
    return cells.without_solutions(text) != text or _is_graded_answer(cell)


def _is_graded_answer(cell: Cell) -> bool:
    """nbgrader replaces such a cell whole, unless it marks the solution within it or is replaced already."""
    text = cell["source"]
    is_stub = re.search(r"YOUR (CODE|ANSWER) HERE|NotImplementedError", text) or lookup(
        cell, "metadata.nbgrader.checksum"
    )
    return (
        is_on(lookup(cell, "metadata.nbgrader.solution"))
        and not is_stub
        and cells.without_regions(text) == text
    )


def _for_students(all_cells: list[Cell]) -> list[Cell]:
    kept, within = [], ""
    for cell in all_cells:
        text = cell["source"]
        delimits = cell.get("cell_type") == "raw" or len(text.strip().strip("`").split()) < 5
        if (
            delimits
            and (block := _OTTER_BLOCK.match(re.sub(r"^```\w*", "", text)))
            and not re.search(r"(?im)\n# ?END ", text)
        ):
            within = block[2].upper() if block[1].upper() == "BEGIN" else ""
        elif (
            within not in ("SOLUTION", "TESTS")
            and not cells.is_for_authors(text)
            and not _is_graded_answer(cell)
        ):
            kept.append(cell)
    return kept


def _markdown(cell: Cell, source: Source) -> str:
    text, how = cell["source"], cells.showing(cell["metadata"])
    if (how.input == "remove" and how.output == "remove") or "remove-input" in str(
        cell["metadata"].get("tags")
    ).replace("_", "-"):
        return ""
    if cell.get("cell_type") == "heading":
        level = cell.get("level")
        return f"{'#' * (level if isinstance(level, int) and 0 < level < 7 else 1)} {' '.join(text.split())}"
    if cell.get("cell_type") == "raw":
        kind = str(cell["metadata"].get("raw_mimetype") or cell["metadata"].get("format"))
        if "restructuredtext" in kind:
            return f"``````{{eval-rst}}\n{text}\n``````"
        return source.stash(balanced(text)) if "html" in kind else text if "markdown" in kind else ""
    if _is_navigation(text):
        return ""
    text = closed(_OTTER_SETTINGS.sub("", text), source)
    if attachments := mapping(cell.get("attachments")):
        text = re.sub(
            r"attachment:([^\s)\"'>]+)",
            lambda match: (
                picture_address(mapping(attachments.get(match[1]) or attachments.get(unquote(match[1]))))
                or match[1]
            ),
            text,
        )
    # Jupyter renders each cell by itself, so what one leaves open ends with it.
    bare = mask_code(text, source) if "<" in text else ""
    if bare.rfind("<!--") > bare.rfind("-->"):
        text += "-->"
    bare = re.sub(r"(?s)<!--.*?(-->|\Z)", "", bare).lower()
    ends = "".join(
        f"</{tag}>" * (len(re.findall(rf"<{tag}[\s>]", bare)) - bare.count(f"</{tag}>"))
        for tag in reversed(_UNCLOSED)
        if bare
    )
    text += f"\n\n{source.stash(ends)}" if ends else ""
    if how.output == "fold" and how.input == "fold":
        return f"{source.stash('<details><summary>Show</summary>')}\n\n{text}\n\n{source.stash('</details>')}"
    return text


def _is_navigation(text: str) -> bool:
    """A cell of links to the notebooks before and after, which the pages have of their own."""
    if _NAVIGATION.match(text):
        return True
    links = _LINK.findall(text) if len(text) < 1500 else []
    rest = (
        re.sub(
            r"(?i)</?\w[^<>]*>|&\w+;|\b(next|previous|prev|back|up|index|contents)\b", "", _LINK.sub("", text)
        )
        if links
        else ""
    )
    points = re.search(r"(?i)[|«»←→◀▶]|&[lg]t;|^\s*<+ |\b(next|previous)\b", text)
    return bool(points and any(".ipynb" in link for link in links) and not re.search(r"\w|^\s*[-*] ", rest))


def _code(cell: Cell, language: str, source: Source, *, with_outputs: bool) -> str:
    own, code = chunk_options("", cell["source"])
    options = source.chunk_defaults | own
    tags = own.get("tags")
    how = cells.showing(default_metadata(source) | cell["metadata"], tags if isinstance(tags, list) else ())
    if not switch(options, "include", source, None):
        return ""
    if not switch(options, "echo", source, None):
        how.input = "remove"
    if not (with_outputs and switch(options, "output", source, None)):
        how.output = "remove"
    code = cells.without_solutions(code).strip("\n")
    form = re.match(r"# ?@title +([^{\n]*)", code)
    markup = cells.shown(
        code_block(code, language) if code.strip() else "", how.input, escape(form[1]) if form else "Code"
    )
    if how.output != "remove":
        outputs = cell.get("outputs")
        shown = "".join(
            output_markup(mapping(each), source) for each in (outputs if isinstance(outputs, list) else ())
        )
        markup += cells.shown(f'<div class="output">{shown}</div>' if shown else "", how.output, "Output")
    if caption := options.get("fig-cap"):
        markup += f"<figcaption>{escape(str(caption))}</figcaption>"
        return f'<figure data-kind="Figure"{identity(str(own.get("label", "")))}>{markup}</figure>'
    return markup


def _forget_lines(body: Element, folder: Folder, warned: int) -> None:
    """The lines of the joined cells are not those of the file."""
    for element in body.xpath(".//*[@data-line]"):
        del element.attrib["data-line"]
    folder.warnings[warned:] = [replace(each, line=None) for each in folder.warnings[warned:]]


def _choose_title(front: dict[str, Any], body: Element, path: Path) -> None:
    """Authors use "#" for a notebook's title and its sections alike, and some begin with a section."""
    headings = [heading for heading in body if heading.tag in HEADINGS and plain(heading)]
    if len(headings) > 1 and all(each.tag > headings[0].tag for each in headings[1:]):
        # One that holds all the others is the title, though cells that set things up come before it.
        headings[0].tag = "h1"
    titles = [title for heading in body.iter("h1") if (title := plain(heading))]
    numbered = len(titles) > 1 and all(unnumbered(title) != title for title in titles[:2])
    # "8.1" is a section of "Chapter 8", even if it is the only one.
    chapter = re.match(r"[^\W\d]+[ _-]*0*(\d+)[ _-]+\D", path.stem)
    numbered |= bool(titles and chapter and re.match(rf"{chapter[1]}\.\d", titles[0]))
    lead = body[0] if len(body) and body[0].tag == "p" and len(titles) > 1 else None
    bold = "" if lead is None else "".join(map(plain, lead.findall("strong")[:1]))
    if lead is not None and bold == plain(lead) and 0 < len(bold) < _LONGEST_TITLE_CHARS:
        front.setdefault("title", bold)
    elif titles and (numbered or (len(titles) > 1 and _OPENING_SECTION.fullmatch(titles[0]))):
        front.setdefault("title", title_from_file(path.stem))
        if len(titles) == 1:
            # By itself, it would be taken for the title again.
            for heading in list(body.iter(*HEADINGS)):
                heading.tag = f"h{min(int(heading.tag[1]) + 1, 6)}"
    elif titles and "title" not in front:
        next(heading for heading in body.iter("h1") if plain(heading)).set("data-title", "")
