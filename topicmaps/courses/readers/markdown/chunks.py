"""Blocks of code: plain ones, and the chunks of knitr and Quarto with their options. None is run."""

import re
from html import escape
from typing import Any

from topicmaps.courses.readers.markdown import cells
from topicmaps.courses.readers.markdown.attributes import identity, is_hidden, parse_attributes
from topicmaps.courses.readers.markdown.boxes import KINDS, THEOREMS, box, figure, kind_among, picture
from topicmaps.courses.readers.markdown.project import is_on, listed, lookup, parse_settings
from topicmaps.courses.readers.markdown.source import Blocks, Inline, Markup, Source

CHUNK = re.compile(r"\{([A-Za-z][\w-]*)(?:[ ,]+(.*))?\}")
_OPTION_LINES = re.compile(r"\A\s*?(?:[ \t]*(?:#|//|--|%%) ?\|.*\n?)+")
_STRING = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
_NESTED = rf"""(?:{_STRING}|[^()"']|\((?:{_STRING}|[^()"']|\([^()]*\))*+\))*+"""
_ARGUMENT = re.compile(rf"""(?:{_STRING}|\({_NESTED}\)|[^,("'])++""")
_DEFAULTS = re.compile(rf"opts_chunk\$set\(({_NESTED})\)")
_GRAPHICS = re.compile(rf"^[^#\n]*?include_graphics\(({_NESTED})\)", re.M)
_LITERAL = re.compile(r"(?i)true|false|t|f|yes|no|fenced")


def initial_defaults(source: Source) -> dict[str, str]:
    """The options that a document's chunks start from."""
    # Quarto's slides show no code unless they are told to.
    defaults = {"echo": "false"} if "deck" in source.dialects and source.path.suffix == ".qmd" else {}
    for settings in (source.project.settings, source.front):
        formats = settings.get("format")
        web = (
            [each for name, each in formats.items() if re.search("html|reveal", name)]
            if isinstance(formats, dict)
            else []
        )
        for place in (settings, *web[:1]):
            for options in (place, lookup(place, "execute"), lookup(place, "knitr.opts_chunk")):
                if isinstance(options, dict):
                    defaults |= {
                        key: str(options[key])
                        for key in ("echo", "include", "eval", "output")
                        if key in options
                    }
    return defaults | _set_by(source.project.setup)


def _set_by(code: str) -> dict[str, str]:
    calls = _DEFAULTS.findall(re.sub(r"(?m)^\s*#.*", "", code)) if "opts_chunk" in code else []
    return {key: value for call in calls for key, value in _r_arguments(call).items()}


def _r_arguments(text: str) -> dict[str, str]:
    options = {}
    for argument in _ARGUMENT.findall(text):
        named = re.fullmatch(r"(?s)\s*(?:([\w-]+)\s+)?([\w.-]+)\s*=\s*(.*?)\s*", argument)
        if named:
            options[named[2].replace(".", "-")] = _unquoted(named[3])
        if label := named[1] if named else _unquoted(argument.strip()):
            options.setdefault("label", label)
    return options


def _unquoted(value: str) -> str:
    return re.sub(r"""\\([\\"'])""", r"\1", value[1:-1]) if re.fullmatch(_STRING, value) else value


def chunk_options(header: str, code: str) -> tuple[dict[str, Any], str]:
    """The options in a chunk's braces and its first lines, and the code after them."""
    match = _OPTION_LINES.match(code)
    if not match:
        return dict(_r_arguments(header)), code
    text = re.sub(r"(?m)^[ \t]*(#|//|--|%%) ?\| ?", "", match[0])
    options = _r_arguments(text) if re.match(r"\s*[\w.-]+\s*=", text) else parse_settings(text)
    if not isinstance(options, dict):
        options = dict(re.findall(r"(?m)^\s*([\w.-]+):[ \t]*(.*?)[ \t]*$", text))
    return _r_arguments(header) | {key.replace(".", "-"): value for key, value in options.items()}, code[
        match.end() :
    ]


def switch(
    options: dict[str, Any], key: str, source: Source, line: int | None, *, in_doubt: bool = False
) -> bool:
    """An option that is on unless it says otherwise. Where only R could tell, it is `in_doubt`."""
    value = str(options.get(key, "true")).removeprefix("!expr").strip(" '\"")
    if parameter := re.fullmatch(r"(!?)\s*(?:isTRUE\()?params\$(\w+)\)?", value):
        given = source.setting(f"params.{parameter[2]}")
        if given is not None:
            return is_on(given.get("value") if isinstance(given, dict) else given) != bool(parameter[1])
    if output := re.fullmatch(r"(!?)\s*(?:knitr::+)?is_(html|latex)_output\(\)", value):
        return (output[2] == "html") != bool(output[1])
    if _LITERAL.fullmatch(value) or key == "output":
        return is_on(value)
    source.warn_of_guess(f"{key}={value}", line)
    return in_doubt


