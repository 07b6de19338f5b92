"""Formulas that a page leaves to MathJax or KaTeX."""

import re
from html import escape

from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.macros import Macros
from topicmaps.courses.pages.prose import Element, parse
from topicmaps.courses.readers.xml_trees import replace

_DELIMITED = (
    r"\\\((?P<inline>.{1,4000}?)\\\)|\\\[(.{1,4000}?)\\\]|\$\$(.{1,4000}?)\$\$"
    r"|(\\begin\{(?P<name>\w+\*?)\}.{1,4000}?\\end\{(?P=name)\})"
)
_DOLLARS = r"|\$(?P<dollars>[^\s$][^$]{0,400})\$"


def set_formulas(root: Element) -> None:
    scripts = " ".join(each.get("src", "") + (each.text or "")[:5000] for each in root.iter("script"))
    body, macros = root.find("body"), Macros()
    for drawn in body.find_class("katex-html"):
        drawn.drop_tree()
    for script in body.xpath(".//script[starts-with(@type, 'math/tex')]"):
        _put(script, formula(macros.expand(macros.learn(script.text or "")), "display" in script.get("type")))
    if not re.search("(?i)mathjax|katex", scripts) and not body.find_class("math"):
        return
    has_dollars = re.search(r"""['"]\$['"]""", scripts)
    pattern = re.compile(_DELIMITED + _DOLLARS * bool(has_dollars), re.S)
    unset = " or ".join(f"ancestor::{tag}" for tag in ("pre", "code", "script", "style", "textarea", "math"))
    for text in body.xpath(f".//text()[contains(., '\\') or contains(., '$')][not({unset})]"):
        markup, end = "", 0
        for match in pattern.finditer(text):
            tex = next(filter(None, match.groups()))
            display = tex not in (match["inline"], match.groupdict().get("dollars"))
            markup += escape(text[end : match.start()]) + formula(macros.expand(macros.learn(tex)), display)
            end = match.end()
        if end:
            holder, place = text.getparent(), body.makeelement("span")
            setattr(holder, "tail" if text.is_tail else "text", None)
            holder.addnext(place) if text.is_tail else holder.insert(0, place)
            _put(place, markup + escape(text[end:]))


def _put(place: Element, markup: str) -> None:
    replace(place, children=list(parse(f"<span>{markup}</span>")))
