"""What a notebook has stored of its results, as HTML."""

import re
from base64 import b64encode
from html import escape
from typing import Any

from lxml import html

from topicmaps.courses.pages.prose import HEADINGS, parse
from topicmaps.courses.readers.markdown import formulas
from topicmaps.courses.readers.markdown.source import Source
from topicmaps.courses.readers.notebook.files import mapping, text_of

_MOST_OUTPUT_LINES = 60
_MOST_OUTPUT_CHARS = 200_000
_EARLY_TYPES = {"png": "image/png", "jpeg": "image/jpeg", "svg": "image/svg+xml", "html": "text/html"}
_EARLY_TYPES |= {"latex": "text/latex", "text": "text/plain"}
_PICTURES = ("image/png", "image/jpeg", "image/gif", "image/webp", "image/svg+xml")


def output_markup(output: dict[str, Any], source: Source) -> str:
    kind = output.get("output_type")
    if kind in ("error", "pyerr"):
        return _printed(f"{text_of(output.get('ename'))}: {text_of(output.get('evalue'))}")
    if kind == "stream":
        # Warnings and progress bars teach nothing, and name the folders of the author's computer.
        return (
            ""
            if "stderr" in (output.get("name"), output.get("stream"))
            else _printed(text_of(output.get("text")))
        )
    data = mapping(output.get("data")) or {
        full: output[short] for short, full in _EARLY_TYPES.items() if short in output
    }
    if address := picture_address(data):
        return f'<img src="{address}" alt="">'
    if (
        "text/latex" in data
        and (tex := text_of(data["text/latex"]).strip()).startswith("$")
        and "text/html" not in data
    ):
        return formulas.displayed(tex.strip("$"), source)
    if 0 < len(markup := text_of(data.get("text/html"))) < _MOST_OUTPUT_CHARS:
        return balanced(markup)
    text = text_of(data.get("text/markdown") or data.get("text/plain"))
    return (
        ""
        if re.fullmatch(r"\[?<[\w.]+.*( at 0x\w+|object|Axes)>\]?", text) or "widget" in str(list(data))
        else _printed(text)
    )


def _printed(text: str) -> str:
    lines = text[:_MOST_OUTPUT_CHARS].rstrip().split("\n")
    if len(lines) > _MOST_OUTPUT_LINES:
        lines[_MOST_OUTPUT_LINES - 10 : -10] = ["…"]
    return f"<pre>{escape(chr(10).join(lines))}</pre>" if text.strip() else ""


def picture_address(data: dict[str, Any]) -> str:
    for kind in _PICTURES:
        if content := data.get(kind):
            text = "".join(map(str, content)) if isinstance(content, list) else str(content)
            encoded = (
                b64encode(text.encode(errors="replace")).decode()
                if "<" in text
                else re.sub(r"[^\w+/=]+", "", text)
            )
            return f"data:{kind};base64,{encoded}"
    return ""


def balanced(markup: str) -> str:
    """An output's HTML, which can neither swallow the cells after it nor make topics."""
    body = parse(markup)
    for heading in body.iter(*HEADINGS):
        heading.tag = "p"
    body.tag = "div"
    return str(html.tostring(body, encoding="unicode", with_tail=False))
