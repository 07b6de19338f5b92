"""The author's macros and environments.

One that redefines what gives a document its structure is ignored. One that needs TeX's internals is not
expanded, unless it decides whether its text is shown; but an argument that it never uses is dropped.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from topicmaps.courses.readers.latex.commands import PROTECTED, PROTECTED_ENVIRONMENTS
from topicmaps.courses.readers.latex.expansion.scopes import Scopes
from topicmaps.courses.readers.latex.expansion.stream import Commands, Stream, each, in_braces
from topicmaps.courses.readers.latex.tokens import UNEXPANDED, Token, source_of

NO_VALUE = "NoValue"
_DEEPEST_MACRO = 30
_MOST_EXPANDED_TOKENS = 2_500_000
_INTERNALS = ("futurelet", "catcode", "afterassignment")
_DECIDING = re.compile(
    r"@gobble|@firstofone|@(first|second)oftwo|comment|setbox|lrbox|if(toggle|bool|thenelse|defined)"
    r"|@if(star|nextchar|undefined|(class|package)with)"
)
_VERBATIM = re.compile(r"VerbatimEnvironment|verbatimwrite|\bverbatim\b")
_SPECIFICATION = re.compile(r"([OGtdrD<>]*)\s*\{([^{}]*)\}|([dr]<>|[^\s+!])")


class Parameter(NamedTuple):
    kind: str = "m"
    """As in xparse: mandatory, optional, star, group, up to a delimiter, body; or "<" for an overlay."""
    tokens: tuple[Token, ...] = ()
    """The default, or the delimiter."""


@dataclass
class Macro:
    body: list[Token]
    parameters: list[Parameter] = field(default_factory=list)


class Macros:
    def __init__(self, stream: Stream, scopes: Scopes) -> None:
        self.known: dict[str, Macro] = {}
        """An environment is the two macros "begin NAME" and "end NAME"."""
        self.flags = {"iftrue": True, "iffalse": False, "ifmmode": False}
        self.hidden: dict[str, str] = {}
        """For each environment that a switch hides, the flag that shows it."""
        self._stream, self._scopes = stream, scopes
        self._expanded_tokens = 0

    def commands(self) -> Commands:
        def xparse(kind: str) -> str:
            return " ".join(f"{verb}Document{kind}" for verb in ("New", "Renew", "Provide", "Declare"))

        return {
            **each("newcommand renewcommand providecommand DeclareRobustCommand", self._new_command),
            **each("newrobustcmd renewrobustcmd", self._new_command),
            **each("def gdef edef xdef", self._def),
            **each(xparse("Command"), self._document_command),
            **each(xparse("Environment"), self._document_command),
            **each("newenvironment renewenvironment provideenvironment", self._new_environment),
            **each("NewEnviron RenewEnviron", self._new_environ),
            "let": self._let,
            "global": self._global,
            "csname": self._csname,
            **each("@ifstar @ifnextchar", self._look_ahead),
        }

    def define(self, name: str, body: list[Token], parameters: list[Parameter], place: Token) -> None:
        if name in PROTECTED:
            return
        if not self._can_expand(body) or any(each[:2] == ("command", name) for each in body):
            body = _reduced(place._replace(kind="command", text=name), body, parameters)
        self._scopes.assign(self.known, name, Macro(body, parameters))

    def call(self, call: Token, name: str) -> None:
        macro = self.known[name]
        if call.depth > _DEEPEST_MACRO or self._expanded_tokens > _MOST_EXPANDED_TOKENS:
            # Its arguments may be what it would have hidden.
            self.known[name] = Macro([], macro.parameters)
            self._stream.warn(f"The macro \\{call.text} expands without end, and is ignored.", call)
            macro = self.known[name]
        arguments = self._arguments(call, macro.parameters)
        tokens: list[Token] = []
        for token in macro.body:
            if token.kind == "parameter" and len(token.text) == 2:
                tokens += arguments[int(token.text[1]) - 1] if int(token.text[1]) <= len(arguments) else []
            else:
                text = token.text[1:] if token.kind == "parameter" else token.text
                if token.kind == "code":
                    text = _filled(text, arguments)
                depth = UNEXPANDED if token.depth == UNEXPANDED else call.depth + 1
                tokens.append(Token(token.kind, text, call.file, call.line, depth))
        self._expanded_tokens += len(tokens) + 1
        self._stream.push(tokens)

    def text(self, tokens: list[Token], depth: int = 4) -> str:
        """A name or a value, with the macros in it replaced that take no arguments."""
        parts = []
        for token in tokens:
            macro = self.known.get(token.text) if token.kind == "command" and depth else None
            simple = macro and not macro.parameters and len(macro.body) < 30
            parts.append(self.text(macro.body, depth - 1) if macro and simple else source_of([token]))
        return "".join(parts).strip()

    def _arguments(self, call: Token, parameters: list[Parameter]) -> list[list[Token]]:
        stream, arguments = self._stream, []
        # The overlay is the last parameter, but may be given first.
        overlay = stream.overlay() if Parameter("<") in parameters else []
        for kind, tokens in parameters:
            given: list[Token] | None
            if kind == "m":
                given = stream.argument()
            elif kind in "og":
                given = stream.optional() if kind == "o" else stream.braced()
            elif kind == "s":
                given = [call._replace(kind="command", text=f"Boolean{stream.star()}")]
            elif kind == "u":
                given = stream.until(lambda token, end=tokens[0]: token[:2] == end[:2]) or []  # type: ignore[misc]
            else:
                given = overlay or stream.overlay() if kind == "<" else stream.environment(call.text)
            arguments.append(list(tokens) if given is None else given)
        return arguments

    def _can_expand(self, body: list[Token]) -> bool:
        names = [token.text for token in body if token.kind in ("command", "begin")]
        if not any("@" in name[:-1] or name in _INTERNALS for name in names):
            return True
        return any(
            _DECIDING.fullmatch(name) or name in self.flags or self._sets_flag(name) or name in self.hidden
            for name in names
        )

    def _sets_flag(self, name: str) -> bool:
        return f"if{name.removesuffix('true').removesuffix('false')}" in self.flags

    def _defined_name(self) -> str:
        self._stream.star()
        return self._stream.command_name()

    def signature(self) -> tuple[str, list[Parameter]]:
        stream = self._stream
        overlaid = bool(stream.overlay())
        name = self._defined_name()
        count, default = source_of(stream.optional() or []).strip(), stream.optional()
        first = Parameter() if default is None else Parameter("o", tuple(default))
        parameters = [first, *[Parameter()] * 8][: int(count)] if re.fullmatch("[0-9]", count) else []
        return name, parameters + [Parameter("<")] * overlaid

    def _new_command(self, token: Token) -> None:
        (name, parameters), body = self.signature(), self._stream.argument()
        if token.text != "providecommand" or name not in self.known:
            self.define(name, body, parameters, token)

    def _def(self, token: Token) -> None:
        name, stream = self._stream.command_name(), self._stream
        pattern = []
        while not stream.next_is("{") and (following := stream.peek()) and following.kind != "par":
            pattern.append(stream.ahead.pop())
        body = stream.argument()
        self._scopes.is_global |= token.text in ("gdef", "xdef")
        shape = "".join("#" if each.kind == "parameter" else each.kind[0] for each in pattern)
        if source_of(pattern[:3]) == "[#1]" and shape.count("#") == len(pattern) - 2:
            self.define(name, body, [Parameter("o"), *[Parameter()] * (len(pattern) - 3)], token)
        elif re.fullmatch("(#c?)*", shape):
            parameters = [
                Parameter("u", (pattern[at.end() - 1],)) if len(at[0]) > 1 else Parameter()
                for at in re.finditer("#c?", shape)
            ]
            self.define(name, body, parameters, token)
        self._scopes.is_global = False

    def _document_command(self, token: Token) -> None:
        stream = self._stream
        name, specification = stream.command_name(), stream.name()
        bodies = [stream.argument() for _ in range(1 if token.text.endswith("Command") else 2)]
        parameters = []
        for given, default, letter in _SPECIFICATION.findall(specification):
            kind = "<" if "<>" in given + letter else (given or letter).lower()
            absent = default if given else f"\\{NO_VALUE}" * (kind in "og")
            parameters.append(Parameter(kind, tuple(stream.tokenise(absent, token.file))))
        if all(len(each.kind) == 1 and each.kind in "mogsb<" for each in parameters):
            if len(bodies) == 1:
                self.define(name, bodies[0], parameters, token)
            else:
                # Here the closing code may use the arguments too.
                whole = any(each.kind == "b" for each in parameters)
                closing = [each for each in bodies[1] if each.kind != "parameter"]
                self._environment(
                    name, bodies[0] + bodies[1] * whole, closing * (not whole), parameters, token
                )

    def _new_environment(self, token: Token) -> None:
        name, parameters = self.signature()
        self._environment(name, self._stream.argument(), self._stream.argument(), parameters, token)

    def _new_environ(self, token: Token) -> None:
        name, parameters = self.signature()
        body = [
            each._replace(kind="parameter", text=f"#{len(parameters) + 1}")
            if each[:2] == ("command", "BODY")
            else each
            for each in self._stream.argument()
        ]
        self._stream.optional()
        self._environment(name, body, [], [*parameters, Parameter("b")], token)

    def _environment(
        self, name: str, opening: list[Token], closing: list[Token], parameters: list[Parameter], place: Token
    ) -> None:
        if name in PROTECTED_ENVIRONMENTS:
            return
        commands = " ".join(token.text for token in opening + closing if token.kind in ("command", "begin"))
        if self._stream.listings.get(name) is False:
            del self._stream.listings[name]
        if _VERBATIM.search(commands):
            # What is written to a file and never read back is not shown.
            is_written = re.search("VerbatimOut|verbatimwrite", commands)
            self._stream.listings[name] = not is_written or "input" in commands.lower()
        if not self._can_expand(opening + closing):
            opening = _reduced(place._replace(kind="begin", text=name), opening, parameters)
            closing = [place._replace(kind="end", text=name, depth=UNEXPANDED)]
        self.hidden.pop(name, None)
        self._scopes.assign(self.known, f"begin {name}", Macro(opening, parameters))
        self._scopes.assign(self.known, f"end {name}", Macro(closing))

    def _let(self, token: Token) -> None:
        name = self._stream.command_name()
        self._stream.match("=")
        meaning = self._stream.argument()
        other = source_of(meaning).strip("\\ ")
        if other in self.flags and name.startswith("if"):
            self._scopes.assign(self.flags, name, self.flags[other])
        elif other in ("undefined", "@undefined"):
            self.known.pop(name, None)
        elif name not in PROTECTED:
            # The copy keeps the meaning that the command has now.
            macro = self.known.get(other) or Macro([each._replace(depth=UNEXPANDED) for each in meaning])
            self._scopes.assign(self.known, name, macro)
            if other == "comment":
                self.hidden[name] = "iffalse"

    def _global(self, _token: Token) -> None:
        following = self._stream.peek()
        name = following.text if following else ""
        self._scopes.is_global = bool(re.search("def$|let$|true$|false$|^set(bool|toggle)", name))

    def _look_ahead(self, token: Token) -> None:
        stream = self._stream
        sign = stream.name() if token.text == "@ifnextchar" else ""
        then, otherwise = stream.argument(), stream.argument()
        stream.push(then if (stream.next_is(sign) if sign else stream.star()) else otherwise)

    def _csname(self, token: Token) -> None:
        name = self._stream.until(lambda each: each[:2] == ("command", "endcsname"))
        self._stream.push([token._replace(text=self.text(name or []) or "relax")])


def _filled(code: str, arguments: list[list[Token]]) -> str:
    """Inline code in a macro's body, such as \\lstinline!#1!, was read as one token."""
    for number, argument in enumerate(arguments, 1):
        code = code.replace(f"#{number}", re.sub(r"\\([_#%&${}])", r"\1", source_of(argument)).strip())
    return code


def _reduced(head: Token, body: list[Token], parameters: list[Parameter]) -> list[Token]:
    """What stands for a macro that cannot be expanded: itself, with the arguments that it uses."""
    used = re.findall("#[1-9]", " ".join(token.text for token in body))
    tokens = [head._replace(depth=UNEXPANDED)]
    for number, parameter in enumerate(parameters, 1):
        if f"#{number}" in used and parameter.kind in "mgub":
            tokens += in_braces([head._replace(kind="parameter", text=f"#{number}")], head)
    return tokens
