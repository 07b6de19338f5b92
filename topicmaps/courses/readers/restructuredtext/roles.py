"""Sphinx's roles. One that is not known keeps its text."""

import re
from html import escape
from urllib.parse import quote

from docutils import nodes

from topicmaps.courses.notes.index import sphinx_marks
from topicmaps.courses.readers.restructuredtext.context import Source

GENERATED_PAGES = ("genindex", "modindex", "search", "py-modindex")
_TAGS = {
    **dict.fromkeys(("emphasis", "title-reference", "title", "t", "guilabel", "menuselection"), "em"),
    **dict.fromkeys(("subscript", "sub"), "sub"),
    **dict.fromkeys(("superscript", "sup"), "sup"),
    **dict.fromkeys(("code", "literal", "samp", "file"), "code"),
    **{name: name for name in ("strong", "dfn", "kbd", "abbr")},
}
_CODE = re.compile(
    r"(\w+:)?(command|program|envvar|option|keyword|token|regexp|makevar|manpage|mimetype"
    r"|func|class|meth|mod|attr|exc|data|const|obj|type|macro|member|var|struct|py|python)"
)


def render(role: str, written: str, source: Source) -> str:
    role = role.lower().removeprefix("std:")
    role = source.roles.get(role, role) or "emphasis"
    text = nodes.unescape(written)
    explicit = re.fullmatch(r"(?s)(.+?)\s*(?<!\x00)<([^<]*)>", written)
    title, name = (
        (escape(nodes.unescape(explicit[1])), nodes.unescape(explicit[2])) if explicit else ("", text)
    )
    name = " ".join(name.split())
    links = source.project.values.get("extlinks")
    match role:
        case "math":
            return source.formula(nodes.unescape(written, restore_backslashes=True))
        case "raw":
            return str(nodes.unescape(written, restore_backslashes=True))
        case "unshown":
            return ""
        case "ref" if name in GENERATED_PAGES:
            return title
        case "ref" | "numref" | "eq" | "any" | "prf:ref" | "proof:ref":
            shown = "" if re.search(r"%s|\{(number|name)\}", title) else title
            return f'<a data-ref="{escape(name)}">{shown}</a>'
        case "doc" if source.project.values.get("intersphinx_mapping") and not source.has_document(name):
            # It is a page of another project's.
            return title or escape(name.rpartition(":")[2])
        case "doc":
            return f'<a href="{quote(source.address(name))}">{title}</a>'
        case "download":
            address = escape(name) if "://" in name else quote(source.address(name))
            return f'<a href="{address}">{title or escape(name.rpartition("/")[2])}</a>'
        case "term":
            return f'<a data-term="{escape(name)}">{title or escape(name)}</a>'
        case "index":
            return sphinx_marks(name if explicit else f"single: {name}") + (title or escape(name.lstrip("!")))
        case "pep" | "rfc":
            return f"{role.upper()} {escape(name)}"
        case _ if role.startswith(("cite", "footcite")):
            return f'<span class="citation">[{escape(text)}]</span>'
        case _ if role in _TAGS:
            return f"<{_TAGS[role]}>{escape(text)}</{_TAGS[role]}>"
        case _ if isinstance(links, dict) and isinstance(links.get(role), list) and links[role]:
            return f'<a href="{escape(str(links[role][0]).replace("%s", name))}">{title or escape(name)}</a>'
        case _ if _CODE.fullmatch(role):
            short = name.rpartition(".")[2] if name.startswith("~") else name.lstrip("!.")
            return f"<code>{title or escape(short)}</code>"
    return title or escape(text)
