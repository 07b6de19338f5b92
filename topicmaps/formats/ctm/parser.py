"""Parse CTM into a tree, expanding prefixes and escapes. The map under construction is not touched."""

import re
import sys

from topicmaps import iris, psi
from topicmaps.formats.ctm import tree
from topicmaps.formats.ctm.scanner import scan
from topicmaps.formats.tokens import END, Tokens, join_surrogates
from topicmaps.reading.document import Document
from topicmaps.reading.faults import excerpt

_IRIS = ("iri", "wrapped", "qname")
_DATATYPES = {"integer": psi.INTEGER, "decimal": psi.DECIMAL, "date": psi.DATE, "datetime": psi.DATE_TIME}
_DATATYPES["*"] = "http://psi.topicmaps.org/iso13250/ctm-integer"
_STRINGS = ("string", "triple")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{6})|.)", re.DOTALL)
_ESCAPED = {"\\n": "\n", "\\r": "\r", "\\t": "\t", '\\"': '"', "\\\\": "\\"}


def parse(document: Document, text: str) -> list[tree.Statement]:
    return _Parser(document, text).parse()


class _Parser:
    def __init__(self, document: Document, text: str) -> None:
        self._document = document
        self._tokens = Tokens(document, "CTM", scan(text))
        self._prefixes: dict[str, str] = {}
        self._parameters: set[str] = set()

    def parse(self) -> list[tree.Statement]:
        tokens = self._tokens
        if tokens.text == "%encoding":
            tokens.advance()
            tokens.take("string", "the name of an encoding")
        if tokens.text == "%version":
            tokens.advance()
            if tokens.text != "1.0":
                raise tokens.expected("the version 1.0")
            tokens.advance()
        statements: list[tree.Statement] = []
        while tokens.kind == "directive":
            statements += self._directive()
        line = tokens.line
        if reifier := self._reifier():
            statements.append(tree.MapReifier(reifier, line))
        while tokens.kind != END:
            if tokens.kind == "directive":
                statements += self._directive()
            else:
                statements.append(self._template() if tokens.kind == "def" else self._statement())
        return statements

    def _directive(self) -> list[tree.Statement]:
        tokens, line = self._tokens, self._tokens.line
        if tokens.text not in ("%prefix", "%include", "%mergemap"):
            raise tokens.expected("%prefix, %include or %mergemap")
        match tokens.advance():
            case "%include":
                return [tree.Include(self._iri(), line)]
            case "%mergemap":
                return [tree.Merge(self._iri(), self._iri("the IRI of the file's syntax"), line)]
        prefix = tokens.take("name", "a prefix")
        iri = self._document.stem(self._iri(), line)
        if self._prefixes.setdefault(prefix, iri) != iri:
            raise self._document.error(f'The prefix "{excerpt(prefix)}" is already taken; use another.', line)
        return []

    def _template(self) -> tree.Template:
        tokens, line = self._tokens, self._tokens.line
        tokens.advance()
        name = tokens.take("name", "the template's name")
        tokens.take("(")
        parameters: list[str] = []
        while not tokens.accept(")"):
            if parameters:
                tokens.take(",", '"," or ")"')
            parameters.append(tokens.take("variable", "a parameter such as $topic"))
        self._parameters = set(parameters)
        body = []
        while not tokens.accept("end"):
            body.append(self._statement())
        self._parameters = set()
        return tree.Template(name, parameters, body, line)

    def _statement(self) -> tree.Block | tree.Association | tree.Call:
        tokens, line = self._tokens, self._tokens.line
        subject = self._topic()
        if not tokens.accept("("):
            if isinstance(subject, tree.Embedded):
                raise tokens.expected('"(" after an embedded topic')
            return tree.Block(subject, self._properties("."), line)
        if not isinstance(subject, tree.Id):
            return self._association(subject, self._topic(), line)
        # Only the colon after its first term tells an association from the call of a template.
        first = None if tokens.kind == ")" else self._argument()
        if first and tokens.kind == ":":
            return self._association(subject, first, line)
        return self._call(subject.name, first, line)

    def _call(self, name: str, first: tree.Term | None, line: int) -> tree.Call:
        arguments = [first] if first else []
        while self._tokens.accept(","):
            arguments.append(self._argument())
        self._tokens.take(")", '"," or ")"')
        return tree.Call(name, arguments, line)

    def _association(self, kind: tree.Term, role_type: tree.Term, line: int) -> tree.Association:
        tokens = self._tokens
        roles = []
        while True:
            tokens.take(":")
            roles.append((role_type, self._topic(), self._reifier()))
            if not tokens.accept(","):
                break
            role_type = self._topic()
        tokens.take(")", '"," or ")"')
        return tree.Association(kind, roles, self._themes(), self._reifier(), line)

    def _properties(self, closing: str) -> list[tree.Property]:
        tokens = self._tokens
        properties = []
        while not tokens.accept(closing):
            properties.append(self._property())
            if tokens.kind != closing:
                tokens.take(";", f'";" or "{closing}"')
        return properties

    def _property(self) -> tree.Property:
        tokens, line = self._tokens, self._tokens.line
        if tokens.kind in ("isa", "ako"):
            return tree.Kinship(tokens.advance(), self._topic())
        if tokens.accept("-"):
            return self._name(line)
        term = self._topic('a name, an occurrence, an identifier or "."')
        if isinstance(term, tree.Id) and tokens.accept("("):
            return self._call(term.name, None if tokens.kind == ")" else self._argument(), line)
        if tokens.kind != ":" and isinstance(term, tree.Address | tree.Literal | tree.Variable):
            return term
        tokens.take(":")
        return tree.Occurrence(term, self._characteristic(self._value(), line))

    def _characteristic(self, value: tree.Term, line: int) -> tree.Characteristic:
        return tree.Characteristic(value, self._themes(), self._reifier(), line)

    def _name(self, line: int) -> tree.Name:
        tokens = self._tokens
        kind = None
        if tokens.kind not in _STRINGS and (tokens.kind != "variable" or tokens.following[0] == ":"):
            kind = self._topic("a name in quotation marks")
            tokens.take(":")
        value = self._variable() if tokens.kind == "variable" else tree.Literal(self._string(), psi.STRING)
        name = tree.Name(kind, self._characteristic(value, line), [])
        while tokens.accept("("):
            name.variants.append(self._characteristic(self._value(), line))
            tokens.take(")")
        return name

    def _themes(self) -> list[tree.Term]:
        if not self._tokens.accept("@"):
            return []
        themes = [self._topic()]
        while self._tokens.accept(","):
            themes.append(self._topic())
        return themes

    def _reifier(self) -> tree.Term | None:
        return self._topic() if self._tokens.accept("~") else None

    def _argument(self) -> tree.Term:
        is_value = self._tokens.kind in _STRINGS or self._tokens.kind in _DATATYPES
        return self._value() if is_value else self._topic("a topic or a value")

    def _topic(self, wanted: str = "a topic") -> tree.Term:
        tokens = self._tokens
        match tokens.kind:
            case "name":
                return tree.Id(tokens.advance())
            case "wildcard":
                return tree.Wildcard(tokens.advance()[1:])
            case "=" | "^":
                return tree.Address(tokens.advance() == "=", self._iri_term("an IRI"))
            case "[":
                with tokens.nested():
                    tokens.advance()
                    return tree.Embedded(self._properties("]"))
        return self._iri_term(wanted)

    def _iri_term(self, wanted: str) -> tree.Literal | tree.Variable:
        if self._tokens.kind == "variable":
            return self._variable()
        return tree.Literal(self._iri(wanted), psi.ANY_URI)

    def _variable(self) -> tree.Variable:
        if self._tokens.text not in self._parameters:
            name = excerpt(self._tokens.text)
            raise self._tokens.error(f"{name} is no parameter of a template here; declare or replace it.")
        return tree.Variable(self._tokens.advance())

    def _value(self) -> tree.Term:
        tokens = self._tokens
        if datatype := _DATATYPES.get(tokens.kind):
            return tree.Literal(tokens.advance(), datatype)
        if tokens.kind not in _STRINGS:
            return self._iri_term("a value")
        value = self._string()
        datatype = self._iri("the IRI of a datatype") if tokens.accept("^^") else psi.STRING
        if datatype == psi.ANY_URI:
            value = iris.resolve(self._document.iri, value.strip())
        return tree.Literal(value, datatype)

    def _iri(self, wanted: str = "an IRI") -> str:
        tokens = self._tokens
        if tokens.kind not in _IRIS:
            raise tokens.expected(wanted)
        if tokens.kind != "qname":
            return iris.resolve(self._document.iri, tokens.advance().strip("<> \t"))
        prefix, _, local = tokens.text.partition(":")
        if prefix not in self._prefixes:
            raise tokens.error(
                f'The prefix "{excerpt(prefix)}" is unknown; add a %prefix, or a space after the colon.'
            )
        tokens.advance()
        return self._prefixes[prefix] + local

    def _string(self) -> str:
        tokens = self._tokens
        if tokens.kind not in _STRINGS:
            raise tokens.expected("a string in quotation marks")
        text: str | None = tokens.text[3:-3] if tokens.kind == "triple" else tokens.text[1:-1]
        if text and "\\" in text:
            text = join_surrogates(_ESCAPE.sub(self._unescape, text))
        if text is None:
            raise tokens.error("A \\u escape gives only half of a character; correct it.")
        tokens.advance()
        return text

    def _unescape(self, escape: re.Match[str]) -> str:
        digits = escape[1] or escape[2]
        if digits and int(digits, 16) <= sys.maxunicode:
            return chr(int(digits, 16))
        if escape[0] not in _ESCAPED:
            raise self._tokens.error(f"{excerpt(escape[0])} is no valid escape; write a backslash as \\\\.")
        return _ESCAPED[escape[0]]
