"""Slides in a web page, for reveal.js or remark, without the speaker's notes."""

import re
from collections.abc import Callable
from textwrap import dedent

from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.readers.markdown.syntax import to_html
from topicmaps.courses.text import continues

_PROPERTIES = re.compile(r"\A\s*(?:(?:name|class|layout|template|count|exclude|background-\w+): ?.*\n?)*")


def deck_of(root: Element, read: Callable[[str], str]) -> Element | None:
    """A new body, if the page is a deck. `read` gives a text file by its address."""
    slides = _remark(root, read) or _reveal(root, read)
    if not slides:
        return None
    body, previous = root.makeelement("body"), ""
    for slide in slides:
        slide.tag, slide.tail = "div", None
        slide.classes.add("slide")
        body.append(slide)
        for notes in slide.find_class("notes"):
            notes.drop_tree()
    remove_hidden(body)
    for slide in body:
        for at, heading in enumerate(each for each in slide.iter(*HEADINGS) if plain(each)):
            if at or continues(plain(heading), previous):
                heading.set("data-minor", "")
            else:
                if slide is body[0]:
                    heading.tag = "h1"
                    heading.set("data-title", "")
                previous = plain(heading)
    return body


def _remark(root: Element, read: Callable[[str], str]) -> list[Element]:
    scripts = " ".join(each.get("src", "") + (each.text or "") for each in root.iter("script"))
    if "remark" not in scripts:
        return []
    address = re.search(r"sourceUrl\s*:\s*['\"]([^'\"]+)", scripts)
    text = read(address[1]) if address else dedent("".join(root.xpath("//textarea[@id='source']/text()")))
    slides = []
    for written in re.split(r"(?m)^--- *$", text) if text.strip() else ():
        head = _PROPERTIES.match(written)
        if head and not re.search(r"(exclude|layout): ?true", head[0]):
            steps = re.split(r"(?m)^-- *$", written[head.end() :])
            shown = "".join(re.split(r"(?m)^ *\?\?\? *$", step)[0] for step in steps)
            slides.append(to_html(_without_classes(shown)))
    return slides


def _without_classes(text: str) -> str:
    """remark writes `.red[words]`. Code is left alone."""
    result, brackets = [], []
    for piece in re.split(r"(?s)(```.*?```|`[^`\n]*`|(?<![\w)\]])(?:\.[a-zA-Z][\w-]*)+\[|[\[\]])", text):
        hidden = "hidden" in brackets
        if re.fullmatch(r"(\.[\w-]+)+\[", piece):
            brackets.append("hidden" if re.search(r"\.(hidden|notes?|invisible)\b", piece) else "class")
            continue
        if piece == "[":
            brackets.append("plain")
        elif piece == "]" and brackets and brackets.pop() != "plain":
            continue
        result.append("" if hidden else piece)
    return "".join(result)


def _reveal(root: Element, read: Callable[[str], str]) -> list[Element]:
    slides = []
    for holder in (each for deck in root.find_class("reveal") for each in deck.find_class("slides")):
        for stack in holder.xpath(".//section[@data-visibility='hidden']"):
            stack.drop_tree()
        for section in holder.xpath(".//section[not(section)][not(ancestor::section[parent::section])]"):
            if section.get("data-markdown") is None:
                slides.append(section)
                continue
            text = (
                read(section.get("data-markdown")) if section.get("data-markdown") else section.text_content()
            )
            slides += _markdown_slides(dedent(text), section)
    return slides


def _markdown_slides(text: str, section: Element) -> list[Element]:
    """The separators are patterns of the author's, of which only the plain signs are trusted."""

    def sign(name: str, usual: str) -> str:
        own = re.sub(r"\\[rns][?*+]?|[\^$\\]", "", section.get(name, "")).strip()
        return f"{re.escape(own)}|{usual}" if own else usual

    breaks = rf"(?m)^ *(?:{sign('data-separator', '---')}|{sign('data-separator-vertical', '---')}) *$"
    notes = rf"(?im)^\s*(?:{sign('data-separator-notes', 'notes?:')})"
    written = [each for each in re.split(breaks, text) if not re.search(r"data-visibility=.?hidden", each)]
    return [to_html(re.split(notes, each)[0]) for each in written]
