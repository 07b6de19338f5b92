"""Read the Linear Topic Map notation, version 1.3."""

import re
import sys
from collections.abc import Callable, Iterator

from topicmaps import iris, psi
from topicmaps.formats.tokens import END, UNCLOSED, Token, Tokens, join_surrogates
from topicmaps.model import Name, Reifiable, Role, Topic
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft, Scope
from topicmaps.reading.document import Document

_TOKEN = re.compile(
    r"""(?:\s++|/\*.*?\*/)*+
    (?: (?P<qname>[^\W\d][\w.-]*+:\w[\w.-]*+)
      | (?P<name>[^\W\d][\w.-]*+)
      | (?P<string>"(?:[^"]++|"")*+")
      | (?P<data>\[\[.*?\]\]+)
      | (?P<unclosed>"|\[\[|/\*)
      | (?P<directive>\#[A-Z]+)
      | (?P<mark>.)
      | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4,6})")
_REFERENCES = ("name", "qname")
_MERGEABLE = ("ltm", "xtm", "ctm", "jtm")


def read(document: Document, text: str) -> None:
    _Reader(document, text, []).read()


def _scan(text: str) -> Iterator[Token]:
    line, counted = 1, 0
    for found in _TOKEN.finditer(text):
        kind = found.lastgroup
        if kind is None:
            return
        start = found.start(kind)
        line += text.count("\n", counted, start)
        counted = start
        yield found[kind] if kind == "mark" else kind, found[kind], line
        if kind == UNCLOSED:
            return


def _unescape(escape: re.Match[str]) -> str:
    digits = escape[1]
    if int(digits, 16) > sys.maxunicode:
        return chr(int(digits[:4], 16)) + digits[4:]
    return chr(int(digits, 16))


class _Reader:
    def __init__(self, document: Document, text: str, includers: list[str]) -> None:
        self._document = document
        self._builder = document.builder
        self._tokens = Tokens(document, "LTM", _scan(text.replace("\r\n", "\n")))
        self._id_prefixes = [*includers, document.identifier("#")]
        """An id in an included file is also an id of each file that includes it."""
        self._base: str | None = None
        self._prefixes: dict[str, tuple[Callable[[str, int], Draft], str]] = {}
        self._untyped: list[tuple[Role, int]] = []

    def read(self) -> None:
        tokens = self._tokens
        if tokens.accept("@"):
            self._string("the name of an encoding")
        if tokens.text == "#VERSION":
            tokens.advance()
            line = tokens.line
            if (version := self._string("a version")) != "1.3":
                self._builder.fault(faults.IRREGULAR, f"version {version}", line)
        while tokens.kind != END:
            if tokens.kind == "[":
                self._topic()
            elif tokens.kind == "{":
                self._occurrence()
            elif tokens.kind == "directive":
                self._directive()
            elif tokens.kind in _REFERENCES:
                self._association()
            else:
                raise tokens.expected("a topic, an association or an occurrence")
        self._type_roles()

    def _type_roles(self) -> None:
        """A role without a type takes its player's, which may be stated anywhere in the file."""
        for role, line in self._untyped:
            if types := role.player.types or self._builder.survivor(role.player).types:
                role.type = types[0]
            else:
                self._builder.fault(faults.OMITTED_TYPE, "a role", line)
                role.type = self._builder.by_subject(psi.XTM1_ROLE)

    def _directive(self) -> None:
        tokens, document, line = self._tokens, self._document, self._tokens.line
        match tokens.advance():
            case "#TOPICMAP":
                self._identify_map()
            case "#MERGEMAP":
                iri = iris.resolve(document.iri, self._string("a file to merge"))
                if tokens.kind == "string" and (syntax := self._string()).lower() not in _MERGEABLE:
                    self._builder.fault(faults.UNKNOWN_SYNTAX, syntax, line)
                else:
                    document.loader.merge(document, iri, line)
            case "#INCLUDE":
                iri = iris.resolve(document.iri, self._string("a file to include"))
                document.loader.include(
                    document, iri, line, lambda other, text: _Reader(other, text, self._id_prefixes).read()
                )
            case "#BASEURI":
                if self._base is not None:
                    self._builder.fault(faults.IRREGULAR, "a second #BASEURI", line)
                self._base = document.stem(self._link().partition("#")[0], line)
            case "#PREFIX":
                prefix = tokens.take("name", "a prefix")
                if prefix in self._prefixes:
                    self._builder.fault(faults.IRREGULAR, f'a second #PREFIX "{prefix}"', line)
                find = self._builder.by_locator if tokens.kind == "%" else self._builder.by_subject
                if not tokens.accept("%"):
                    tokens.take("@", '"@" or "%"')
                self._prefixes[prefix] = find, document.stem(self._link(), line)
            case "#VERSION":
                self._builder.fault(faults.IRREGULAR, "#VERSION after the start of the file", line)
                self._string("a version")
            case unknown:
                raise document.error(f"LTM has no directive {faults.excerpt(unknown)}; remove it.", line)

    def _identify_map(self) -> None:
        tokens, topic_map = self._tokens, self._builder.map
        # The topic that reifies a merged map does not reify the map that merges it.
        own = self._document.parent is None
        if tokens.kind == "~":
            self._reify(topic_map if own else None)
            return
        line = tokens.line
        iri = self._id_prefixes[-1] + tokens.take("name", 'an id or "~"')
        self._builder.identify(topic_map, iri, line)
        if own:
            self._builder.indicated.append((topic_map, iri))

    def _string(self, wanted: str = "a string in quotation marks") -> str:
        line = self._tokens.line
        return self._unescaped(self._tokens.take("string", wanted)[1:-1].replace('""', '"'), line)

    def _unescaped(self, text: str, line: int) -> str:
        if "\\u" not in text:
            return text
        joined = join_surrogates(_ESCAPE.sub(_unescape, text))
        if joined is None:
            raise self._document.error("A \\u escape gives only half of a character; correct it.", line)
        return joined

    def _link(self) -> str:
        reference = self._string("an address in quotation marks").strip()
        base = self._document.iri if self._base is None or reference[:1] == "#" else self._base
        return iris.resolve(base, reference)

    def _local(self, id_: str, line: int) -> Draft:
        topic = self._builder.by_item(self._id_prefixes[0] + id_, line)
        for prefix in self._id_prefixes[1:]:
            self._builder.add_item(topic, prefix + id_)
        return topic

    def _reference(self, typed: bool = False) -> Draft:
        """`typed` says that a colon and a type may follow."""
        tokens, line = self._tokens, self._tokens.line
        if tokens.kind == "qname":
            prefix, _, local = tokens.text.partition(":")
            if prefix in self._prefixes:
                find, iri = self._prefixes[prefix]
                tokens.advance()
                return find(iris.normal(iri + local), line)
            if not typed:
                raise tokens.error(f'The prefix "{faults.excerpt(prefix)}" is unknown; add a #PREFIX for it.')
            self._builder.fault(faults.TIGHT_COLON, tokens.text, line)
            tokens.split(("name", prefix, line), (":", ":", line), ("name", local, line))
        return self._local(tokens.take("name", "a topic's id"), line)

    def _themes(self, in_topic: bool) -> list[Topic]:
        tokens = self._tokens
        if not tokens.accept("/"):
            return []
        themes: list[Topic] = [self._reference()]
        # Outside a topic, a name before a parenthesis starts the next association.
        while tokens.kind in _REFERENCES and (in_topic or tokens.following[0] != "("):
            themes.append(self._reference())
        return themes

    def _scope(self, in_topic: bool = False) -> Scope:
        return self._builder.scope(self._themes(in_topic), self._document.themes)

    def _reify(self, construct: Reifiable | None) -> None:
        line = self._tokens.line
        if not self._tokens.accept("~"):
            return
        id_ = self._tokens.take("name", "the id of the reifying topic")
        reifier = self._local(id_, line)
        if construct is not None:
            iri = iris.normal(f"{self._base or self._document.iri}#--reified--{id_}")
            self._builder.add_subject(reifier, iri)
            self._builder.identify(construct, iri, line)
            self._builder.reify(construct, reifier, line)

    def _topic(self) -> Draft:
        tokens, line = self._tokens, self._tokens.line
        tokens.take("[")
        topic = self._reference(typed=True)
        self._builder.declare(topic, line)
        if tokens.accept(":"):
            topic.types.append(self._reference())
            while tokens.kind in _REFERENCES:
                topic.types.append(self._reference())
        located = False
        while not tokens.accept("]"):
            if tokens.accept("="):
                self._name(topic)
            elif tokens.accept("@"):
                self._builder.add_subject(topic, iris.normal(self._link()))
            elif tokens.accept("%"):
                if located:
                    self._builder.fault(faults.IRREGULAR, "a second subject locator", tokens.line)
                located = True
                self._builder.add_locator(topic, iris.normal(self._link()))
            else:
                raise tokens.expected('"=", "@", "%" or "]"')
        return topic

    def _name(self, topic: Draft) -> None:
        tokens = self._tokens
        value = self._string("a name in quotation marks")
        forms = []
        for purpose in (psi.XTM1_SORT, psi.XTM1_DISPLAY):
            if tokens.accept(";") and tokens.kind != ";":
                forms.append((self._string(), self._builder.by_subject(purpose)))
        name = self._builder.name(topic, value, None, self._scope(in_topic=True))
        for form, theme in forms:
            self._builder.variant(name, form, psi.STRING, [theme])
        self._reify(name)
        while tokens.accept("("):
            self._variant(name)

    def _variant(self, name: Name) -> None:
        value = self._string()
        self._reify(self._builder.variant(name, value, psi.STRING, self._themes(in_topic=True)))
        self._tokens.take(")")

    def _occurrence(self) -> None:
        tokens, line = self._tokens, self._tokens.line
        tokens.take("{")
        topic = self._reference()
        self._builder.expected.append(topic)
        tokens.take(",")
        kind = self._reference()
        tokens.take(",")
        if tokens.kind == "data":
            value, datatype = self._unescaped(tokens.advance()[2:-2], line), psi.STRING
        else:
            value, datatype = self._link(), psi.ANY_URI
        tokens.take("}")
        self._reify(self._builder.occurrence(topic, value, datatype, kind, self._scope(), line))

    def _association(self) -> None:
        tokens, line = self._tokens, self._tokens.line
        kind = self._reference()
        tokens.take("(")
        roles = [self._role()]
        while tokens.accept(","):
            roles.append(self._role())
        tokens.take(")", '"," or ")"')
        self._reify(self._builder.association(kind, roles, self._scope(), line))

    def _role(self) -> Role:
        tokens, line = self._tokens, self._tokens.line
        player = self._topic() if tokens.kind == "[" else self._reference(typed=True)
        if not player.declared:
            self._builder.expected.append(player)
        role = Role(player, player)
        if tokens.accept(":"):
            role.type = self._reference()
        else:
            self._untyped.append((role, line))
        self._reify(role)
        return role
