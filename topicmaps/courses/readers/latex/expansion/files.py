"""The files that a document includes, and its classes and packages with their options."""

import os
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.latex.expansion.macros import Macro, Macros
from topicmaps.courses.readers.latex.expansion.packages import PACKAGES
from topicmaps.courses.readers.latex.expansion.scopes import Scopes
from topicmaps.courses.readers.latex.expansion.stream import Commands, Stream, each, in_braces, words
from topicmaps.courses.readers.latex.tokens import Token, listing_label, option, source_of

_IMPORTS = "import subimport inputfrom subinputfrom includefrom subincludefrom"
_ENCODINGS = {"latin1": "cp1252", "ansinew": "cp1252", "latin2": "iso8859-2", "latin9": "iso8859-15"}
_ENCODINGS |= {"applemac": "mac_roman", "koi8-r": "koi8_r"}
_ENCODINGS |= {f"cp{page}": f"cp{page}" for page in (850, 866, 1250, 1251, 1252)}
_BUILT = re.compile(r"(\w*[._-])?(build|out|output|gen|generated|tmp)")
_OF_TEX = ("glyphtounicode", "xy", "xypic", "epsf", "pstricks", "amssym", "amssym.def", "insbox", "binhex")


class Files:
    def __init__(self, main: Path, folder: Folder, stream: Stream, scopes: Scopes, macros: Macros) -> None:
        self.options: dict[str, list[str]] = {}
        """Of each package and class that is loaded. Those of the document's class are under ""."""
        self._main, self._folder = main, folder
        self._stream, self._scopes, self._macros = stream, scopes, macros
        self._open: list[Path] = []
        self._places = [main.parent]
        self._passed: dict[str, list[str]] = {}
        self._declared: dict[str, list[Token]] = {}
        self._loading = ""
        self._prefixes: dict[str, str] = {}
        self._only: list[str] | None = None
        self._excluded: list[str] = []
        self._encoding: str | None = None
        self._preamble_only: Path | None = None
        self._inner_documents = 0

    def commands(self) -> Commands:
        return {
            **each(f"input include subfile subfileinclude InputIfFileExists {_IMPORTS}", self._include),
            **each("usepackage RequirePackage RequirePackageWithOptions usetheme", self._load),
            **each("documentclass LoadClass LoadClassWithOptions", self._load),
            **each("lstinputlisting verbatiminput VerbatimInput inputminted", self._list),
            **each("PassOptionsToClass PassOptionsToPackage", self._pass_options),
            **each(
                "DeclareOption DeclareOptionX DeclareVoidOption DeclareOptionBeamer", self._declare_option
            ),
            **each("ProcessOptions ProcessOptionsX ProcessKeyvalOptions ExecuteOptions", self._run_options),
            **each("includeonly excludeonly", self._restrict),
            **each("DeclareBoolOption DeclareStringOption", self._declare_value),
            "SetupKeyvalOptions": self._set_prefix,
            "endinput": lambda _: self._stream.end_file(),
            "NowLoading": lambda _: setattr(self, "_loading", self._stream.name()),
        }

    def open(self, path: Path) -> None:
        data = self._folder.read(path)
        if declared := re.search(rb"(?m)^\s*\\usepackage\s*\[([\w-]+)\]\{inputenc\}", data):
            self._encoding = _ENCODINGS.get(declared[1].decode())
        self._open.append(path)
        self._stream.ahead.append(Token("eof", "", path, 0))
        self._stream.push(self._stream.tokenise(self._folder.decode(data, path, self._encoding), path))

    def close(self) -> None:
        del self._open[-1:]

    def begins_document(self) -> bool:
        """Whether this \\begin{document} is the one that counts, rather than that of an included file."""
        if self._open[-1:] == [self._preamble_only]:
            self._stream.end_file()
            return False
        if self._stream.in_body:
            self._inner_documents += 1
            self._scopes.leave("preamble")
        return not self._stream.in_body

    def end_document(self) -> None:
        if self._inner_documents:
            self._inner_documents -= 1
            self._stream.end_file()
        else:
            self._stream.ahead.clear()

    def places(self, token: Token) -> list[Path]:
        """Where TeX might be run or told to look: beside the document or this file, or further up."""
        above = [path for path in self._main.parent.parents if path.is_relative_to(self._folder.root)]
        importers = [path.parent for path in reversed(self._open)]
        return list(dict.fromkeys([*self._places, token.file.parent, *importers, *above]))

    def exists(self, name: str) -> bool:
        return self._folder.find(self._candidates(name, Token("text", "", self._main, 0))) is not None

    def _candidates(self, name: str, token: Token) -> list[Path]:
        return [place / (name + ending) for place in self.places(token) for ending in (".tex", "")]

    def _file_name(self) -> str:
        stream = self._stream
        tokens = stream.braced()
        if tokens is None:
            tokens = []
            while (token := stream.peek()) and (token.kind == "text" or token.is_sign("_")):
                tokens.append(stream.ahead.pop())
        return self._macros.text(tokens).replace('"', "").replace("\\_", "_")

    def _restrict(self, token: Token) -> None:
        names = [_stem(name) for name in self._macros.text(self._stream.argument()).split(",")]
        if token.text == "includeonly":
            self._only = names
        else:
            self._excluded = names

    def _include(self, token: Token) -> None:
        stream = self._stream
        stream.star()
        name = self._file_name()
        candidates = self._candidates(name, token)
        if token.text in _IMPORTS.split():
            name = f"{name.rstrip('/') or '.'}/{self._file_name()}"
            candidates = self._candidates(name, token)
            if token.text.startswith("sub"):
                candidates = [token.file.parent / f"{name}.tex", token.file.parent / name, *candidates]
        if not self._scopes.open_diversions:
            self._folder.declared.update(Path(os.path.normpath(candidate)) for candidate in candidates)
        path = self._folder.find(candidates)
        if not path and token.text != "InputIfFileExists" and not self._folder.hides(candidates):
            path = self._source_of_built(name, token)
        if token.text == "InputIfFileExists":
            then, otherwise = stream.argument(), stream.argument()
            stream.push(then if path else otherwise)
        if path and path not in self._open:
            if "include" in token.text and self._is_passed_over(name):
                # It is read unseen, so that its labels are known and its figures are no lectures.
                self._folder.leave_out(path, "\\includeonly or \\excludeonly leaves it out")
                stream.push([token._replace(kind="leave", text=name)])
                self._scopes.enter(name)
                self._scopes.divert(token)
            self.open(path)
        elif token.text != "InputIfFileExists" and name not in _OF_TEX:
            self._miss(name, token, candidates, circular=bool(path))

    def _source_of_built(self, name: str, token: Token) -> Path | None:
        """A Makefile may copy each chapter into a folder such as build/, which is missing until then."""
        place, _, rest = name.removeprefix("./").partition("/")
        if not rest or not _BUILT.fullmatch(place) or (self._main.parent / place).exists():
            return None
        candidates = self._candidates(rest, token)
        if not self._scopes.open_diversions:
            self._folder.declared.update(Path(os.path.normpath(candidate)) for candidate in candidates)
        if path := self._folder.find(candidates):
            message = (
                f'The folder "{place}" does not exist, so the files of the same names outside it are read.'
            )
            self._folder.warn(message, self._main)
        return path

    def _is_passed_over(self, name: str) -> bool:
        return _stem(name) in self._excluded or (self._only is not None and _stem(name) not in self._only)

    def _miss(self, name: str, token: Token, candidates: list[Path], *, circular: bool = False) -> None:
        if self._scopes.open_diversions or self._folder.hides(candidates):
            return
        problem = "includes itself, and is left out."
        if not circular and self._folder.holds(self._main.parent / name):
            problem = "does not exist, and is left out."
        elif not circular:
            problem = "lies outside the course's folder, and is left out. Name that folder with --folder."
        self._stream.warn(f'The included file "{name}" {problem}', token)

    def _list(self, token: Token) -> None:
        stream = self._stream
        stream.star()
        stream.overlay()
        options = self._macros.text(stream.optional() or [])
        language = stream.name() if token.text == "inputminted" else ""
        name = self._file_name()
        candidates = [place / name for place in self.places(token)]
        if (path := self._folder.find(candidates)) is None:
            return self._miss(name, token, candidates)
        lines = self._folder.text(path).split("\n")
        code = "\n".join(line for first, last in _ranges(options) for line in lines[first - 1 : last])
        self._scopes.output.append(token._replace(kind="listing", text=f"{language}\n{code.rstrip()}"))
        self._scopes.output += listing_label(options, token)
        return None

    # Classes and packages

    def _load(self, token: Token) -> None:
        stream = self._stream
        options = [each.strip() for each in self._macros.text(stream.optional() or []).split(",")]
        names = [each.strip() for each in self._file_name().split(",")]
        stream.optional()
        if token.text == "documentclass" and stream.in_body:
            self._scopes.enter("preamble")
            self._scopes.divert(token)
        elif token.text == "documentclass" and names == ["subfiles"]:
            self._preamble_only = self._folder.find(self._candidates(options[0], token))
            if self._preamble_only and self._preamble_only not in self._open:
                self._places.append(self._preamble_only.parent)
                self.open(self._preamble_only)
        else:
            for name in reversed(names):
                self._load_one(f"beamertheme{name}" if token.text == "usetheme" else name, options, token)

    def _load_one(self, name: str, options: list[str], token: Token) -> None:
        short, is_class = name.rpartition("/")[2], "class" in token.text.lower()
        if short in self.options:
            return
        self.options[short] = options + self._passed.get(short, [])
        if is_class:
            self.options.setdefault("", []).extend(self.options[short])
        path = (
            None if short in PACKAGES else self._own_package(name + (".cls" if is_class else ".sty"), token)
        )
        if path or PACKAGES.get(short):
            self._announce(self._loading, token)
            if path:
                self.open(path)
            else:
                self._stream.push(self._stream.tokenise(PACKAGES[short], token.file, token.line))
            self._announce(short, token)

    def _announce(self, name: str, token: Token) -> None:
        named = in_braces([token._replace(kind="text", text=name)], token)
        self._stream.push([token._replace(text="NowLoading"), *named])

    def _own_package(self, name: str, token: Token) -> Path | None:
        known = self._packages.get(name.rpartition("/")[2])
        return self._folder.find([*(place / name for place in self.places(token)), known]) if known else None

    @cached_property
    def _packages(self) -> dict[str, Path]:
        """TEXINPUTS may name any folder of the course."""
        return {path.name: path for path in sorted(_packages_below(self._folder.root), reverse=True)}

    def _pass_options(self, _token: Token) -> None:
        options = words(self._stream.argument())
        self._passed.setdefault(self._stream.name(), []).extend(options)

    def _declare_option(self, _token: Token) -> None:
        name = "*" if self._stream.star() else self._stream.name()
        self._stream.optional()
        self._declared[name] = self._stream.argument()

    def _set_prefix(self, _token: Token) -> None:
        self._prefixes[self._loading] = source_of(option(self._stream.argument(), "prefix")).strip()

    def _declare_value(self, token: Token) -> None:
        """An option of kvoptions, which sets a flag or a macro of its name."""
        default, key = self._stream.optional() or [], self._stream.name()
        self._stream.optional()
        name = (self._prefixes.get(self._loading) or f"{self._loading}@") + key
        given = [each.partition("=") for each in self._given() if each.partition("=")[0].strip() == key]
        value = self._stream.tokenise(given[-1][2].strip() or "true", token.file) if given else default
        if token.text == "DeclareBoolOption":
            self._macros.flags[f"if{name}"] = source_of(value) == "true"
        else:
            self._macros.known[name] = Macro(value)

    def _given(self) -> list[str]:
        return self.options.get("", []) + self.options.get(self._loading, [])

    def _run_options(self, token: Token) -> None:
        if token.text == "ExecuteOptions":
            given = words(self._stream.argument())
        else:
            self._stream.star()
            given = self._given()
        for setting in reversed(given):
            name, _, value = setting.partition("=")
            if value.strip() != "false":
                self._stream.push(self._declared.get(name.strip(), []))
        if token.text != "ExecuteOptions":
            self._declared = {}


