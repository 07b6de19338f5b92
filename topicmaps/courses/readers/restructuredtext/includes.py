"""`include` and `literalinclude`, which take the part of a file that the author names and no more."""

import re
from pathlib import Path
from textwrap import dedent

from docutils.parsers import rst
from lxml import html

from topicmaps.courses.readers.restructuredtext.context import Call, Nodes, raw
from topicmaps.limits import MERGED_FILES

_MOST_REPEATS = 50


def include(call: Call) -> Nodes:
    name, included = call.argument, call.source.included
    if standard := re.fullmatch(r"<([\w-]+\.txt)>", name):
        path = Path(rst.__file__).parent / "include" / standard[1]
        found = (path, path.read_text("utf-8")) if path.is_file() else None
    else:
        found = call.read(name)
    if not found:
        return []
    path, text = found[0], _clipped(found[1], call)
    if text is None:
        call.warn(f'"{name}" does not hold the part that is named here, and is left out.')
        return []
    if call.name == "literalinclude" or "literal" in call.options or "code" in call.options:
        return call.listing(dedent(text).strip("\n"), call.options.get("code", ""))
    if "parser" in call.options or call.name == "mdinclude":
        from topicmaps.courses.readers.markdown.syntax import to_html

        return [raw("".join(html.tostring(block, encoding="unicode") for block in to_html(text)))]
    included.append(path)
    if len(included) > MERGED_FILES or included.count(path) > _MOST_REPEATS or path == call.source.path:
        call.warn(f'"{name}" is included over and over. See that it does not include itself.', once=True)
        return []
    return call.insert([line.rstrip() for line in text.expandtabs(8).split("\n")], path)


def _clipped(text: str, call: Call) -> str | None:
    """None if a marker is not there: the whole file might show what the author meant to cut off."""
    options = call.options
    for name in filter(None, options.get("pyobject", "").split(".")):
        block = rf"(?m)^( *)(?:async )?(?:def|class) {re.escape(name)}\b.*\n(?:\1[ \t)].*\n| *\n)*"
        if not (found := re.search(block, text + "\n")):
            return None
        text = found[0]
    bounds = [options.get(name, "") for name in ("start-line", "end-line")]
    first, last = (int(bound) if re.fullmatch(r"-?\d{1,9}", bound) else None for bound in bounds)
    text = "\n".join(text.split("\n")[first:last])
    for option in ("start-after", "start-at", "end-before", "end-at"):
        if marker := re.escape(options.get(option, "")):
            if not (found := re.search(marker if call.name == "include" else f"(?m)^.*{marker}.*\n?", text)):
                return None
            cut = found.end() if option in ("start-after", "end-at") else found.start()
            text = text[cut:] if option.startswith("start") else text[:cut]
    lines = text.split("\n")
    spans = re.findall(r"(?=[\d-])(\d{0,9})(-?)(\d{0,9})", options.get("lines", "-").replace(" ", ""))
    return "\n".join(
        line
        for start, dash, end in spans
        for line in lines[int(start or 1) - 1 : int((end or len(lines)) if dash else start)]
    )
