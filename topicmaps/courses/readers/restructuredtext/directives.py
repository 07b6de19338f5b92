"""Sphinx's directives and those of its usual extensions."""

import csv
import re
from collections.abc import Callable
from html import escape
from textwrap import dedent
from urllib.parse import quote

from docutils import nodes
from docutils.statemachine import StringList

from topicmaps.courses.notes.conditions import only_holds
from topicmaps.courses.notes.index import sphinx_marks
from topicmaps.courses.pages.site import PICTURE_SUFFIXES
from topicmaps.courses.readers.restructuredtext import runestone
from topicmaps.courses.readers.restructuredtext.context import Call, Nodes, raw, target
from topicmaps.courses.readers.restructuredtext.includes import include
from topicmaps.courses.readers.restructuredtext.project import UnknownValueError, evaluate

BUILT_IN = ("table", "list-table", "replace", "unicode", "rubric", "parsed-literal", "line-block")
"""docutils' own, which read no file and change nothing in the process."""
_NOTES = ("note", "warning", "tip", "hint", "important", "caution", "attention", "danger", "error", "seealso")
_QUOTES = ("epigraph", "highlights", "pull-quote")
_FOLDED = ("dropdown", "toggle", "toggle-header", "collapse", "details")
BARE = (*_NOTES, *_QUOTES, "math", "todo", "toctree", "compound", "glossary", "centered")
"""They take no argument."""
_STATEMENTS = re.compile(
    r"theorem|lemma|corollary|proposition|definition|example|remark|proof|axiom|conjecture|algorithm|property"
    r"|observation|criterion|assumption|exercise|challenge|objectives|keypoints|questions|discussion|demo|prereq"
)
_SIGNATURES = re.compile(
    r"function|class|method|attribute|data|exception|option|cmdoption|envvar|describe|object|macro|type|member|var"
)
_UNSHOWN = re.compile(
    r"contents|sectnum|section-numbering|meta|title|header|footer|target-notes|date|tabularcolumns|todolist"
    r"|(current)?module|(section|module|code)author|default-domain|auto\w+|bibliography|footbibliography|comment"
    r"|test(setup|cleanup)|ifslides|slideconf|nextslide|revealjs[-_](notes?|break|slide|section)|speaker-?notes?"
    r"|instructor.*|teacher.*|tikz|graphviz|(di)?graph|uml|mermaid|spelling|program"
)
_ANSWERS = re.compile(r"solutions?|answers?|loesung|corrig[eé]|correction|soluci[oó]n|reponse|sol")
_HIDING_CLASSES = {"hidden", "instructor", "teacher", "instructor-note", "speaker-notes", "d-none"}


class Toctree(nodes.General, nodes.Element):  # type: ignore[misc]
    """Has the attributes `entries` and `options`."""


def run(call: Call) -> Nodes:
    kind = call.name.rpartition(":")[2]
    classes = call.options.get("class", "").split() if call.name != "role" else []
    if "instructoronly" in call.options or _HIDING_CLASSES.intersection(classes):
        return []
    if handler := _DIRECTIVES.get(call.name):
        return handler(call)
    if _UNSHOWN.fullmatch(kind):
        return []
    if _ANSWERS.fullmatch(kind):
        return _solution(call)
    if _STATEMENTS.fullmatch(kind):
        return call.box(kind, kind.capitalize() + f" ({call.argument})" * bool(call.argument))
    if _SIGNATURES.fullmatch(kind):
        return [*call.listing(call.argument, "text"), *call.parse()]
    if "language" in call.options or re.search("code|exec|python|sage|plot|console|prompt|repl|test", kind):
        unshown = {"hide-code", "suppress", "hide"}.intersection(call.options) or not call.text
        return [] if unshown else call.listing(re.sub(r"(?m)^ *@suppress\n.*\n?", "", call.text), "")
    call.warn(f'The directive "{call.name}" is not known, so only its text is shown.', once=True)
    return call.box("", "") if call.text else []


