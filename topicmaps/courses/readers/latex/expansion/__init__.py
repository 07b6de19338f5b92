"""Follows includes and conditionals, expands macros and drops what is hidden. TeX is never run."""

import re
from pathlib import Path
from typing import NamedTuple

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.latex.commands import LANGUAGES
from topicmaps.courses.readers.latex.expansion.conditionals import Conditionals
from topicmaps.courses.readers.latex.expansion.files import Files, named_in
from topicmaps.courses.readers.latex.expansion.hiding import Hiding
from topicmaps.courses.readers.latex.expansion.macros import Macro, Macros
from topicmaps.courses.readers.latex.expansion.packages import KERNEL
from topicmaps.courses.readers.latex.expansion.scopes import Scopes
from topicmaps.courses.readers.latex.expansion.stream import Commands, Stream, each, in_braces
from topicmaps.courses.readers.latex.tokens import UNEXPANDED, Token, option, source_of

_GERMAN = dict(zip("aouAOUs`'=-", [*"äöüÄÖÜß„“-", ""], strict=True))


class Theorem(NamedTuple):
    title: list[Token]
    counter: str
    nested: bool
    """Its counter starts again in each chapter."""


class Expander:
    def __init__(self, main: Path, folder: Folder) -> None:
        self.theorems: dict[str, Theorem] = {}
        self.language = ""
        self._main = main
        self._stream = stream = Stream(main, folder)
        self._scopes = scopes = Scopes()
        self._macros = macros = Macros(stream, scopes)
        self._files = Files(main, folder, stream, scopes, macros)
        self._conditionals = Conditionals(stream, scopes, macros, self._has)
        self._hiding = Hiding(stream, scopes, macros, self._files.options, _has_handout(main))
        self.hidden_frames = self._hiding.hidden_frames
        self._german = False
        self._commands: Commands = {
            **macros.commands(),
            **self._files.commands(),
            **self._conditionals.commands(),
            **self._hiding.commands(),
            **each("begin end", self._named_late),
            **each("bgroup begingroup", lambda _: scopes.enter("{")),
            **each("egroup endgroup", lambda _: scopes.leave("{")),
            **each("newtheorem declaretheorem", self._new_theorem),
            **each("newtcolorbox renewtcolorbox", self._new_box),
            **each("setmainlanguage setdefaultlanguage", self._set_language),
            **each("arabic number the", self._number),
            "expandafter": self._expand_after,
            "DefineFromOption": self._define_from_option,
        }

    def expand(self) -> list[Token]:
        stream, scopes, macros = self._stream, self._scopes, self._macros
        macros.known["jobname"] = Macro([Token("text", self._main.stem, self._main, 0)])
        self._files.open(self._main)
        stream.push(stream.tokenise(KERNEL, self._main))
        ahead = stream.ahead
        while ahead:
            token = ahead.pop()
            kind = token.kind
            if kind in ("text", "space"):
                scopes.output.append(token)
            elif kind == "command":
                self._obey(token)
            elif kind == "sign":
                self._sign(token)
            elif kind in ("begin", "end"):
                self._environment(token)
            elif kind == "leave":
                scopes.leave(token.text)
            elif kind == "eof":
                self._files.close()
            elif kind == "rest":
                stream.push(stream.tokenise(token.text, token.file, token.line))
            else:
                scopes.output.append(token)
        for opener in (left.opener for left in scopes.open_diversions if left.opener.kind == "begin"):
            stream.warn(f"This hides the rest of the document. Add \\end{{{opener.text}}}.", opener)
        return scopes.document

    def hidden_names(self, *commands: str) -> list[tuple[str, Token]]:
        """The labels or files that these commands name in what is hidden."""
        return [found for tokens in self._scopes.diverted for found in named_in(tokens, commands)]

    def places(self, token: Token) -> list[Path]:
        return self._files.places(token)

    def _obey(self, token: Token) -> None:
        name = token.text
        if self._scopes.open_diversions:
            self._scopes.meet(name)
        if name in self._macros.known and token.depth != UNEXPANDED:
            self._macros.call(token, name)
        elif name in self._commands:
            self._commands[name](token)
        elif self._hiding.seems_hidden(token):
            self._scopes.diverted.append(self._stream.argument())
        elif name.startswith("the") and (value := self._conditionals.counter(name[3:])) is not None:
            self._scopes.output.append(token._replace(kind="text", text=str(value)))
        elif not self._conditionals.obey(token):
            self._scopes.output.append(token)

    def _sign(self, token: Token) -> None:
        ahead = self._stream.ahead
        if token.text == '"' and self._german and ahead and ahead[-1].text[:1] in _GERMAN:
            following = ahead.pop()
            token = following._replace(text=_GERMAN[following.text[0]] + following.text[1:])
        elif token.text == "{":
            self._scopes.enter("{")
        self._scopes.output.append(token)
        if token.is_sign("}"):
            self._scopes.leave("{")

    def _named_late(self, token: Token) -> None:
        name = self._macros.text(self._stream.argument())
        self._environment(token._replace(kind="begin" if token.text == "begin" else "end", text=name))

    def _environment(self, token: Token) -> None:
        name, known = token.text, self._macros.known
        if name == "document":
            return self._begin_document(token) if token.kind == "begin" else self._files.end_document()
        if self._hiding.passes_over(token):
            return None
        if token.kind == "end":
            self._stream.push([token._replace(kind="leave")])
        else:
            self._scopes.enter(name)
            if token.depth != UNEXPANDED:
                self._hiding.begin(token)
        macro = f"{token.kind} {name}"
        if macro not in known and f"end{name}" in known:
            macro = name if token.kind == "begin" else f"end{name}"
        if macro in known and token.depth != UNEXPANDED:
            self._macros.call(token, macro)
        elif name != "lrbox":
            self._scopes.output.append(token)
        return None

    def _begin_document(self, token: Token) -> None:
        if not self._files.begins_document():
            return
        self._stream.in_body = True
        options = self._files.options
        stated = [each.removeprefix("main=") for each in options.get("babel", []) if "main=" in each]
        listed = [
            each for each in (*options.get("", []), *options.get("babel", []), *stated) if each in LANGUAGES
        ]
        packaged = [LANGUAGES[name] for name in options if name in LANGUAGES]
        self.language = self.language or (LANGUAGES[listed[-1]] if listed else next(iter(packaged), ""))
        self._german = "de" in (self.language, *packaged, *(LANGUAGES[each] for each in listed))
        self._scopes.output.append(token)
        if "ignorenonframetext" in options.get("", []) and self._hiding.mode() != "article":
            self._scopes.output.append(token._replace(kind="command", text="OnlyFrames"))

    def _has(self, kind: str, name: str) -> bool:
        options = self._files.options
        if kind == "file":
            return self._files.exists(name)
        if kind == "language":
            return LANGUAGES.get(name) == (self.language or "en")
        given = {option for each in options.values() for option in each}
        return name in options if kind == "package" else not given.isdisjoint(re.split(r"\s*,\s*", name))

    def _set_language(self, _token: Token) -> None:
        self._stream.optional()
        self.language = LANGUAGES.get(self._stream.name(), "")

    def _number(self, token: Token) -> None:
        if token.text == "arabic":
            value = self._conditionals.counter(self._stream.name())
            self._stream.push([] if value is None else [token._replace(kind="text", text=str(value))])

    def _expand_after(self, _token: Token) -> None:
        first, second = self._stream.token(), self._stream.peek()
        name = second.text if second and second.kind == "command" else ""
        if name in self._macros.known or name in ("csname", "else", "fi", "expandafter"):
            self._obey(self._stream.ahead.pop())
        self._stream.push([first] if first else [])

    def _new_theorem(self, token: Token) -> None:
        stream = self._stream
        if token.text == "newtheorem":
            starred, name, shared = stream.star(), stream.name(), source_of(stream.optional() or [])
            title, within = stream.argument(), bool(stream.optional())
        else:
            before, name, after = stream.optional(), stream.name(), stream.optional()
            options = before or after or []
            title = option(options, "name", "title", "heading") or [
                token._replace(kind="text", text=name.title())
            ]
            starred = source_of(option(options, "numbered")) == "no"
            shared = source_of(option(options, "sibling", "numberlike", "sharenumber"))
            within = bool(option(options, "parent", "numberwithin", "within"))
        nested = within or (shared in self.theorems and self.theorems[shared].nested)
        self.theorems[name] = Theorem(self._expanded(title), "" if starred else shared or name, nested)
        for kind in ("begin", "end"):
            self._macros.known[f"{kind} {name}"] = Macro(
                [token._replace(kind=kind, text=name, depth=UNEXPANDED)]
            )

    def _define_from_option(self, _token: Token) -> None:
        name, key, options = self._stream.name(), self._stream.name(), self._stream.argument()
        self._macros.known[name] = Macro(option(options, key))

    def _expanded(self, tokens: list[Token]) -> list[Token]:
        return self._stream.tokenise(self._macros.text(tokens), tokens[0].file) if tokens else []

    def _new_box(self, token: Token) -> None:
        stream = self._stream
        stream.optional()
        name, parameters = self._macros.signature()
        block = token._replace(kind="begin", text="block")
        title = in_braces(option(stream.argument(), "title"), token)
        self._macros.known[f"begin {name}"] = Macro([block, *title], parameters)
        self._macros.known[f"end {name}"] = Macro([block._replace(kind="end")])


def _has_handout(main: Path) -> bool:
    return any(main.stem in path.stem and "handout" in path.stem.lower() for path in main.parent.iterdir())
