"""LaTeX source as tokens, and tokens as a tree of groups, environments and formulas."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import dedent
from typing import Literal, NamedTuple, TypeVar, cast

Kind = Literal[
    "command", "text", "sign", "space", "par", "parameter", "code", "listing", "begin", "end",
    "leave", "rest", "eof",
]  # fmt: skip
"""The last three steer the expansion: a group ends, the body is yet to be read, a file ends."""
UNEXPANDED = -1
"""The depth of a token that keeps its built-in meaning, whatever the author has defined since."""


class Token(NamedTuple):
    kind: Kind
    text: str
    file: Path
    line: int
    depth: int = 0
    """How many macros were expanded to arrive at it."""

    def is_sign(self, sign: str) -> bool:
        return self.kind == "sign" and self.text == sign


@dataclass(eq=False)
class Group:
    """Braces, whose name is "{"; a formula, "$" or "$$"; or an environment."""

    name: str
    items: list[Token | Group] = field(default_factory=list)


Item = Token | Group
_Item = TypeVar("_Item", bound=Item)

LISTINGS = {"verbatim", "Verbatim", "BVerbatim", "lstlisting", "minted", "semiverbatim", "alltt", "code"}
LISTINGS |= {"spverbatim", "boxedverbatim", "Sinput", "Soutput", "LVerbatim", "tcblisting"}
HIDDEN = {"comment", "filecontents", "luacode", "pycode", "asy"}
_NEW_LISTING = re.compile(
    r"\\(lstnewenvironment|DefineVerbatimEnvironment|newtcblisting|newminted(?:\[(\w+)\])?)\s*\{(\w+)\}"
)
_LISTING_OPTIONS = re.compile(
    r"(?:<[^>\n]*>)?(?:\s*\[(?:[^\]]|\](?=[^\n]*\][ \t]*\n))*\])?(?:\{([^{}\n]*)\})*[ \t]*\n"
)
_TOKEN = re.compile(
    r"""(?P<text>[^\\{}$&\#^_~%\[\]<>*!@|"\s]+)
      | (?P<par>[ \t]*\n\s*\n[ \t]*)
      | (?P<space>\s+)
      | (?P<comment>%[^\n]*(?:\n[ \t]*(?![ \t]*\n))?)
      | \\(?:verb\*?|lstinline(?:\[[^\]\n]*\])?|mintinline\{\w+\})
            (?:\{(?P<braced>[^}\n]*)\}|(?P<fence>[^a-zA-Z\s}])(?P<fenced>[^\n]*?)(?P=fence))
      | \\(?P<link>url|href|nolinkurl)\s*\{(?P<address>(?!\#\d|\\)[^{}\n]*)\}
      | \\begin\s*\{(?P<environment>[\w*-]+)\}
      | \\end\s*\{(?P<ended>[\w*-]+)\}
      | \\(?P<command>[a-zA-Z]+(?:@[a-zA-Z@]+)?|@[a-zA-Z@]+)(?:[ \t]*\n(?![ \t]*\n))?[ \t]*
      | \\(?P<symbol>.)
      | (?P<parameter>\#+[1-9])
      | (?P<sign>.)""",
    re.VERBOSE | re.DOTALL,
)
_HASHED_CODE = re.compile(r"#([^#\n]+)#")
_DEFINING = re.compile(r"\\([egx]?def|(re)?new(command|environment)|providecommand)\b")


def tokenise(text: str, file: Path, listings: dict[str, bool], line: int = 1) -> list[Token]:
    """`listings` tells for each verbatim environment whether it is shown, and learns new ones.

    What follows \\begin{document} is left as one token, as the preamble may yet declare such environments.
    """
    for kind, named, name in _NEW_LISTING.findall(text):
        listings[named or (f"{name}code" if kind == "newminted" else name)] = True
    # A bare # is an error to TeX, so #x# can only be a short form of \verb that the author has set up.
    hashed = bool(re.search(r"(?<![\\#])#[a-zA-Z][^#\s]*#", text))
    tokens: list[Token] = []
    at = 0

    def add(kind: Kind, value: str) -> None:
        tokens.append(Token(kind, value, file, line))

    while match := _TOKEN.match(text, at):
        end, group = match.end(), match.lastgroup
        if hashed and text[at] == "#" and (code := _HASHED_CODE.match(text, at)) and not _defines(text, at):
            add("code", code[1])
            end = code.end()
        elif group in ("text", "par", "space", "parameter", "sign", "command"):
            add(group, match[group])  # type: ignore[arg-type]
        elif group == "symbol":
            add("command", " " if match[group].isspace() else match[group])
        elif group in ("braced", "fenced"):
            add("code", match[group])
        elif group == "address":
            add("command", match["link"])
            add("code", re.sub(r"\\([#%&_~])", r"\1", match[group]))
        elif group == "ended":
            add("end", match[group])
        elif group == "environment":
            name = match[group]
            closing = text.find(f"\\end{{{name}}}", end) if name.rstrip("*") in listings else -1
            if closing >= 0:
                if listings[name.rstrip("*")]:
                    add("listing", _listing(name, text[end:closing]))
                    if name not in ("verbatim", "alltt") and (head := _LISTING_OPTIONS.match(text, end)):
                        tokens += listing_label(head[0], tokens[-1])
                end = closing + len(name) + len("\\end{}")
            else:
                add("begin", name)
                if name == "document":
                    add("rest", text[end:])
                    break
        line += text.count("\n", at, end)
        at = end
    return tokens


def listing_label(options: str, at: Token) -> list[Token]:
    """What stands for label=NAME among the options of a listing."""
    named = re.search(r"\blabel\s*=\s*\{?([^,}\]]+)", options)
    parts: list[tuple[Kind, str]] = [("command", "listinglabel"), ("code", named[1])] if named else []
    return [at._replace(kind=kind, text=text) for kind, text in parts]


def _listing(environment: str, text: str) -> str:
    """The code's language on a line of its own, and then the code."""
    # These take no options, so their code may begin with a bracket.
    head = _LISTING_OPTIONS.match(text if environment not in ("verbatim", "alltt") else text[:1])
    stated = re.search(r"language\s*=\s*\{?([\w+#]+)", head[0]) if head else None
    language = stated[1] if stated else head[1] if head and environment == "minted" else ""
    code = dedent(text[head.end() if head else 0 :]).rstrip()
    if environment in ("alltt", "semiverbatim"):
        # Commands keep their meaning in these.
        code = re.sub(r"\\([{}\\])|\\[a-zA-Z]+(?:<[^>]*>)?|[{}]", lambda found: found[1] or "", code)
    return f"{language or ''}\n{code}"


def _defines(text: str, at: int) -> bool:
    """Whether a # before a digit is a macro's parameter."""
    paragraph = text[max(text.rfind("\n\n", 0, at), at - 500, 0) : at]
    return text[at + 1].isdigit() and bool(_DEFINING.search(paragraph))


def to_tree(tokens: Iterable[Token]) -> list[Item]:
    """Tolerates what is unbalanced: a closer ends all that was opened since its opener."""
    stack = [Group("")]

    def begin(name: str) -> None:
        stack.append(Group(name))
        stack[-2].items.append(stack[-1])

    def end(name: str) -> None:
        for index in range(len(stack) - 1, 0, -1):
            if stack[index].name == name:
                del stack[index:]
                return

    half_closed = False
    for token in tokens:
        top = stack[-1]
        if token.is_sign("$"):
            if half_closed:
                end("$$")
            elif top.name == "$" and not top.items:
                top.name = "$$"
            elif top.name != "$$":
                (end if top.name == "$" else begin)("$")
            half_closed = top.name == "$$" and bool(top.items) and not half_closed
            continue
        half_closed = False
        if token.kind == "begin" or token.is_sign("{"):
            begin(token.text)
        elif token.kind == "end" or token.is_sign("}"):
            end("{" if token.kind == "sign" else token.text)
        elif token.kind == "command" and token.text in "([":
            begin("$" if token.text == "(" else "$$")
        elif token.kind == "command" and token.text in ")]":
            end("$" if token.text == ")" else "$$")
        else:
            # No formula spans paragraphs, so a stray $ does not swallow the rest of the book.
            if token.kind == "par" and top.name in ("$", "$$"):
                stack.pop()
            stack[-1].items.append(token)
    return stack[0].items


def source_of(items: Iterable[Item]) -> str:
    """The items as LaTeX again."""
    parts = []
    for item in items:
        if isinstance(item, Group):
            inner = source_of(item.items)
            braced = f"{{{inner}}}" if item.name == "{" else f"{item.name}{inner}{item.name}"
            parts.append(
                braced if item.name[:1] in "{$" else f"\\begin{{{item.name}}}{inner}\\end{{{item.name}}}"
            )
        elif item.kind in ("begin", "end"):
            parts.append(f"\\{item.kind}{{{item.text}}}")
        elif item.kind == "command":
            parts.append(f"\\{item.text} " if item.text.isalpha() else f"\\{item.text}")
        else:
            parts.append(" " if item.kind in ("space", "par") else item.text)
    return "".join(parts)


def option(items: Sequence[_Item], *keys: str) -> list[_Item]:
    """The value of one of these keys in a list such as "colback=red, title={A, B}"."""
    pairs: list[list[_Item | Token]] = [[]]
    depth = 0
    for item in items:
        if isinstance(item, Token) and item.kind == "text" and depth == 0:
            for index, piece in enumerate(item.text.split(",")):
                pairs += [[]] * bool(index)
                pairs[-1] += [item._replace(text=part) for part in piece.partition("=") if part]
        else:
            depth += isinstance(item, Token) and item.is_sign("{") - item.is_sign("}")
            pairs[-1].append(item)
    for pair in pairs:
        sign = next((at for at, item in enumerate(pair) if source_of([item]) == "="), 0)
        if source_of(pair[:sign]).strip() in keys:
            return cast("list[_Item]", pair[sign + 1 :])
    return []


class Cursor:
    """Takes a command's arguments from the items after it."""

    def __init__(self, items: list[Item]) -> None:
        self._ahead = items[::-1]

    def __bool__(self) -> bool:
        return bool(self._ahead)

    def next(self) -> Item:
        return self._ahead.pop()

    def rest(self) -> list[Item]:
        items, self._ahead = self._ahead[::-1], []
        return items

    def _peek(self) -> tuple[int, Item | None]:
        for index in range(len(self._ahead) - 1, -1, -1):
            item = self._ahead[index]
            if isinstance(item, Group) or item.kind != "space":
                return index, item
        return 0, None

    def star(self) -> bool:
        index, item = self._peek()
        if starred := isinstance(item, Token) and item.is_sign("*"):
            del self._ahead[index:]
        return starred

    def optional(self, opener: str = "[", closer: str = "]") -> list[Item] | None:
        start, item = self._peek()
        if isinstance(item, Token) and item.is_sign(opener):
            for index in range(start - 1, max(start - 400, -1), -1):
                item = self._ahead[index]
                if isinstance(item, Token) and item.is_sign(closer):
                    inside = self._ahead[index + 1 : start][::-1]
                    del self._ahead[index:]
                    return inside
        return None

    def options(self) -> list[Item] | None:
        """Passes over beamer's overlays and all optional arguments, and returns the first of those."""
        first = None
        while True:
            overlay, option = self.optional("<", ">"), self.optional()
            if overlay is None and option is None:
                return first
            first = option if first is None else first

    def braced(self, *, adjacent: bool = False) -> list[Item] | None:
        index, item = self._peek()
        if isinstance(item, Group) and item.name == "{" and not (adjacent and index < len(self._ahead) - 1):
            del self._ahead[index:]
            return item.items
        return None

    def argument(self) -> list[Item]:
        index, item = self._peek()
        if item is None or (isinstance(item, Token) and item.kind == "par"):
            return []
        del self._ahead[index:]
        if isinstance(item, Group):
            return item.items if item.name == "{" else [item]
        if item.kind == "text" and len(item.text) > 1:
            self._ahead.append(item._replace(text=item.text[1:]))
            return [item._replace(text=item.text[0])]
        return [item]

    def delimited(self) -> list[Item]:
        """The argument of \\verb where a macro of the author's calls it: in braces, or between two signs."""
        _, item = self._peek()
        if isinstance(item, Token) and item.kind == "sign":
            return self.optional(item.text, item.text) or []
        return self.braced() or []

    def skip_position(self) -> None:
        """The "(2cm,3cm)" of a block that is placed by hand."""
        self.optional()
        index, item = self._peek()
        if isinstance(item, Token) and item.text.startswith("("):
            for end in range(index, max(index - 12, -1), -1):
                if source_of([self._ahead[end]]).endswith(")"):
                    del self._ahead[end:]
                    return

    def skip_length(self) -> None:
        """The "=2pt" after a register, or the "1em" after \\vskip."""
        index, item = self._peek()
        if isinstance(item, Token) and re.fullmatch(r"=?-?[\d.]+(pt|em|ex|mm|cm|in)|=-?[\d.]*", item.text):
            del self._ahead[index:]
