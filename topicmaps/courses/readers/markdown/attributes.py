"""Attribute lists such as `{#id .class key="value"}`, and whether they hide what they stand on."""

import re
from dataclasses import dataclass, field
from html import escape

from topicmaps.courses.readers.markdown.project import is_on
from topicmaps.courses.readers.markdown.source import Source

ATTRIBUTE_LIST = re.compile(
    r"""\{(?::|\s*[#.][\w-]|\. +[\w-]+=|\s*[\w-]+=|=|-(?=[\s}]|#\w))(?:"[^"]*"|'[^']*'(?=[\s}])|[^{}])*+\}"""
)
_ITEM = re.compile(
    r"""([\w:.-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|'(.*?)'(?=[\s,}]|$)|`([^`]*)`|([^\s,}]*))"""
    r"""|"((?:\\.|[^"\\])*)"|'([^']*)'|([^\s,{}]+)""",
    re.S,
)
_HIDING_CLASSES = {"hidden", "hide", "d-none", "instructor", "speaker-notes", "speakernotes", "remove-cell"}
_HIDING_CLASSES |= {"instructor-only", "instructor-note", "instructor-notes", "teacher-only"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)


@dataclass
class Attributes:
    id: str = ""
    classes: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    words: list[str] = field(default_factory=list)
    """Those without a key, `#` or `.`."""

    def first(self, *keys: str) -> str:
        return next((self.values[key] for key in keys if self.values.get(key)), "")


def parse_attributes(text: str, *, selectors: bool = True) -> Attributes:
    found = Attributes()
    for match in _ITEM.finditer(re.sub(r"^\s*\{(:|-(?=#))?", "", text)):
        value = next(each for each in match.groups()[1:] if each is not None).replace('\\"', '"')
        if match[1]:
            found.values[match[1].lower()] = value
        elif selectors and match[8] and value[0] == "#":
            found.id = value[1:]
        elif selectors and match[8] and value[0] == ".":
            found.classes += value[1:].split(".")
        else:
            found.words.append(value)
    if selectors:
        found.classes += found.values.get("class", "").split()
        found.id = found.id or found.values.get("id", "")
    return found


def identity(label: str) -> str:
    return f' id="{escape(label)}"' if label else ""


def is_hidden(attributes: Attributes, source: Source) -> bool:
    classes, values = {name.lower() for name in attributes.classes}, attributes.values
    if (
        classes & _HIDING_CLASSES
        or "hidden" in (*attributes.words, *values, attributes.first("visibility", "data-visibility"))
        or _HIDING_STYLE.search(values.get("style", ""))
    ):
        return True
    conditions = [
        _holds(key.partition("-")[2], value, source) == key.startswith("when")
        for key, value in values.items()
        if key.startswith(("when-", "unless-"))
    ]
    return (
        all(conditions)
        if "content-hidden" in classes
        else "content-visible" in classes and not all(conditions)
    )


def _holds(subject: str, value: str, source: Source) -> bool:
    """One of Quarto's conditions, for the web edition and the project's default profiles."""
    if subject == "format":
        return value in ("html", "html:js", "html4", "html5") or (
            value == "revealjs" and "deck" in source.dialects
        )
    if subject == "profile":
        return value in source.project.profiles
    return subject == "meta" and is_on(source.setting(value))
