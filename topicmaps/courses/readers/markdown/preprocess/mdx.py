"""The JavaScript in MDX: imports, and the components of Docusaurus and its kin."""

import re
from html import escape

from topicmaps.courses.readers.markdown.boxes import FOLDED, kind_among
from topicmaps.courses.readers.markdown.preprocess.code import unmasked
from topicmaps.courses.readers.markdown.source import Source

_BRACES = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_MODULE = re.compile(
    r"(?m)(?:\A|(?<=\n\n)|^(?=import .* from ['\"]))(?:import|export) (?=.*[={'\"]).*(?:\n.+)*"
)
_IMPORT = re.compile(r"import (\w+) from ['\"](?:!!raw-loader!)?([^'\"]+)['\"]")
_TAG = re.compile(
    rf"""<(/?)([A-Za-z][\w.]*)((?:\s(?:"[^"]*+"|'[^']*+'|{_BRACES}|[^<>"'{{}}/]|/(?!>))*+)?)(/?)>"""
)
_PROPERTY = re.compile(rf"""([\w-]+)=(?:"([^"]*)"|'([^']*)'|({_BRACES}))""")
_CONDITION = re.compile(rf"(?=\{{\s*([^{{}}<\n]{{1,200}}?)\s*(?:&&|\?)\s*[(<]){_BRACES}")
_TEXT = re.compile(r"""\{\s*(?:'([^'\n]*)'|"([^"\n]*)"|frontMatter\.(\w+))\s*\}""")
_HIDING = re.compile(r"hidden|comment|draft|private|(speaker|instructor|teacher)\w*|notes")
_WRAPPED = re.compile(r"(?ms)^(`{3,})mdx-code-block[ \t]*\n(.*?)^\1[ \t]*$")


def expand_mdx(text: str, source: Source) -> str:
    """`text` has its code masked."""
    text = _WRAPPED.sub(lambda match: f"\n\n{unmasked(match[2])}\n", text)
    imported = dict(_IMPORT.findall(text))
    text = _MODULE.sub(lambda match: "\n" * match[0].count("\n"), text)

    def conditional(match: re.Match[str]) -> str:
        if match[1] != "false":
            source.warn_of_guess(match[1], text.count("\n", 0, match.start()) + 1)
        return ""

    text = _CONDITION.sub(conditional, text)
    ended = set(re.findall(r"</([A-Z][\w.]*)>", text))
    text = _TAG.sub(lambda match: _tag(match, imported, ended, source), text)
    return _TEXT.sub(lambda match: source.text(match[3]) if match[3] else match[1] or match[2] or "", text)


def _tag(match: re.Match[str], imported: dict[str, str], ended: set[str], source: Source) -> str:
    name, is_component = match[2], match[2][0].isupper()
    given = {
        key: first or second or _value(key, code, imported)
        for key, first, second, code in _PROPERTY.findall(match[3])
    }
    if not is_component:
        if "{" not in match[3] and "className" not in given:
            return (
                f"<{name}{match[3]}></{name}>"
                if match[4] and name in ("iframe", "div", "video", "a")
                else match[0]
            )
        written = "".join(
            f' {key.replace("className", "class")}="{escape(value)}"' for key, value in given.items()
        )
        return (
            f"<{name}{written}{' hidden' * ('hidden' in _PROPERTY.sub('', match[3]))}>"
            + f"</{name}>" * bool(match[4])
        )
    if match[4]:
        if imported.get(name, "").endswith((".md", ".mdx")):
            return f"{{{{< include {imported[name].replace('@site', '')} >}}}}"
        picture = given.get("img") or given.get("src", "") if re.search("Im(g|age)|Figure", name) else ""
        return f'<img src="{escape(picture)}" alt="{escape(given.get("alt", ""))}">' if picture else ""
    if name not in ended:
        return match[0]
    kind, line_start = name.lower(), match.string.rfind("\n", 0, match.start()) + 1
    if kind == "link":
        return "</a>" if match[1] else f'<a href="{escape(given.get("to") or given.get("href", ""))}">'
    if kind in ("highlight", "kbd", "tooltip", "term", "badge", "translate"):
        return ""
    if match[1]:
        return source.stash("</div>")
    if _HIDING.fullmatch(kind):
        return source.stash("<div hidden>")
    style = kind_among([given.get("type", ""), kind])
    title = given.get("label") or given.get("title") or given.get("summary") or given.get("value", "")
    if not (style or title) or (
        match.string[line_start : match.start()].strip() and style not in FOLDED and not title
    ):
        return source.stash("<div>")
    return source.stash(
        f'<div class="aside {style}">' + (f'<p class="title">{escape(title)}</p>' if title else "")
    )


def _value(key: str, code: str, imported: dict[str, str]) -> str:
    """What a property in braces comes to, if it is a style, a string or a file."""
    if key == "style":
        return re.sub(r"[{}'\"]", "", code).replace(",", ";")
    string = re.search(r"""(["'`])(.*?)\1""", code)
    return (string[2] if string else imported.get(code.strip("{} "), "")).replace("@site", "")
