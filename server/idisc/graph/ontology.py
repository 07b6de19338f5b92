"""Which topics are what a map is about, and which only serve to say it."""

from idisc.graph import relations
from idisc.graph.graph import Graph
from idisc.graph.names import Names
from topicmaps import psi
from topicmaps.model import Topic

TOPIC_TYPES = "Topic types"
SYSTEM = "System topics"


class Ontology:
    def __init__(self, graph: Graph, names: Names) -> None:
        self._graph = graph
        self.subtyping = relations.by_roles(
            graph,
            graph.subject(psi.SUPERTYPE_SUBTYPE, psi.XTM1_SUPERCLASS_SUBCLASS),
            graph.subject(psi.SUPERTYPE, psi.XTM1_SUPERCLASS),
        )
        self.subtypings = [edge for relation in self.subtyping for edge in relation.edges()]
        self.system = self._numbered(graph.system)
        self.types = {upper for _, upper in graph.typings} | {
            each for edge in self.subtypings for each in edge
        }
        self.uses = self._uses(names)
        """For each topic that the map uses as vocabulary, what for: the name of its group."""
        self.content = self._content()
        """Whether each topic is content, or a type of some."""

    def _numbered(self, topics: set[Topic]) -> set[int]:
        return {number for topic in topics if (number := self._graph.number[topic]) < self._graph.count}

    def _uses(self, names: Names) -> dict[int, str]:
        graph = self._graph
        occurrences = [occurrence for topic in graph.topics for occurrence in topic.occurrences]
        scopes = {each.scope for each in occurrences} | {each.scope for each in graph.associations}
        # A theme with associations, such as the opera that scopes a character's name, is content.
        themes = {each for each in self._numbered(names.themes.union(*scopes)) if not graph.degree[each]}
        reifiers = {
            number
            for number, topic in enumerate(graph.topics)
            if topic.reified is graph.map or (topic.reified and not topic.types and not graph.degree[number])
        }
        groups = {
            "Association types": self._numbered({kind.topic for kind in graph.kinds}),
            "Role types": self._numbered({role for kind in graph.kinds for role in kind.roles}),
            "Occurrence types": self._numbered({occurrence.type for occurrence in occurrences}),
            "Name types": self._numbered(names.types),
            "Themes": themes,
            "About the map": reifiers,
            "Unused terms": {each for each in self._numbered(graph.dublin_core) if not graph.degree[each]},
        }
        uses = {number: use for use, members in reversed(groups.items()) for number in members}
        return uses | dict.fromkeys(self.system, SYSTEM)

    def _content(self) -> list[bool]:
        graph = self._graph
        edges = [(lower, upper) for lower, upper in graph.typings + self.subtypings if lower != upper]
        uppers = {upper for _, upper in edges}
        by_editor = {lower for lower, upper in graph.typings if upper in self.system}
        if by_editor:
            by_editor -= {lower for lower, upper in graph.typings if upper not in self.system}
        content = [True] * graph.count
        for number in (*uppers, *self.uses, *by_editor):
            content[number] = False

        above: dict[int, list[int]] = {}
        for lower, upper in edges:
            if lower in uppers:
                above.setdefault(lower, []).append(upper)
        pending = list({upper for lower, upper in edges if content[lower]})
        # Types that have nothing below them but each other, in a cycle, are all that there is to show.
        grounded = {upper for lower, upper in edges if lower not in uppers}
        for lower in (reached := list(grounded)):
            fresh = set(above.get(lower, ())) - grounded
            grounded |= fresh
            reached += fresh
        pending += uppers - grounded - self.uses.keys() - by_editor
        for number in pending:
            if not content[number] and number not in self.system:
                content[number] = True
                pending += above.get(number, ())
        return content
