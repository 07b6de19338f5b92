"""TeX's conditionals, and the switches of ifthen, etoolbox and xparse."""

import operator
import re
from collections.abc import Callable

from topicmaps.courses.readers.latex.commands import PROTECTED
from topicmaps.courses.readers.latex.expansion.macros import NO_VALUE, Macros
from topicmaps.courses.readers.latex.expansion.scopes import Scopes
from topicmaps.courses.readers.latex.expansion.stream import Commands, Stream, each
from topicmaps.courses.readers.latex.tokens import Token, source_of

_FOR_TEACHERS = re.compile(
    r"(?i)sol(ution|n|s?\b|s?true|u[cz])|answer|teacher|instructor|lecturer|prof\b|private|secret"
    r"|l(oe|ö|o)sung|dozent|lehrer|corrig|correction|enseignant|reponse|respuesta|gabarito"
)
_NEGATED = re.compile(r"(?i)\b(if|if@)?(no|hide|without|ohne|sans|sin|exclude)|false\b")
_RELATIONS: dict[str, Callable[[int, int], bool]] = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_ABOUT_PRINT = re.compile(
    r"if(dim|odd|[hv]mode|inner|[hv]box|void|cat|eof|pdf(tex)?|(xe|lua|p|up)tex|@twoside|@twocolumn"
    r"|@openright|@mainmatter|lengthtest|dimcomp|thispageodd)",
    re.IGNORECASE,
)
# How many arguments make the condition of each, before its two branches.
_TESTS = {
    **dict.fromkeys(("ifthenelse", "ifboolexpr", "ifbool", "notbool", "iftoggle", "nottoggle"), 1),
    **dict.fromkeys(("ifdef", "ifundef", "ifcsdef", "ifcsundef", "@ifundefined", "ifdefempty"), 1),
    **dict.fromkeys(("ifdefvoid", "ifstrempty", "ifblank", "notblank", "IfFileExists", "iflanguage"), 1),
    **dict.fromkeys(("@ifclassloaded", "@ifpackageloaded", "IfBoolean", "IfNoValue", "IfValue"), 1),
    **dict.fromkeys(("ifstrequal", "ifdefstring", "ifdefequal", "IfStrEq", "IfEq", "IfSubStr"), 2),
    **dict.fromkeys(("IfBeginWith", "IfEndWith", "ifnumequal", "ifnumgreater", "ifnumless"), 2),
    **dict.fromkeys(("@ifclasswith", "@ifpackagewith"), 2),
    **dict.fromkeys(("ifnumcomp", "ifdimcomp"), 3),
}
_XPARSE = [name + ends for name in ("IfBoolean", "IfNoValue", "IfValue") for ends in ("TF", "T", "F")]
_TERM = re.compile(
    r"\\?(?P<joint>and|or|not)\b|(?P<bracket>\\?[()])"
    r"|\\?(?P<test>boolean|bool|togl|isundefined|isempty|equal)\s*\{(?P<first>[^{}]*)\}(\s*\{(?P<second>[^{}]*)\})?"
    r"|(?P<left>[^<=>]+?)\s*(?P<relation>[<=>])\s*(?P<right>-?\d+|\\value\s*\{\w+\})|(?P<unknown>\S)",
    re.IGNORECASE,
)


