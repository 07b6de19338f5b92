"""The macros that an author defines for formulas, as MathJax and KaTeX would expand them."""

import re

_MOST_EXPANSIONS = 500
_LONGEST_CHARS = 20_000
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|(?P<operator>DeclareMathOperator)|g?def)\*?\s*"
    r"(?:\{\s*\\(?P<braced>[A-Za-z]+|\d)\s*\}|\\(?P<bare>[A-Za-z]+|\d))\s*"
    r"(?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]\n]*)\]\s*)?|(?P<parameters>(?:#\d)+))?(?=[{\\])"
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.S)
_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\.|.)", re.S)
_BRACE = re.compile(r"\\.|[{}]", re.S)
_OPTIONAL = re.compile(r"\s*\[([^\]]*)\]")


class Macros:
    def __init__(self, preamble: str = "") -> None:
        self._known: dict[str, tuple[str, int, str | None]] = {}
        self.learn(preamble)

    def copy(self) -> "Macros":
        other = Macros()
        other._known = dict(self._known)
        return other

    def define(self, name: str, body: str, default: str | None = None, count: int = 0) -> None:
        count = count or max(map(int, re.findall(r"#(\d)", body)), default=0)
        self._known[name.lstrip("\\")] = body, count, default

    def learn(self, text: str) -> str:
        """Notes the definitions in a text, and returns it without them, every line in its place."""
        kept, at = [], 0
        while match := _DEFINITION.search(text, at):
            body, end = _argument(text, match.end())
            if not body and text[end - 1 : end] == "{":
                break
            body = rf"\operatorname{{{body}}}" if match["operator"] else body
            count = int(match["count"] or len(match["parameters"] or "") // 2)
            self.define(match["braced"] or match["bare"], body, match["default"], count)
            kept += [text[at : match.start()], "\n" * text.count("\n", match.start(), end)]
            at = end
        return "".join([*kept, text[at:]])

    def expand(self, tex: str) -> str:
        """A formula without definitions or uses of macros. One that never ends is left as it is."""
        written = tex = self.learn(tex)
        at, budget = 0, _MOST_EXPANSIONS
        while self._known and (match := _COMMAND.search(tex, at)):
            at = match.end()
            if match[1] not in self._known:
                continue
            if (budget := budget - 1) < 0 or len(tex) > _LONGEST_CHARS:
                return written
            body, count, default = self._known[match[1]]
            arguments = []
            if default is not None:
                optional = _OPTIONAL.match(tex, at)
                arguments.append(optional[1] if optional else default)
                at = optional.end() if optional else at
            while len(arguments) < count:
                argument, at = _argument(tex, at)
                arguments.append(argument)
            for number, argument in enumerate(arguments, 1):
                body = body[:_LONGEST_CHARS].replace(f"#{number}", f" {argument} ")
            script = tex[: match.start()].rstrip().endswith(("^", "_"))
            body = f"{{{body}}}" if script else f" {body} "
            tex, at = tex[: match.start()] + body + tex[at:], match.start()
        return tex


def _argument(text: str, at: int) -> tuple[str, int]:
    """The group or the single token at a place, and where it ends."""
    token = _TOKEN.match(text, at)
    if not token or token[1] != "{":
        return (token[1], token.end()) if token else ("", at)
    depth = 1
    for brace in _BRACE.finditer(text, token.end(), token.end() + _LONGEST_CHARS):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if not depth:
            return text[token.end() : brace.start()], brace.end()
    return "", token.end()
