"""Carry out parsed CTM: expand its templates, within limits, and build what it says."""

from dataclasses import dataclass, field

from topicmaps import iris, limits, psi
from topicmaps.errors import TopicMapError
from topicmaps.formats.ctm import tree
from topicmaps.formats.ctm.parser import parse
from topicmaps.model import Reifiable, Role, Topic
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft, Scope
from topicmaps.reading.document import Document

_MERGEABLE = {
    *(f"http://psi.topicmaps.org/iso13250/{syntax}" for syntax in ("ctm", "xtm")),
    *(f"http://www.topicmaps.org/{syntax}/" for syntax in ("ctm", "xtm", "xtm/1.0")),
}
# A long value counts as several steps, because every copy of it is compared and written later.
_CHARACTERS_PER_STEP = 100

_Value = tree.Literal | Draft


@dataclass
class _Frame:
    """Where terms get their meaning: a file, or one call of a template."""

    id_prefixes: list[str]
    """An id in an included file is also an id of each file that includes it."""
    variables: dict[str, _Value] = field(default_factory=dict)
    wildcards: dict[str, Draft] = field(default_factory=dict)


def read(document: Document, statements: list[tree.Statement]) -> None:
    _Reader(document).read(document, statements, [])


class _Reader:
    def __init__(self, document: Document) -> None:
        self._main = self._document = document
        self._builder = document.builder
        self._wildcard_prefix = document.identifier("#$__")
        self._wildcard_count = 0
        self._templates: dict[tuple[str, int], tuple[tree.Template, list[str]]] = {}
        self._unread_includes: list[str] = []
        self._calls = 0
        self._depth = 0
        self._line = 1
        """Within a template, this stays the line of the outermost call."""

    def read(self, document: Document, statements: list[tree.Statement], includers: list[str]) -> None:
        frame = _Frame([*includers, document.identifier("#")])
        self._define(document, statements, frame.id_prefixes)
        for statement in statements:
            self._document, self._line = document, statement.line
            match statement:
                case tree.Include():
                    if not document.loader.include(
                        document,
                        statement.iri,
                        statement.line,
                        lambda other, text: self.read(other, parse(other, text), frame.id_prefixes),
                    ):
                        self._unread_includes.append(iris.relative(document.iri, statement.iri))
                case tree.Merge():
                    if statement.syntax not in _MERGEABLE:
                        self._builder.fault(faults.UNKNOWN_SYNTAX, statement.syntax, statement.line)
                    else:
                        document.loader.merge(document, statement.iri, statement.line)
                case tree.MapReifier():
                    reifier = self._topic(statement.topic, frame)
                    # The topic that reifies a merged map does not reify the map that merges it.
                    if document.parent is None:
                        self._builder.reify(self._builder.map, reifier, statement.line)
                case tree.Block() | tree.Association() | tree.Call():
                    self._run(statement, frame)

    def _define(self, document: Document, statements: list[tree.Statement], id_prefixes: list[str]) -> None:
        for template in statements:
            if isinstance(template, tree.Template):
                key = template.name, len(template.parameters)
                earlier, its_prefixes = self._templates.setdefault(key, (template, id_prefixes))
                # A file that is included twice brings its templates twice.
                again = its_prefixes is not id_prefixes and its_prefixes[-1] == id_prefixes[-1]
                if earlier is not template and not again:
                    message = f'The template "{faults.excerpt(template.name)}" is defined twice; rename one.'
                    raise document.error(message, template.line)

    def _error(self, message: str) -> TopicMapError:
        return self._document.error(message, self._line)

    def _spend(self, steps: int = 1) -> None:
        if self._calls:
            budget = self._document.budget
            budget.template_steps += steps
            if budget.template_steps > budget.template_steps_allowed:
                raise self._error("Templates expand beyond the limit; write the statements out.")

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self._error(
                f"Templates and topics are nested deeper than the limit of {limits.NESTING}; "
                "check that no template calls itself."
            )

    def _run(self, statement: tree.Block | tree.Association | tree.Call, frame: _Frame) -> None:
        match statement:
            case tree.Block():
                self._describe(self._topic(statement.topic, frame), statement.properties, frame)
            case tree.Association():
                self._associate(statement, frame)
            case tree.Call():
                self._call(statement, [], frame)

    def _call(self, call: tree.Call, leading: list[_Value], frame: _Frame) -> None:
        arguments = [*leading, *(self._evaluate(argument, frame) for argument in call.arguments)]
        found = self._templates.get((call.name, len(arguments)))
        if found is None and self._unread_includes:
            raise self._error(
                f'The template "{faults.excerpt(call.name)}" is probably in '
                f"{faults.excerpt(self._unread_includes[0])}, which was not fetched: only files in the map's "
                "folder are included. Save it beside the map, and name that copy in %include."
            )
        if found is None:
            raise self._error(
                f'No template "{faults.excerpt(call.name)}" takes {len(arguments)} arguments; '
                "define it or correct the call."
            )
        template, id_prefixes = found
        inner = _Frame(id_prefixes, dict(zip(template.parameters, arguments, strict=True)))
        self._descend()
        self._calls += 1
        self._spend()
        for statement in template.body:
            self._run(statement, inner)
        self._calls -= 1
        self._depth -= 1

    def _evaluate(self, term: tree.Term, frame: _Frame) -> _Value:
        self._spend()
        builder = self._builder
        match term:
            case tree.Id():
                self._spend(len(term.name) // _CHARACTERS_PER_STEP)
                topic = builder.by_item(frame.id_prefixes[0] + term.name, self._line)
                for prefix in frame.id_prefixes[1:]:
                    builder.add_item(topic, prefix + term.name)
                return topic
            case tree.Literal():
                return term
            case tree.Variable():
                return frame.variables[term.name]
            case tree.Address():
                find = builder.by_locator if term.is_locator else builder.by_item
                return find(self._iri(term.iri, frame), self._line)
            case tree.Wildcard():
                if not term.name:
                    return self._new_topic("")
                if term.name not in frame.wildcards:
                    frame.wildcards[term.name] = self._new_topic("." + term.name)
                return frame.wildcards[term.name]
            case tree.Embedded():
                self._descend()
                topic = self._new_topic("")
                self._describe(topic, term.properties, frame)
                self._depth -= 1
                return topic

    def _new_topic(self, suffix: str) -> Draft:
        self._spend(len(suffix) // _CHARACTERS_PER_STEP)
        self._wildcard_count += 1
        topic = self._builder.by_item(f"{self._wildcard_prefix}{self._wildcard_count}{suffix}")
        self._builder.declare(topic, self._line)
        return topic

    def _topic(self, term: tree.Term, frame: _Frame) -> Draft:
        value = self._evaluate(term, frame)
        if not isinstance(value, tree.Literal):
            return value
        if value.datatype != psi.ANY_URI:
            raise self._error(f'A topic is needed where the value "{faults.excerpt(value.value)}" is given.')
        return self._builder.by_subject(self._iri(value, frame), self._line)

    def _literal(self, term: tree.Term, frame: _Frame) -> tree.Literal:
        value = self._evaluate(term, frame)
        if not isinstance(value, tree.Literal):
            raise self._error("A template needs a value or an IRI where this call gives it a topic.")
        self._spend(len(value.value) // _CHARACTERS_PER_STEP)
        return value

    def _iri(self, term: tree.Term, frame: _Frame) -> str:
        literal = self._literal(term, frame)
        if literal.datatype != psi.ANY_URI:
            raise self._error(f'An IRI is needed where the value "{faults.excerpt(literal.value)}" is given.')
        return iris.normal(literal.value)

    def _themes(self, terms: list[tree.Term], frame: _Frame) -> list[Topic]:
        return [self._topic(term, frame) for term in terms]

    def _scope(self, terms: list[tree.Term], frame: _Frame) -> Scope:
        return self._builder.scope(self._themes(terms, frame), self._main.themes)

    def _reify(self, construct: Reifiable, reifier: tree.Term | None, frame: _Frame) -> None:
        if reifier is not None:
            self._builder.reify(construct, self._topic(reifier, frame), self._line)

    def _describe(self, topic: Draft, properties: list[tree.Property], frame: _Frame) -> None:
        builder = self._builder
        builder.declare(topic, self._line)
        for each in properties:
            match each:
                case tree.Name():
                    self._name(topic, each, frame)
                case tree.Occurrence():
                    kind, literal = self._topic(each.type, frame), self._literal(each.parts.value, frame)
                    scope = self._scope(each.parts.themes, frame)
                    line = self._line if self._calls else each.parts.line
                    occurrence = builder.occurrence(topic, literal.value, literal.datatype, kind, scope, line)
                    self._reify(occurrence, each.parts.reifier, frame)
                case tree.Kinship(keyword="isa"):
                    topic.types.append(self._topic(each.parent, frame))
                case tree.Kinship():
                    roles = [
                        Role(builder.by_subject(psi.SUBTYPE), topic),
                        Role(builder.by_subject(psi.SUPERTYPE), self._topic(each.parent, frame)),
                    ]
                    kind = builder.by_subject(psi.SUPERTYPE_SUBTYPE)
                    builder.association(kind, roles, self._main.themes, self._line)
                case tree.Call():
                    self._call(each, [topic], frame)
                case tree.Address():
                    add = builder.add_locator if each.is_locator else builder.add_item
                    add(topic, self._iri(each.iri, frame))
                case _:
                    builder.add_subject(topic, self._iri(each, frame))

    def _name(self, topic: Draft, node: tree.Name, frame: _Frame) -> None:
        kind = self._topic(node.type, frame) if node.type else None
        literal = self._literal(node.parts.value, frame)
        if literal.datatype != psi.STRING:
            self._builder.fault(faults.IRREGULAR, f"a name that is no string, {literal.value}", self._line)
        name = self._builder.name(topic, literal.value, kind, self._scope(node.parts.themes, frame))
        self._reify(name, node.parts.reifier, frame)
        for parts in node.variants:
            literal, themes = self._literal(parts.value, frame), self._themes(parts.themes, frame)
            variant = self._builder.variant(name, literal.value, literal.datatype, themes)
            self._reify(variant, parts.reifier, frame)

    def _associate(self, node: tree.Association, frame: _Frame) -> None:
        kind = self._topic(node.type, frame)
        roles = []
        for role_type, player, reifier in node.roles:
            role = Role(self._topic(role_type, frame), self._topic(player, frame))
            if not role.player.declared:
                self._builder.expected.append(role.player)
            self._reify(role, reifier, frame)
            roles.append(role)
        association = self._builder.association(kind, roles, self._scope(node.themes, frame), self._line)
        self._reify(association, node.reifier, frame)