def _solution(call: Call) -> Nodes:
    project = call.source.project
    known = {"sphinx_exercise", "sphinx_lesson"}.intersection(project.texts("extensions"))
    switches = [
        bool(value) != bool(re.search("hide|exclude|no_", name))
        for name, value in project.values.items()
        if re.search("solution|answer", name) and isinstance(value, int)
    ]
    if "hidden" in call.options or not all(switches):
        return []
    if (known or switches) and not any(re.search("solution|answer", name) for name in project.doubtful):
        return call.box("solution", call.name.rpartition(":")[2].capitalize(), folded=True)
    call.warn(f'"{call.name}" blocks are left out, because conf.py does not plainly show them.', once=True)
    return []


def _only(call: Call) -> Nodes:
    tags = call.source.project.tags
    expression = re.sub(r"[\w.-]+", lambda word: "html" if word[0] in tags else word[0], call.argument)
    return call.insert(list(call.content)) if only_holds(expression) else []


def _ifconfig(call: Call) -> Nodes:
    try:
        return call.insert(list(call.content)) if evaluate(call.argument, call.source.project.values) else []
    except UnknownValueError:
        call.warn(
            f'conf.py does not plainly say whether "{call.argument}" holds, so its text is left out.',
            once=True,
        )
        return []


def _picture(call: Call) -> Nodes:
    name = "".join(call.argument.split("\n"))
    if name.endswith(".*"):
        spellings = [name[:-2] + suffix for suffix in (*PICTURE_SUFFIXES, ".pdf")]
        name = next((each for each in spellings if call.source.folder.find([call.source.locate(each)])), name)
    address = escape(name) if re.match(r"\w+:", name) else quote(call.source.address(name))
    width = re.fullmatch(r"(\d+) ?(px)?", call.options.get("width", ""))
    sized = f' width="{width[1]}"' if width else ""
    picture = raw(f'<img src="{address}" alt="{escape(call.options.get("alt", ""))}"{sized}>')
    if call.name == "image":
        return [*target(call.label), picture]
    caption = [raw("<figcaption>"), *inside, raw("</figcaption>")] if (inside := call.parse()) else []
    return [*target(call.label), raw("<figure>"), picture, *caption, raw("</figure>")]


def _math(call: Call) -> Nodes:
    found = target(call.label)
    for tex in [call.text] if "nowrap" in call.options else re.split(r"\n\s*\n", call.text):
        has_rows = ("\\\\" in tex or "&" in tex) and not tex.lstrip().startswith("\\begin")
        found.append(
            raw(
                call.source.formula(
                    rf"\begin{{aligned}}{tex}\end{{aligned}}" if has_rows else tex, display=True
                )
            )
        )
    return found


def _glossary(call: Call) -> Nodes:
    found: Nodes = [raw('<dl class="glossary">')]
    lines = call.content
    starts = [at for at, line in enumerate(lines) if line[:1].strip()]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        if lines[start].startswith(".."):
            continue
        found += [raw("<dt>"), *call.inline(lines[start].partition(" : ")[0]), raw("</dt>")]
        if text := dedent("\n".join(lines[start + 1 : end])).strip("\n"):
            found += [
                raw("<dd>"),
                *call.parse(StringList(text.split("\n"), str(call.source.path))),
                raw("</dd>"),
            ]
    return [*found, raw("</dl>")]


def _csv_table(call: Call) -> Nodes:
    file = call.read(call.options["file"]) if "file" in call.options else None
    sign = call.options.get("delim", ",")
    sign = {"tab": "\t", "space": " "}.get(sign, sign if len(sign) == 1 and sign != '"' else ",")
    head = call.options.get("header", "")
    rows = csv.reader(
        f"{head}\n{file[1] if file else call.text}".splitlines(True), delimiter=sign, skipinitialspace=True
    )
    found = [*target(call.label), raw("<table><caption>"), *call.inline(call.argument), raw("</caption>")]
    for at, row in enumerate(filter(None, rows)):
        tag = "th" if at == 0 and (head or call.options.get("header-rows", "0") != "0") else "td"
        cells = [each for cell in row for each in (raw(f"<{tag}>"), *call.inline(cell), raw(f"</{tag}>"))]
        found += [raw("<tr>"), *cells, raw("</tr>")]
    return [*found, raw("</table>")]


