"""Split CTM into tokens."""

import re
from collections.abc import Iterator

from topicmaps.formats.tokens import UNCLOSED, Token
from topicmaps.formats.xml_text import NAME_PART, NAME_START

_REST = rf"(?:\.*+[{NAME_PART}]++)*+"
_NAME = rf"[{NAME_START}]{_REST}"
_DATE = r"-?(?!0000)(?:[1-9][0-9]{4,}+|[0-9]{4})-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"
_ZONE = r"(?:Z|[+-][0-9]{2}:[0-9]{2})?"
_TOKEN = re.compile(
    rf"""(?:\s++|\#(?!\()[^\n]*+)*+
    (?: (?P<iri>[A-Za-z][A-Za-z0-9+.-]{{0,40}}+://(?:[;.,:]*+[^\s;.,:()\[\]<>"]++)++)
      | (?P<name>{_NAME})(?P<qname>:(?:[0-9]|[{NAME_START}]){_REST})?
      | (?P<wrapped><[^<>"\n]*+>)
      | (?P<triple>"{{3}}(?:[^"\\]++|\\.|"(?!""))*+"{{3}})
      | (?P<string>"(?!"")(?:[^"\\]++|\\.)*+")
      | (?P<datetime>{_DATE}T[0-9]{{2}}:[0-9]{{2}}:[0-9]{{2}}(?:\.[0-9]++)?{_ZONE})
      | (?P<date>{_DATE}{_ZONE})
      | (?P<decimal>[+-]?[0-9]*+\.[0-9]++)
      | (?P<integer>[+-]?[0-9]++)
      | (?P<variable>\${_NAME})
      | (?P<wildcard>\?(?:{_NAME})?)
      | (?P<directive>%[a-z]++)
      | (?P<comment>\#\()
      | (?P<unclosed>["<])
      | (?P<mark>\^\^|.)
      | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_MARK = re.compile(r"#\(|\)#")
_KEYWORDS = ("def", "end", "isa", "ako")


def scan(text: str) -> Iterator[Token]:
    line, counted, position = 1, 0, 0
    while (found := _TOKEN.match(text, position)) and (kind := found.lastgroup):
        start, position = found.start("name" if kind == "qname" else kind), found.end()
        line += text.count("\n", counted, start)
        counted = start
        token = text[start:position]
        if kind == "comment":
            position = _comment_end(text, start)
            if position:
                continue
            kind = UNCLOSED
        yield token if kind == "mark" or token in _KEYWORDS else kind, token, line
        if kind == UNCLOSED:
            return


def _comment_end(text: str, start: int) -> int:
    """Comments nest. 0 if this one never ends."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "#(" else -1
        if depth == 0:
            return mark.end()
    return 0
