"""MyST's roles, and the code that R Markdown and Quarto would run within a line."""

import re
from html import escape

from topicmaps.courses.notes.index import mark, sphinx_marks
from topicmaps.courses.readers.markdown import formulas
from topicmaps.courses.readers.markdown.source import Source

_TARGETED = re.compile(r"(?s)(.*?)\s*<([^<>]+)>")
_TAGS = {"sub": "sub", "subscript": "sub", "sup": "sup", "superscript": "sup", "kbd": "kbd", "dfn": "dfn"}
_TAGS |= {"strong": "strong", "emphasis": "em", "u": "u", "underline": "u", "del": "del", "strike": "del"}
_TAGS |= dict.fromkeys(("guilabel", "menuselection", "abbr", "sc", "smallcaps", "bdg", "badge"), "span")
_UNSHOWN = ("octicon", "fa", "fas", "fab", "far", "material", "raw", "sub-ref")
# The functions of webexercises and the like, whose argument is an answer.
_QUESTIONS = re.compile(r"fitb|mcq|torf|hide|answer|solution|secret|if", re.I)


def reference(label: str, text: str = "", form: str = "") -> str:
    """`form` is a text in which "%s" stands for the target's number."""
    shaped = f' data-form="{escape(form)}"' if form else ""
    return f'<a data-ref="{escape(label)}"{shaped}>{escape(text)}</a>'


def role(name: str, content: str, source: Source) -> str:
    content = " ".join(content.split())
    targeted = _TARGETED.fullmatch(content)
    text, target = (targeted[1], targeted[2]) if targeted else ("", content)
    family = re.split("[:-]", name)[0]
    if name in ("ref", "numref", "eq", "any", "prf:ref", "std:ref", "math:numref"):
        form = text.replace("{number}", "%s").replace("{name}", "%n")
        return reference(target, form=form) if "%s" in form or "%n" in form else reference(target, text)
    if name in ("doc", "download"):
        if ":" in target and "//" not in target:
            return escape(text or target.partition(":")[2])
        return f'<a href="{escape(target)}">{escape(text or (target if name == "download" else ""))}</a>'
    if name == "term":
        return f'<a data-term="{escape(target)}">{escape(text or target)}</a>'
    if name == "index":
        return (sphinx_marks(target) if targeted else mark(target)) + escape(text or target.lstrip("!"))
    if name in ("math", "m"):
        return formulas.inline(content, source)
    if family in ("cite", "footcite"):
        return f'<span class="citation">[{escape(content)}]</span>'
    if family in ("glue", "eval"):
        return "…"
    if family in _UNSHOWN or name in _UNSHOWN:
        return ""
    tag = _TAGS.get(family, "code")
    shown = text or (target.rpartition(".")[2] if target.startswith("~") and family != "file" else content)
    return f"<{tag}>{escape(shown)}</{tag}>"


def computed(code: str, source: Source) -> str:
    """What can be told of an expression's value without running it. The code itself is not for readers."""
    code = code.strip()
    if parameter := re.fullmatch(r"params\$(\w+)", code):
        value = source.setting(f"params.{parameter[1]}")
        return escape(value) if isinstance(value, str) else "…"
    call = re.fullmatch(r"""(?:([\w.:]+)\()?(["'])([^"']*)\2(?:,[^()]*)?\)?""", code)
    if call and not _QUESTIONS.search(call[1] or ""):
        return "" if re.search("emo|icon|fa$|include|source", call[1] or "") else escape(call[3])
    return "" if re.match(r"if\b", code) else "…"
