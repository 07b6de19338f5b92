"""Shortcodes of Hugo and Quarto. Every theme has its own, so they go by what their names usually mean."""

import re
from html import escape
from textwrap import dedent

from topicmaps.courses.pages.site import PICTURE_SUFFIXES
from topicmaps.courses.readers.markdown.attributes import Attributes, identity, parse_attributes
from topicmaps.courses.readers.markdown.boxes import FOLDED, KINDS, kind_among, picture
from topicmaps.courses.readers.markdown.preprocess.code import masked, unmasked
from topicmaps.courses.readers.markdown.preprocess.expressions import as_text
from topicmaps.courses.readers.markdown.project import quiet_text
from topicmaps.courses.readers.markdown.source import Source

_SHORTCODE = re.compile(
    r"(?<!\{)\{\{[<%]\s*(/?)\s*([A-Za-z][\w./-]*)((?:[^{]|\{(?!\{[<%])){0,5000}?)(/?)\s*[>%]\}\}"
)
_ESCAPED = re.compile(r"\{\{([<%])/\*(.*?)\*/([>%])\}\}|\{(\{\{<.*?>\}\})\}", re.S)
_VARIABLE = re.compile(r"\{\{[<%]\s*(param|var|meta)\s+\"?([\w.-]+)\"?\s*[>%]\}\}")
_HIDING = re.compile(
    r"comments?|hidden|hide|private|draft|todo|ignore|(speaker|instructor|teacher|trainer).*|quizdown"
)
_CONDITIONAL = re.compile(r"only.*|(if|when|unless)([-_].*)?|.*conditional.*|show-?(if|when|after).*", re.I)
_BOXES = {
    "alert",
    "notice",
    "hint",
    "panel",
    "card",
    "tab",
    "box",
    "aside",
    "pageinfo",
    "blockquote",
    "tabitem",
}
_PLAYERS = {"youtube": "https://youtu.be/", "vimeo": "https://vimeo.com/"}


def expand_shortcodes(text: str, source: Source) -> str:
    """`text` has its code masked."""
    text = _ESCAPED.sub(lambda match: masked(_unescaped(match)), text)
    ended = {match[2] for match in _SHORTCODE.finditer(text) if match[1]}
    stack: list[tuple[str, str, list[str]]] = [("", "", [])]
    at, line = 0, 1

    def close() -> None:
        name, arguments, inner = stack.pop()
        stack[-1][2].append(shortcode(name, arguments, "".join(inner), source, line))

    for match in _SHORTCODE.finditer(text):
        stack[-1][2].append(text[at : match.start()])
        line, at = line + text.count("\n", at, match.end()), match.end()
        name, arguments = match[2], unmasked(match[3])
        if match[1]:
            while any(each[0] == name for each in stack) and stack[-1][0] != name:
                close()
            if stack[-1][0] == name:
                close()
        elif name in ended and not match[4]:
            stack.append((name, arguments, []))
        else:
            stack[-1][2].append(
                match[0] if name == "include" else shortcode(name, arguments, None, source, line)
            )
    stack[-1][2].append(text[at:])
    while len(stack) > 1:
        close()
    return "".join(stack[0][2])


def within_code(code: str, source: Source) -> str:
    """Hugo and Quarto fill in variables even there, and have a way to show a shortcode."""
    code = _VARIABLE.sub(lambda match: _variable(match[1], match[2], source) or match[0], code)
    return _ESCAPED.sub(_unescaped, code)


def _unescaped(match: re.Match[str]) -> str:
    return match[4] or f"{{{{{match[1]}{match[2]}{match[3]}}}}}"


def _variable(kind: str, key: str, source: Source) -> str:
    places = {"var": ["_variables."], "meta": ["", "book.", "website."], "param": ["", "params."]}[kind]
    values = (source.setting(place + key) for place in places)
    return as_text(next((value for value in values if value is not None), None))