def chunk(match: re.Match[str], code: str, source: Source, line: int) -> Markup:
    engine = match[1].lower()
    own, code = chunk_options(match[2] or "", code)
    options: dict[str, Any] = source.chunk_defaults | own
    if str(options.get("eval")).lower() not in ("false", "f"):
        source.chunk_defaults |= _set_by(code)
    label = str(options.get("label", ""))
    how = cells.showing(options)
    if not switch(options, "include", source, line) or engine == "comment":
        return []
    if engine == "css" and str(options.get("eval")).lower() not in ("false", "f"):
        source.styles.append(code)
    if re.search(r"-(code-|error-)?check$", label):
        return []
    if engine in ("asis", "block", "block2") or engine in KINDS:
        # For these, the global `echo` is meant for code.
        if not switch(own, "echo", source, line):
            return []
        kind = engine if engine in KINDS else kind_among([str(options.get("type", ""))])
        short = next((short for short, name in THEOREMS.items() if name == kind), "")
        anchor = f"{short}:{label}" if short and label else label
        return (
            [Blocks(code)]
            if engine == "asis"
            else box(kind, str(options.get("name", "")), [Blocks(code)], anchor)
        )
    if is_on(options.get("code-fold")) or re.search(r"-(solution|hint(-\d+)?)$", label):
        how.input = "fold" if how.input == "show" else how.input
    text = _echoed(cells.without_solutions(code), options, source, line)
    markup: Markup = [cells.shown(source.coloured(text, engine) if text.strip() else "", how.input, "Code")]
    names = [name for call in _GRAPHICS.findall(code) for name in _file_names(call)]
    caption = " ".join(map(str, listed(options.get("fig-cap") or options.get("tbl-cap"))))
    table = re.search(rf"\bcaption\s*=\s*({_STRING})", code)
    caption = caption or (_unquoted(table[1]) if table and "kable" in code else "")
    if not (names or caption) or how.output == "remove" or options.get("fig-show") == "hide":
        return (
            [f"<div{identity(label)}>", *markup, "</div>"]
            if label.startswith(("fig-", "tbl-", "lst-"))
            else markup
        )
    if not (switch(options, "eval", source, line) and switch(options, "output", source, line)):
        return markup
    is_table = not options.get("fig-cap") and not names
    if label and not label.startswith(("fig-", "tbl-")):
        label = f"{'tab' if is_table else 'fig'}:{label}"
    content = [picture(name, str(options.get("fig-alt", ""))) for name in names]
    content = content or ['<span class="missing">Made when the code is run</span>']
    return markup + figure(
        [*content], [Inline(caption)] if caption else [], label, "Table" if is_table else "Figure"
    )


def _file_names(arguments: str) -> list[str]:
    first = next(iter(_ARGUMENT.findall(arguments)), "")
    names = [_unquoted(name) for name in re.findall(_STRING, first)]
    names = ["/".join(names)] if re.search(r"\b(here|file\.path)\(", first) else names
    return [name for name in names if re.search(r"\w\.\w{2,4}$|^https?:", name) and "paste" not in first]


def _echoed(code: str, options: dict[str, Any], source: Source, line: int) -> str:
    """`echo` may also choose expressions by their numbers, as in `2:3` and `-1`."""
    value = str(options.get("echo", ""))
    if not re.fullmatch(r"[-c(\[ ]*\d[-\d:,()\] ]*", value):
        return code if switch(options, "echo", source, line) else ""
    spans = [
        (int(first), int(last or first)) for first, last in re.findall(r"(\d{1,6})(?::-?(\d{1,6}))?", value)
    ]
    kept, number, depth, continued = [], 0, 0, False
    for text in code.split("\n"):
        bare = re.sub(rf"{_STRING}|#.*", "", text).rstrip()
        number += bool(text.strip()) and not depth and not continued
        depth += sum(map(bare.count, "({[")) - sum(map(bare.count, ")}]"))
        continued = bare.endswith(("+", ">", "%", "-", ","))
        if any(first <= number <= last for first, last in spans) != ("-" in value):
            kept.append(text)
    return "\n".join(kept)


def listing(info: str, code: str, source: Source) -> Markup:
    """A block of code that no generator would run, though jupytext takes it for a notebook's cell."""
    head = re.match(r"\{?\{?\s*\.?([\w+#-]*)", info)
    language = head[1] if head else ""
    attributes = parse_attributes(info)
    if "{" in info and is_hidden(attributes, source):
        return []
    how = cells.Showing()
    if "jupytext" in source.dialects:
        if cells.is_for_authors(code):
            return []
        how, code = cells.showing(cell_metadata(info)), cells.without_solutions(code)
    if "mdbook" in source.dialects or "hidelines" in attributes.values:
        prefix = attributes.values.get("hidelines") or source.setting(
            f"output.html.code.hidelines.{language}"
        )
        if prefix:
            code = re.sub(rf"(?m)^[ \t]*{re.escape(str(prefix))}.*\n?", "", code)
        elif language == "rust":
            code = re.sub(r"(?m)^([ \t]*)##", r"\1#", re.sub(r"(?m)^[ \t]*#( .*)?(\n|\Z)", "", code))
    title = attributes.first("title", "filename", "lst-cap")
    markup = (f'<p class="title">{escape(title)}</p>' if title else "") + source.coloured(code, language)
    markup = f"<div{identity(attributes.id)}>{markup}</div>" if attributes.id and "{" in info else markup
    return [cells.shown(markup, how.input, "Code")]


def cell_metadata(text: str) -> dict[str, Any]:
    """As jupytext writes it: `tags=["a"] slideshow={"slide_type": "skip"}`, or one JSON object."""
    whole = parse_settings(text) if text.lstrip().startswith("{") else None
    pairs = re.findall(r"""([\w.-]+)=(\[.*?\]|\{.*?\}+|"[^"]*"|\S+)""", text)
    return whole if isinstance(whole, dict) else {key: parse_settings(value) for key, value in pairs}