class Conditionals:
    def __init__(
        self, stream: Stream, scopes: Scopes, macros: Macros, has: Callable[[str, str], bool]
    ) -> None:
        """`has` tells whether the document has a "file", "package", "option" or "language" of some name."""
        self._stream, self._scopes, self._macros, self._has = stream, scopes, macros, has
        self._flags = macros.flags
        self._counters: dict[str, int] = {}
        self._guessed: set[str] = set()

    def commands(self) -> Commands:
        return {
            **each(" ".join((*_TESTS, *_XPARSE)), self._test),
            **each("newif newbool providebool newboolean provideboolean newtoggle providetoggle", self._new),
            **each("booltrue boolfalse toggletrue togglefalse setbool setboolean settoggle", self._set),
            **each("newcounter setcounter stepcounter refstepcounter addtocounter", self._count),
            **each("else or", lambda _: self._skip(("fi",))),
            "fi": lambda _: None,
            "unless": self._unless,
        }

    def obey(self, token: Token) -> bool:
        """Commands that are known by their form: \\ifNAME, \\NAMEtrue and \\NAMEfalse."""
        name = token.text
        if name.startswith("if") and self._opens(name, self._stream.peek()):
            self._branch(token, negated=False)
        elif (setting := re.fullmatch("(.+)(true|false)", name)) is not None:
            self._scopes.assign(self._flags, f"if{setting[1]}", setting[2] == "true")
        else:
            return False
        return True

    def _new(self, token: Token) -> None:
        name = self._stream.command_name()
        flag = name if token.text == "newif" else _flag(token.text, name)
        self._flags[flag] = token.text.startswith("provide") and self._flags.get(flag, False)

    def _set(self, token: Token) -> None:
        flag = _flag(token.text, self._macros.text(self._stream.argument()))
        value = self._macros.text(self._stream.argument()) if token.text.startswith("set") else token.text
        self._scopes.assign(self._flags, flag, value.lower().endswith("true"))

    def _count(self, token: Token) -> None:
        name = self._stream.name()
        if token.text == "newcounter":
            self._stream.optional()
            self._counters[name] = 0
            return
        value = 1 if "step" in token.text else self._value(self._macros.text(self._stream.argument()))
        # LaTeX steps its own counters unseen.
        if name in self._counters and value is not None:
            self._counters[name] = value + self._counters[name] * (token.text != "setcounter")
        else:
            self._counters.pop(name, None)

    def counter(self, name: str) -> int | None:
        return self._counters.get(name)

    def _value(self, text: str) -> int | None:
        if counter := re.fullmatch(r"\\(?:value\s*\{(\w+)\}|(?:the|c@)(\w+))", text.strip()):
            return self._counters.get(counter[1] or counter[2])
        return int(text) if re.fullmatch(r"\s*-?[0-9]{1,12}\s*", text) else None

    def _compare(self, left: str, relation: str, right: str) -> bool | None:
        first, second = self._value(left), self._value(right)
        known = first is not None and second is not None and relation in _RELATIONS
        return _RELATIONS[relation](first or 0, second or 0) if known else None

    def _is_defined(self, name: str) -> bool:
        name = name.strip("\\ ")
        return name in self._macros.known or name in self._flags or name in PROTECTED or name == "pdfoutput"

    # Conditionals that end with \fi

    def _opens(self, name: str, following: Token | None) -> bool:
        if name in self._flags or name in ("if", "ifx"):
            return True
        takes_arguments = (
            name in _TESTS or name in self._macros.known or (following and following.is_sign("{"))
        )
        return name.startswith("if") and name != "iff" and not takes_arguments

    def _unless(self, _token: Token) -> None:
        if token := self._stream.token():
            self._branch(token, negated=True)

    def _branch(self, token: Token, negated: bool) -> None:
        if token.text == "ifcase":
            for _ in range(min(self._value(self._number()) or 0, 100)):
                if self._skip(("or", "else", "fi")) != "or":
                    break
            return
        holds, condition = self._condition(token.text)
        if holds is None:
            end = self._find(("fi",), lenient=False)
            middle = self._find(("else", "fi"), lenient=False)
            ahead = self._stream.ahead
            branches = (ahead[middle + 1 :], ahead[end + 1 : middle]) if end >= 0 else ([], [])
            holds = self._guess(token, condition, *(branches[::-1] if negated else branches))
        if holds == negated and not self._skip(("else", "fi")):
            self._stream.end_file()
            self._stream.warn(f"This \\{token.text} hides the rest of the file. End it with \\fi.", token)

    def _condition(self, name: str) -> tuple[bool | None, str]:
        stream = self._stream
        if name == "ifdefined":
            return self._is_defined(stream.command_name()), ""
        if name == "ifcsname":
            tokens = stream.until(lambda token: token.text == "endcsname")
            return self._is_defined(self._macros.text(tokens or [])), ""
        if name == "ifx":
            return self._meaning() == self._meaning(), ""
        if name == "if":
            first, second = self._character(), self._character()
            return (first == second if first and second else None), ""
        if name in ("ifnum", "ifdim"):
            parts = self._number(), stream.match("[<=>]"), self._number()
            return self._compare(*parts) if name == "ifnum" else None, "".join(parts)
        if name == "ifodd":
            number = self._value(self._number())
            return (None if number is None else number % 2 == 1), ""
        return self._flags.get(name), ""

    def _meaning(self) -> str:
        if (token := self._stream.token()) is None:
            return ""
        if token.kind != "command":
            return f"character {token.text}"
        if token.text in self._macros.known:
            return f"macro {source_of(self._macros.known[token.text].body)}"
        # \csname makes \relax of an undefined name.
        return token.text if self._is_defined(token.text) else "undefined"

    def _next_unexpandable(self) -> Token | None:
        while (token := self._stream.peek()) and token.kind == "command":
            if token.text == "detokenize":
                self._stream.ahead.pop()
                self._stream.push([each._replace(kind="text") for each in self._stream.argument()[:1]])
            elif token.text in self._macros.known and token.depth >= 0:
                self._macros.call(self._stream.ahead.pop(), token.text)
            else:
                break
        return token

    def _character(self) -> str:
        token = self._stream.token() if self._next_unexpandable() else None
        return token.text if token and (token.kind != "command" or token.text == "relax") else ""

    def _number(self) -> str:
        stream = self._stream
        stream.skip_spaces()
        token = self._next_unexpandable()
        text = stream.match(r"-?[0-9.]+(pt|em|ex|cm|mm|in)?")
        if not text and token and token.kind == "command":
            text = source_of([stream.ahead.pop()])
            while (argument := stream.braced()) is not None:
                text += f"{{{self._macros.text(argument)}}}"
        return text

    def _skip(self, ends: tuple[str, ...]) -> str:
        """Drops all up to the first of `ends` that belongs to this conditional, and names it."""
        ahead = self._stream.ahead
        index = self._find(ends, lenient=False)
        index = index if index >= 0 else self._find(ends, lenient=True)
        if index < 0:
            return ""
        end = ahead[index]
        self._scopes.diverted.append(ahead[:index:-1])
        # The macro or environment that holds the \fi is yet to be obeyed.
        del ahead[index + (end.text not in ends) :]
        return end.text

    def _find(self, ends: tuple[str, ...], *, lenient: bool) -> int:
        """If `lenient`, only certain conditionals nest, and a macro of the author's may hold the \\fi."""
        ahead, depth = self._stream.ahead, 0
        for index in range(len(ahead) - 1, -1, -1):
            kind, name = ahead[index][:2]
            if kind == "eof":
                break
            if kind == "command" and depth == 0 and name in ends:
                return index
            if kind == "command" and name.startswith("if"):
                is_named = index + 1 < len(ahead) and ahead[index + 1].text in ("newif", "let")
                is_certain = name in self._flags or name in ("if", "ifx", "ifnum", "ifdefined", "ifdim")
                depth += not is_named and (is_certain if lenient else self._opens(name, ahead[index - 1]))
            elif kind == "command" and name == "fi":
                depth -= 1
            elif lenient and kind in ("command", "end"):
                macro = self._macros.known.get(name if kind == "command" else f"end {name}")
                names = [token.text for token in macro.body if token.kind == "command"] if macro else []
                if names.count("fi") > sum(each.startswith("if") for each in names):
                    return index
        return -1

    # Conditionals whose branches are arguments

    def _test(self, token: Token) -> None:
        stream = self._stream
        name = token.text.rstrip("TF") if token.text in _XPARSE else token.text
        ends = token.text.removeprefix(name) or "TF"
        stream.star()
        given = [stream.argument() for _ in range(_TESTS[name])]
        then, otherwise = (stream.argument() if end in ends else [] for end in "TF")
        holds = self._holds(name, given)
        if holds is None:
            holds = self._guess(token, "".join(f"{{{source_of(each)}}}" for each in given), then, otherwise)
        self._scopes.diverted.append(otherwise if holds else then)
        stream.push(then if holds else otherwise)

    def _holds(self, name: str, given: list[list[Token]]) -> bool | None:
        written = source_of(given[0]).strip()
        first, second, third = (*map(self._macros.text, given), "", "")[:3]
        if name in ("ifthenelse", "ifboolexpr"):
            # A macro's name must stay as it is where its existence is asked for.
            return self._expression(
                list(_TERM.finditer(written if "isundefined" in written else first))[::-1]
            )
        if name.endswith(("bool", "toggle")):
            flag = self._flags.get(_flag(name, first))
            return None if flag is None else flag != name.startswith("not")
        if name in ("ifdef", "ifundef", "ifcsdef", "ifcsundef", "@ifundefined"):
            return self._is_defined(written) != ("undef" in name)
        if name.startswith("ifnum"):
            relation = {"ifnumequal": "=", "ifnumgreater": ">", "ifnumless": "<"}.get(name)
            return self._compare(first, relation, second) if relation else self._compare(first, second, third)
        if name in ("IfFileExists", "iflanguage") or name.startswith("@"):
            kind = (
                "file" if "File" in name else "option" if second else "package" if "@" in name else "language"
            )
            return self._has(kind, second or first)
        return {
            "ifdefvoid": not first or not self._is_defined(written),
            **dict.fromkeys(("ifdefempty", "ifstrempty", "ifblank"), not first),
            "notblank": bool(written),
            "IfBoolean": first == "\\BooleanTrue",
            "IfNoValue": written == f"\\{NO_VALUE}",
            "IfValue": written != f"\\{NO_VALUE}",
            **dict.fromkeys(("ifstrequal", "ifdefstring", "ifdefequal", "IfStrEq", "IfEq"), first == second),
            "IfSubStr": _letters(second) in first,
            "IfBeginWith": first.startswith(_letters(second)),
            "IfEndWith": first.endswith(_letters(second)),
        }.get(name)

    def _expression(self, terms: list[re.Match[str]]) -> bool | None:
        """From left to right, as ifthen does. The next term is the last."""
        result: bool | None = None
        joint, negated = "", False
        while terms:
            term = terms.pop()
            word = (term["joint"] or term["bracket"] or "").lower().lstrip("\\")
            if word == ")":
                break
            if word in ("and", "or", "not"):
                joint, negated = (joint, not negated) if word == "not" else (word, False)
                continue
            if (value := self._expression(terms) if word else self._term(term)) is None:
                return None
            value ^= negated
            result = value if not joint else bool(result and value if joint == "and" else result or value)
        return result

    def _term(self, term: re.Match[str]) -> bool | None:
        test, first = (term["test"] or "").lower(), (term["first"] or "").strip()
        if term["relation"]:
            return self._compare(term["left"], term["relation"], term["right"])
        if test == "isundefined":
            return not self._is_defined(first)
        if test in ("equal", "isempty"):
            second = (term["second"] or "").strip()
            return None if first and second and "\\" in first + second else first == second
        return self._flags.get(_flag(test.replace("togl", "toggle"), first)) if test else None

    def _guess(self, token: Token, condition: str, then: list[Token], otherwise: list[Token]) -> bool:
        """Where only TeX could tell, the first branch is taken, unless it seems to be the teacher's."""
        written = f"\\{token.text}{condition}"
        commands = " ".join(each.text for each in then if each.kind == "command")
        if about_solutions := _FOR_TEACHERS.search(written):
            holds = bool(_NEGATED.search(written)) != bool(
                re.search(r"(?i)\\not\b|nottoggle|notbool", written)
            )
        else:
            about_solutions = _FOR_TEACHERS.search(commands)
            holds = not about_solutions or bool(_NEGATED.search(commands))
        worded = sum(each.kind == "text" and each.text.isalpha() for each in (*then, *otherwise)) > 0
        matters = self._stream.in_body and worded and not _ABOUT_PRINT.search(written)
        if (about_solutions or matters) and not self._scopes.open_diversions and written not in self._guessed:
            self._guessed.add(written)
            self._stream.warn(
                f"Only TeX could decide {written[:60].strip()}, and it was taken as {str(holds).lower()}. "
                "If that is wrong, use a switch that is made with \\newif and set in the document.",
                token,
            )
        return holds


def _flag(command: str, name: str) -> str:
    """Toggles have names of their own. Booleans are those of \\newif."""
    return f"toggle {name}" if "toggle" in command else f"if{name}"


def _letters(text: str) -> str:
    return re.sub(r"\\detokenize\s*|[{}]", "", text)