def _raw(call: Call) -> Nodes:
    if "html" not in call.argument.lower().split():
        return []
    found = call.read(call.options["file"]) if "file" in call.options else None
    return [raw(found[1] if found else call.text)]


def _setting(call: Call) -> Nodes:
    if call.name == "highlight":
        call.source.language = call.argument
    elif call.name == "default-role":
        call.source.roles[""] = call.argument.lower()
    elif role := re.match(r"([\w.+-]+)\s*(?:\((\S+)\))?", call.argument.lower()):
        hides = _HIDING_CLASSES.intersection(call.options.get("class", role[1]).split())
        foreign = role[2] == "raw" and "html" not in call.options.get("format", "")
        call.source.roles[role[1]] = "unshown" if foreign or hides else role[2] or "text"
    return []


def _container(call: Call) -> Nodes:
    classes = call.argument.split()
    if _HIDING_CLASSES.intersection(classes):
        # Without content, the class is that of whatever follows.
        return [] if call.text else [nodes.comment(hides_next=True)]
    if call.name == "class" and "(" in call.argument:
        return [*call.listing(call.argument, "text"), *call.parse()]
    return call.box("solution", "Show", folded=True) if "toggle" in classes and call.text else call.parse()


def _admonition(call: Call) -> Nodes:
    classes = call.options.get("class", "").split()
    folded = bool({call.name, *classes}.intersection(_FOLDED)) or "collapsible" in call.options
    folded = folded or ("tab" in call.name and bool(_ANSWERS.fullmatch(call.argument.lower())))
    own = "See also" if call.name == "seealso" else call.name.capitalize() if call.name in _NOTES else ""
    title = call.argument or call.options.get("header") or own or "Show" * folded
    return call.box(" ".join([call.name, *classes]), title, folded=folded)


_DIRECTIVES: dict[str, Callable[[Call], Nodes]] = {
    **runestone.DIRECTIVES,
    **dict.fromkeys((*_NOTES, *_FOLDED, "admonition", "topic", "sidebar", "margin", "slide"), _admonition),
    **dict.fromkeys(("tab", "tab-item", "group-tab", "card", "grid-item-card"), _admonition),
    **dict.fromkeys(("versionadded", "versionchanged", "deprecated"), _admonition),
    **dict.fromkeys(("tabs", "tab-set", "grid", "grid-item", "hlist", "compound", "centered"), Call.parse),
    **dict.fromkeys(
        ("code", "code-block", "sourcecode", "code-tab"), lambda call: call.listing(call.text, call.argument)
    ),
    **dict.fromkeys(("include", "literalinclude", "mdinclude"), include),
    **dict.fromkeys(("image", "figure", "thumbnail"), _picture),
    **dict.fromkeys(("highlight", "default-role", "role"), _setting),
    **dict.fromkeys(("container", "class", "rst-class", "cssclass", "ifnotslides"), _container),
    **dict.fromkeys(_QUOTES, lambda call: [nodes.block_quote("", *call.parse())]),
    "only": _only,
    "ifconfig": _ifconfig,
    "math": _math,
    "glossary": _glossary,
    "csv-table": _csv_table,
    "raw": _raw,
    "index": lambda call: [raw(sphinx_marks(f"{call.argument}\n{call.text}"))],
    "todo": lambda call: (
        call.box("note", "To do") if call.source.project.values.get("todo_include_todos") else []
    ),
    "toctree": lambda call: [Toctree(entries=call.text.split("\n"), options=call.options)],
}
