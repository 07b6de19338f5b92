"""A Markdown file as a note: which dialect it is in, its title, and its parts or slides."""

import re
from pathlib import Path
from typing import Any

from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import split_front_matter
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.readers.markdown.chunks import initial_defaults
from topicmaps.courses.readers.markdown.preprocess.code import mask_code
from topicmaps.courses.readers.markdown.preprocess.decks import is_deck
from topicmaps.courses.readers.markdown.preprocess.steps import preprocess
from topicmaps.courses.readers.markdown.project import is_in_vault, learn_macros, project_of
from topicmaps.courses.readers.markdown.source import RESERVED, STASHED, Source
from topicmaps.courses.readers.markdown.syntax import to_html
from topicmaps.courses.text import continues, title_from_file

_MYST_SIGNS = re.compile(
    r"(?m)^(?:```+|:::+)\{(?:[a-z]+[:-][a-z]+|note|figure|admonition|math|index)\}|^\([\w:-]+\)=$"
)
_MDX_SIGNS = re.compile(r"(?m)^import .* from ['\"](@theme|@site|@docusaurus)")
_PART = re.compile(r"\((PART|APPENDIX)\\?\*?\)\s*")
_TITLE_BLOCK = re.compile(r"% (.+)\n(?:%.*\n){0,2}(?=\n|#)")


def load(path: Path, folder: Folder, *, is_skimmed: bool = False) -> tuple[dict[str, Any], str, Element]:
    """A file's front matter, parsed and as written, and its body."""
    front, head, text = split_front_matter(RESERVED.sub("", folder.text(path)), path, folder)
    source = open_source(path, folder, front, text)
    source.is_skimmed = is_skimmed
    if "myst" not in source.dialects and (block := _TITLE_BLOCK.match(text)):
        front["title"], text = block[1], "\n" * block[0].count("\n") + text[block.end() :]
    body = read_text(text, source)
    # Obsidian shows the file's name as the title, so its users write "#" for sections.
    if "obsidian" in source.dialects and not front["deck"] and len(body.findall("h1")) > 1:
        front.setdefault(
            "title",
            title_from_file(path.parent.name if path.stem.lower() in ("index", "readme") else path.stem),
        )
    return front, head, body


def open_source(path: Path, folder: Folder, front: dict[str, Any], text: str) -> Source:
    project = project_of(path.parent, folder)
    source = Source(path, folder, front, project, {project.generator}, project.macros.copy())
    suffix, dialects = path.suffix.lower(), source.dialects
    if suffix in (".rmd", ".qmd", ".rmarkdown") or project.generator in ("quarto", "bookdown"):
        dialects |= {"pandoc", "quarto"} if suffix == ".qmd" else {"pandoc"}
    elif suffix == ".myst" or "myst" in str(front.get("jupytext")) or _MYST_SIGNS.search(text):
        dialects.add("myst")
    if suffix == ".mdx" or project.generator == "docusaurus" or _MDX_SIGNS.search(text):
        dialects.add("mdx")
    if "jupyter" in front and "pandoc" not in dialects:
        dialects.add("jupytext")
    if is_in_vault(path.parent, folder):
        dialects.add("obsidian")
    if suffix != ".ipynb" and is_deck(mask_code(text, source) if "\n---" in text else text, source):
        dialects.add("deck")
    learn_macros(front, source.macros, path.parent, folder)
    source.chunk_defaults = initial_defaults(source)
    return source


def read_text(text: str, source: Source) -> Element:
    """Also tells the front matter what the text has shown: `deck`, `part` and the files `included`."""
    front = source.front
    body = to_html(preprocess(text, source), source)
    for key in ("title", "description"):
        if re.search(r"\{[{%]|`r |<!--", written := source.text(key)):
            shown = preprocess(re.sub(r"`r params\$(\w+)`", r"{{< meta params.\1 >}}", written), source)
            front[key] = re.sub(r"`r [^`]*`", "", STASHED.sub("", shown))
    front |= {"deck": "deck" in source.dialects, "included": source.included, "part": _mark_parts(body)}
    if front["deck"]:
        is_pandoc = "pandoc" in source.dialects and "xaringan" not in str(front.get("output"))
        level = source.text("headingdivider") or ("2" if is_pandoc or body.find("hr") is None else "0")
        _mark_slides(body, f"h{level}")
        # Pandoc makes the title slide itself, of the front matter.
        if (
            not ("pandoc" in source.dialects and source.text("title"))
            and (first := next(body.iter("h1"), None)) is not None
        ):
            first.set("data-title", "")
    return body


def _mark_parts(body: Element) -> str:
    """The title of the part that bookdown opens with this note, whose heading is then no longer needed."""
    opened = ""
    for heading in body.findall("h1"):
        if part := _PART.match(heading.text or ""):
            heading.text = heading.text[part.end() :]
            if not plain(heading):
                heading.text = part[1].capitalize()
            if not opened and not any(each.tag in HEADINGS for each in heading.itersiblings(preceding=True)):
                opened = plain(heading)
                heading.drop_tree()
            else:
                heading.set("data-part", "")
    return opened


def _mark_slides(body: Element, lowest_divider: str) -> None:
    """Only a slide's first heading is a topic, and not even that if the slide continues the one before."""
    titled, previous = False, ""
    for element in body.iter("hr", *HEADINGS):
        if element.tag == "hr":
            titled = False
        elif titled and not (element.tag <= lowest_divider and element.getparent() is body):
            element.set("data-minor", "")
        elif title := plain(element):
            if previous and continues(title, previous):
                element.set("data-minor", "")
            titled, previous = True, title