def _stem(name: str) -> str:
    return name.strip().removeprefix("./").removesuffix(".tex")


def _packages_below(root: Path) -> Iterator[Path]:
    for directory, folders, names in os.walk(root):
        folders[:] = [name for name in folders if not name.startswith(".") and name != "node_modules"]
        yield from (Path(directory, name) for name in names if name.endswith((".sty", ".cls")))


def _ranges(options: str) -> list[tuple[int, int | None]]:
    """The lines of a file that a listing shows. The others may hold the solution."""
    if ranges := re.search(r"linerange\s*=\s*(\{[^}]*\}|[^,]*)", options):
        spans = re.findall(r"\b([0-9]{1,9})\s*(?:-\s*([0-9]{1,9}))?", ranges[1])
        return [(max(int(first), 1), int(last or first)) for first, last in spans]
    first, last = (re.search(rf"{key}line\s*=\s*([0-9]{{1,9}})", options) for key in ("first", "last"))
    return [(max(int(first[1]), 1) if first else 1, int(last[1]) if last else None)]


def named_in(tokens: list[Token], commands: tuple[str, ...]) -> Iterator[tuple[str, Token]]:
    """The argument of each of these commands, in a stretch that is not typeset."""
    for index, token in enumerate(tokens):
        if token.kind == "command" and token.text in commands:
            written = source_of(tokens[index + 1 : index + 60])
            if found := re.match(r"\s*(?:\[[^\]]*\]\s*)?\{([^{}]+)\}", written):
                yield found[1].strip(), token