def shortcode(name: str, arguments: str, inner: str | None, source: Source, line: int) -> str:
    """The Markdown for a shortcode or a Liquid tag. `inner` is None unless it has an end."""
    given = parse_attributes(arguments, selectors=False)
    kind, first = name.lower().rpartition("/")[2], next(iter(given.words), "")
    if inner is not None:
        if (
            _HIDING.fullmatch(kind)
            or _prints_nothing(name, source)
            or (kind == "note" and "deck" in source.dialects)
        ):
            return ""
        if _CONDITIONAL.fullmatch(name):
            return _conditional(name, arguments, inner, source, line)
        return _enclosing(kind, given, inner, source)
    if kind in ("param", "var", "meta"):
        return _variable(kind, first, source)
    address = given.first("src", "file", "path", "url", "href", "link", "img", "image")
    if kind in ("ref", "relref"):
        return (address or first).replace(" ", "%20")
    if kind in ("readfile", "include-file", "includefile") and (address or first):
        fence = f"```{given.first('lang', 'language')}\n" if given.first("code") == "true" else ""
        return f"{fence}{{{{< include {address or first} >}}}}" + "\n```" * bool(fence)
    if kind == "kbd":
        return f"<kbd>{escape(first or next(iter(given.values.values()), ''))}</kbd>"
    if kind in _PLAYERS and (video := given.first("id") or first):
        address = video if "/" in video else _PLAYERS[kind] + video
    address = address or (
        first if re.match(r"https?://|[^\s#]+\.[a-z]\w{1,3}$", first) and kind != "embed" else ""
    )
    title = given.first("caption", "title", "text", "label", "name")
    if address.lower().endswith(PICTURE_SUFFIXES) or (address and kind in ("figure", "img", "image")):
        opening = f"<figure{identity(given.first('id'))}>{picture(address, given.first('alt'))}<figcaption>"
        return _wrapped(opening, title, "</figcaption></figure>", source)
    if address:
        return f'<a href="{escape(address)}">{escape(title or address)}</a>'
    if kind == "link" and first:
        return f'<a href="{escape(first)}"></a>'
    return title if kind in ("badge", "button", "term", "abbr") else ""


def _conditional(name: str, arguments: str, inner: str, source: Source, line: int) -> str:
    """A theme's own switch. What it shows when the switch is off is for everybody."""
    if re.search("not|unless", name, re.I) and not re.search("student|public|hid", arguments, re.I):
        return inner
    source.warn_of_guess(f"{name} {arguments}", line)
    return ""


def _prints_nothing(name: str, source: Source) -> bool:
    """Hugo has no comments in content, so authors write a shortcode that drops what it encloses."""
    for place in ("shortcodes", "_shortcodes") if source.folder and "hugo" in source.dialects else ():
        path = source.project.root / "layouts" / place / f"{name}.html"
        if source.folder and path.is_file():
            template = re.sub(
                r"(?s)<!--.*?-->|\{\{-? ?/\*.*?\*/ ?-?\}\}", "", quiet_text(path, source.folder)
            )
            template = re.sub(r"\{\{-?\s*(if|\$_\w*\s*:=)[^{}]*\}\}", "", template)
            return ".Inner" not in template or bool(
                re.search(r"if\s+(false|.*(IsServer|BuildDrafts))", quiet_text(path, source.folder))
            )
    return False


def _enclosing(kind: str, given: Attributes, inner: str, source: Source) -> str:
    text, first = dedent(inner).strip("\n"), next(iter(given.words), "")
    if kind in ("highlight", "mermaid", "codeblock", "code") and "```" not in inner:
        return f"\n`````{given.first('lang', 'language') or first}\n{text}\n`````\n"
    if kind in ("katex", "math", "latex") and "$" not in inner:
        return (
            f"\n$$\n{text}\n$$\n"
            if "\n" in inner or "display" in (*given.words, *given.values)
            else f"${text.strip()}$"
        )
    if kind in ("button", "link", "a") and (address := given.first("href", "relref", "url", "link") or first):
        return f"[{text.strip()}](<{address}>)"
    if kind not in KINDS and kind not in _BOXES:
        return dedent(inner)
    style = kind_among([*(given.first(key) for key in ("style", "type", "color", "context")), first])
    # In GitBook and hugo-book a "hint" is any box, and not one to be opened.
    style = style or (
        kind if kind in KINDS and not (kind == "hint" and (given.words or given.values)) else ""
    )
    words = [word for word in given.words if word.lower() != style and word not in ("open", "...")]
    title = given.first("title", "header", "summary", "name", "label", "tabname") or "".join(words[:1])
    if kind in FOLDED and kind != "hint":
        style = kind
    heading = _wrapped('<p class="title">', title, "</p>", source) if title else ""
    opening, closing = source.stash(f'<div class="aside {style}">'), source.stash("</div>")
    indent = re.search(r"(?:\n([ \t]*))?\Z", inner)
    margin = "\n" + (indent[1] or "" if indent else "")
    return margin.join([opening, heading, *text.split("\n"), closing]) + "\n"


def _wrapped(opening: str, text: str, closing: str, source: Source) -> str:
    return source.stash(opening + escape(re.sub(r"[*`]", "", text)) + closing)
