"""Follows includes and conditionals, and expands the author's macros. TeX is never run.

Macros that need TeX's internals, or that redefine what gives a document its structure, are left alone.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.latex.commands import PROTECTED, PROTECTED_ENVIRONMENTS
from topicmaps.courses.readers.latex.tokens import HIDDEN, LISTINGS, Token, source_of, tokenise
from topicmaps.errors import TopicMapError

_DEEPEST_MACRO = 30
_MOST_TOKENS = 4_000_000
_MOST_EXPANDED_TOKENS = 1_500_000
_NEW_COMMAND = {"newcommand", "renewcommand", "providecommand", "DeclareRobustCommand", "newrobustcmd"}
_DOCUMENT_COMMAND = {f"{verb}DocumentCommand" for verb in ("New", "Renew", "Provide", "Declare")}
_INCLUDES = {"input", "include", "subfile", "subfileinclude", "InputIfFileExists"}
_IMPORTS = {"import", "subimport", "inputfrom", "subinputfrom", "includefrom", "subincludefrom"}
_ENCODINGS = {"latin1": "cp1252", "ansinew": "cp1252", "latin2": "iso8859-2", "latin9": "iso8859-15"}
_ENCODINGS |= {"applemac": "mac_roman"} | {f"cp{page}": f"cp{page}" for page in (850, 1250, 1251, 1252)}
_GERMAN = dict(zip("aouAOUs`'=-", [*"äöüÄÖÜß„“-", ""], strict=True))
_CONDITIONALS = {
    *(
        "if",
        "ifx",
        "ifnum",
        "ifdim",
        "ifodd",
        "ifcase",
        "ifcat",
        "ifcsname",
        "ifdefined",
        "ifhmode",
        "ifvmode",
    ),
    *("ifmmode", "ifpdf", "ifxetex", "ifluatex", "iftrue", "iffalse"),
}


@dataclass
class _Macro:
    body: list[Token]
    parameters: list[list[Token] | None]
    """For each, its default if it is optional."""


class Expander:
    def __init__(self, main: Path, folder: Folder) -> None:
        self.theorems: dict[str, tuple[list[Token], str, bool]] = {}
        """Each theorem-like environment's title, its counter, and whether that restarts in each chapter."""
        self._main, self._folder = main, folder
        self._ahead: list[Token] = []
        self._open_files: list[Path] = []
        self._packages: set[Path] = set()
        self._macros: dict[str, _Macro] = {}
        self._flags = {"iftrue": True, "iffalse": False, "ifmmode": False, "ifcase": False}
        self._listings = dict.fromkeys(LISTINGS, True) | dict.fromkeys(HIDDEN, False)
        self._german = False
        self._encoding: str | None = None
        self._read_tokens = self._expanded_tokens = 0

    def expand(self) -> list[Token]:
        done: list[Token] = []
        self._open(self._main)
        while self._ahead:
            token = self._ahead.pop()
            if token.kind == "command" and token.text in ("begin", "end"):
                kind = "begin" if token.text == "begin" else "end"
                token = token._replace(kind=kind, text=self._name())  # type: ignore[arg-type]
            if token.kind == "eof":
                del self._open_files[-1:]
            elif token.kind == "rest":
                self._push(self._tokenise(token.text, token.file, token.line))
            elif token.kind in ("begin", "end") and f"{token.kind} {token.text}" in self._macros:
                self._call(token, f"{token.kind} {token.text}")
            elif token.kind == "end" and token.text == "document":
                self._end_file()
            elif self._german and token.is_sign('"') and self._ahead and self._ahead[-1].text[:1] in _GERMAN:
                following = self._ahead.pop()
                done.append(following._replace(text=_GERMAN[following.text[0]] + following.text[1:]))
            elif token.kind != "command" or not self._obey(token):
                done.append(token)
        return done

    def _obey(self, token: Token) -> bool:
        name = token.text
        if name in self._macros:
            self._call(token, name)
        elif name in _NEW_COMMAND:
            self._star()
            defined, parameters = self._name().lstrip("\\"), self._parameters()
            body = self._argument()
            if name != "providecommand" or defined not in self._macros:
                self._define(defined, body, parameters)
        elif name in ("def", "gdef", "edef", "xdef"):
            self._def()
        elif name in _DOCUMENT_COMMAND:
            self._document_command()
        elif name in ("newenvironment", "renewenvironment"):
            self._star()
            defined, parameters = self._name(), self._parameters()
            opening, closing = self._argument(), self._argument()
            if defined not in PROTECTED_ENVIRONMENTS and _is_simple(opening + closing):
                self._define(f"begin {defined}", opening, parameters)
                self._define(f"end {defined}", closing, [])
        elif name == "let":
            defined, meaning = self._name().lstrip("\\"), self._argument()
            meaning = self._argument() if source_of(meaning) == "=" else meaning
            macro = self._macros.get(source_of(meaning).strip("\\ "), _Macro(meaning, []))
            self._define(defined, macro.body, macro.parameters)
        elif name == "DeclareMathOperator":
            self._star()
            defined = self._name().lstrip("\\")
            self._define(defined, self._tokenise(f"\\operatorname{{{self._name()}}}", token.file), [])
        elif name == "newtheorem":
            starred, defined, shared = self._star(), self._name(), source_of(self._optional() or [])
            title, within = self._argument(), self._optional()
            nested = bool(within) or self.theorems.get(shared, ([], "", False))[2]
            self.theorems[defined] = title, "" if starred else shared or defined, nested
        elif name in _INCLUDES or name in _IMPORTS:
            self._include(token)
        elif name in ("usepackage", "RequirePackage", "documentclass", "LoadClass"):
            self._load(token)
        elif name == "endinput":
            self._end_file()
        else:
            return self._conditional(name)
        return True

    # Reading arguments

    def _push(self, tokens: list[Token]) -> None:
        self._ahead.extend(reversed(tokens))

    def _next_is(self, sign: str) -> bool:
        """If so, passes over the space before it."""
        for index in range(len(self._ahead) - 1, -1, -1):
            if self._ahead[index].kind != "space":
                if found := self._ahead[index].is_sign(sign):
                    del self._ahead[index + 1 :]
                return found
        return False

    def _star(self) -> bool:
        return self._next_is("*") and bool(self._ahead.pop())

    def _until(self, closer: str) -> list[Token]:
        opener = self._ahead.pop()
        tokens: list[Token] = []
        depth = 0
        while self._ahead and self._ahead[-1].kind not in ("eof", "rest"):
            token = self._ahead.pop()
            if token.kind == "sign":
                if token.text == closer and depth <= 0:
                    return tokens
                depth += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        self._folder.warn(
            f'This "{opener.text}" is never closed. Add a "{closer}".', opener.file, opener.line
        )
        self._push(tokens)
        return []

    def _optional(self) -> list[Token] | None:
        return self._until("]") if self._next_is("[") else None

    def _argument(self) -> list[Token]:
        if self._next_is("{"):
            return self._until("}")
        while self._ahead and self._ahead[-1].kind == "space":
            self._ahead.pop()
        if not self._ahead or self._ahead[-1].kind in ("eof", "rest") or self._ahead[-1].is_sign("}"):
            return []
        token = self._ahead.pop()
        if token.kind == "text" and len(token.text) > 1:
            self._ahead.append(token._replace(text=token.text[1:]))
            return [token._replace(text=token.text[0])]
        return [token]

    def _name(self) -> str:
        return source_of(self._argument()).strip()

    def _parameters(self) -> list[list[Token] | None]:
        count, default = source_of(self._optional() or []).strip(), self._optional()
        return [default, *[None] * 8][: int(count)] if re.fullmatch("[0-9]", count) else []

    # Macros

    def _define(self, name: str, body: list[Token], parameters: list[list[Token] | None]) -> None:
        if name not in PROTECTED and _is_simple(body) and not _mentions(body, name):
            self._macros[name] = _Macro(body, parameters)

    def _def(self) -> None:
        name = self._name().lstrip("\\")
        pattern = []
        while self._ahead and not self._next_is("{") and self._ahead[-1].kind not in ("eof", "rest", "par"):
            pattern.append(self._ahead.pop())
        body = self._argument()
        if all(token.kind == "parameter" for token in pattern):
            self._define(name, body, [None] * len(pattern))

    def _document_command(self) -> None:
        name, specification = self._name().lstrip("\\"), self._argument()
        kinds = re.findall(r"O\s*\{([^{}]*)\}|([^\s+!])", source_of(specification))
        body = self._argument()
        if all(letter in ("", "m", "o") for _, letter in kinds):
            defaults = [
                None if letter == "m" else self._tokenise(value, self._main) for value, letter in kinds
            ]
            self._define(name, body, defaults)

    def _call(self, call: Token, name: str) -> None:
        macro = self._macros[name]
        if call.depth > _DEEPEST_MACRO or self._expanded_tokens > _MOST_EXPANDED_TOKENS:
            del self._macros[name]
            self._folder.warn(
                f"The macro \\{call.text} expands without end, and is ignored.", call.file, call.line
            )
            return
        arguments = []
        for default in macro.parameters:
            given = self._argument() if default is None else self._optional()
            arguments.append(default or [] if given is None else given)
        tokens: list[Token] = []
        for token in macro.body:
            if token.kind == "parameter" and len(token.text) == 2:
                tokens += arguments[int(token.text[1]) - 1] if int(token.text[1]) <= len(arguments) else []
            else:
                text = token.text[1:] if token.kind == "parameter" else token.text
                tokens.append(Token(token.kind, text, call.file, call.line, call.depth + 1))
        self._expanded_tokens += len(tokens) + 1
        self._push(tokens)

    # Conditionals

    def _conditional(self, name: str) -> bool:
        """Where only TeX could tell, the first branch is taken."""
        if name == "newif":
            self._flags[self._name().lstrip("\\")] = False
        elif (setting := re.fullmatch(r"(.+)(true|false)", name)) and f"if{setting[1]}" in self._flags:
            self._flags[f"if{setting[1]}"] = setting[2] == "true"
        elif name in self._flags or name in _CONDITIONALS:
            holds = self._flags.get(name, True)
            if name == "ifdefined":
                holds = self._name().lstrip("\\") in self._macros
            elif name in ("ifx", "if"):
                first, second = (self._macros.get(self._name().lstrip("\\")) for _ in range(2))
                holds = (
                    source_of(first.body) == source_of(second.body) if first and second else first is second
                )
            if not holds:
                self._skip_branch(("else", "fi"))
        elif name == "else":
            self._skip_branch(("fi",))
        else:
            return name == "fi"
        return True

    def _skip_branch(self, ends: tuple[str, ...]) -> None:
        depth = 0
        for index in range(len(self._ahead) - 1, -1, -1):
            token = self._ahead[index]
            if token.kind == "eof":
                return
            if token.kind == "command":
                if depth == 0 and token.text in ends:
                    del self._ahead[index:]
                    return
                depth += (token.text in self._flags or token.text in _CONDITIONALS) - (token.text == "fi")

    # Files

    def _tokenise(self, text: str, file: Path, line: int = 1) -> list[Token]:
        tokens = tokenise(text, file, self._listings, line)
        self._read_tokens += len(tokens) + 200
        if self._read_tokens > _MOST_TOKENS:
            message = (
                f"With its includes the document exceeds {_MOST_TOKENS:,} words and signs. Build it in parts."
            )
            raise TopicMapError(message, str(self._main))
        return tokens

    def _open(self, path: Path) -> None:
        data = self._folder.read(path)
        if declared := re.search(rb"(?m)^\s*\\usepackage\[(\w+)\]\{inputenc\}", data):
            self._encoding = _ENCODINGS.get(declared[1].decode())
        self._german |= bool(re.search(rb"(?m)^\s*\\(usepackage|documentclass)[^%\n]*german", data))
        self._open_files.append(path)
        self._ahead.append(Token("eof", "", path, 0))
        self._push(self._tokenise(self._folder.decode(data, path, self._encoding), path))

    def _end_file(self) -> None:
        while self._ahead and self._ahead[-1].kind != "eof":
            self._ahead.pop()

    def _file_name(self) -> str:
        tokens = []
        if self._next_is("{"):
            tokens = self._argument()
        else:
            while self._ahead and (self._ahead[-1].kind == "text" or self._ahead[-1].is_sign("_")):
                tokens.append(self._ahead.pop())
        macros = [self._macros.get(token.text) if token.kind == "command" else None for token in tokens]
        parts = [
            source_of(macro.body if macro else [token]) for token, macro in zip(tokens, macros, strict=True)
        ]
        return "".join(parts).strip().replace('"', "")

    def _include(self, token: Token) -> None:
        self._star()
        name = self._file_name()
        if token.text in _IMPORTS:
            name = f"{name.rstrip('/')}/{self._file_name()}"
        places = (self._main.parent, token.file.parent)
        path = self._folder.find(place / (name + ending) for place in places for ending in (".tex", ""))
        if path in self._open_files:
            problem = "includes itself"
        elif path:
            return self._open(path)
        elif token.text == "InputIfFileExists":
            return None
        elif self._folder.holds(self._main.parent / name):
            problem = "does not exist"
        else:
            problem = "lies outside the document's folder"
        return self._folder.warn(
            f'The included file "{name}" {problem}, and is left out.', token.file, token.line
        )

    def _load(self, token: Token) -> None:
        """Only the author's own packages, which lie beside the document."""
        self._optional()
        ending = ".cls" if token.text.lower().endswith("class") else ".sty"
        for name in reversed(self._file_name().split(",")):
            path = self._main.parent / (name.strip() + ending)
            if self._folder.holds(path) and len(name) < 200 and path.is_file() and path not in self._packages:
                self._packages.add(path)
                self._open(path)


def _is_simple(body: list[Token]) -> bool:
    internals = ("csname", "expandafter", "futurelet", "catcode")
    return not any(
        token.kind == "command" and ("@" in token.text[:-1] or token.text in internals) for token in body
    )


def _mentions(body: list[Token], name: str) -> bool:
    return any(token.kind == "command" and token.text == name for token in body)
