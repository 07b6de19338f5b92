"""Passes over the paragraphs, lists and listings that cannot bear on a note's headings.

Whatever might make, hold, hide or name a heading is left to the parser's other rules, so a skimmed note has
the headings of the whole one. A new syntax with such an effect needs its sign here.
"""

import re

from markdown_it.rules_block import StateBlock

_STAND_IN = "<p></p>"
_LEADING_SIGN = r"""[ \t>*+\d.)-]*+ (?: [#{(\\:~] | ``` | /// | !!! | \?\?\? | \[TOC | \[\[_?TOC )
    | [ \t>]*+ [-=_*][-=_* \t]*+ $"""
"""Headings and their underlines, fences, targets and attributes, also within a quotation or a list."""
_TEXT = r"""[^\n`<{$\\\[\]\^\ufdd0]++ | `[^`\n\ufdd0]++`(?![`{]) | <(?![A-Za-z/!?]) | <https?://[^\s<>`]*+>
    | \{(?![#.:=]|[\w-]+=) | \$(?!\$) | \\(?![`\[]|begin) | \[(?![\^!]) | \](?!:) | (?<!\s)\^"""
"""No HTML, attributes, displayed formulas, footnotes or definitions of links."""
_PROSE = rf"(?=\S) (?: (?!{_LEADING_SIGN}) (?:{_TEXT})++ (?:\n|\Z) | [ \t]*+\n (?=[ \t\n]) )++"
_LISTING = r"""(?P<fence>`{3,}+|~{3,}+) (?!\ *ad-) [\w ,.+#="-]*+ \n
    (?: (?! [ \t]*+ (?P=fence) ) [^\n\ufdd0]*+ \n )*+ (?P=fence) [ \t]*+ (?:\n|\Z)"""
_PASSED_OVER = re.compile(
    rf"""(?: {_PROSE} (?: \n++ | \Z | (?=\#{{1,6}}\ |```\w*+\n) ) | {_LISTING} \n*+ )+
    (?! [ \t:~+-] | \*[ \t] | \d+[.)] )""",
    re.VERBOSE | re.MULTILINE,
)
"""It ends where the next block cannot be taken to go on with it."""
_PLAIN_HEADING = re.compile(r"\n*+(#{1,6}) ((?:[^\n\\`*_\[<{$&#~^=+@:\ufdd0-\ufdef]|: )++)(?:\n++|\Z)")


def plain_headings(text: str) -> str | None:
    """As HTML, if the note has nothing else that could not be passed over. A third of all notes are such."""
    markup, at = "", 0
    while heading := _PLAIN_HEADING.match(text, at):
        markup += f"<h{len(heading[1])}>{heading[2].strip()}</h{len(heading[1])}>"
        at = heading.end()
        if rest := _PASSED_OVER.match(text, at):
            markup, at = markup + _STAND_IN, rest.end()
    return markup if at == len(text) else None


def pass_over(state: StateBlock, line: int, end: int, _silent: bool) -> bool:
    """Leaves one empty paragraph in their place."""
    # HTML may be attributes for the next block, which must then be the real one.
    if state.level or not state.tokens or state.tokens[-1].type == "html_block":
        return False
    start = state.bMarks[line]
    if not (match := _PASSED_OVER.match(state.src, start)):
        return False
    state.line = min(end, line + state.src.count("\n", start, match.end() - 1) + 1)
    state.push("html_block", "", 0).content = _STAND_IN
    return True
