"""Write GraphML for Gephi, yEd, Cytoscape and NetworkX.

Topics are nodes, and binary associations are edges. Any other association is a node of its own with
an edge for each role, because few tools read hyperedges. Variants and reification are not written.
"""

from collections.abc import Iterable, Iterator

from topicmaps import ids, iris, psi
from topicmaps.formats.written_identifiers import all_topics, is_default_name_type
from topicmaps.formats.xml_text import attribute, content
from topicmaps.model import Association, Topic, TopicMap

_KEYS = {
    "node": ("label", "kind", "types", "names", "identifiers", "occurrences", "scope"),
    "edge": ("label", "kind", "source_role", "target_role", "scope"),
}


def serialise(topic_map: TopicMap) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for domain, names in _KEYS.items():
        for name in names:
            yield f'  <key id="{domain}_{name}" for="{domain}" attr.name="{name}" attr.type="string"/>\n'
    yield '  <graph edgedefault="directed">\n'
    yield from _Graph(topic_map).elements()
    yield "  </graph>\n</graphml>\n"


def _element(tag: str, attributes: str, data: dict[str, str]) -> str:
    values = "".join(f'<data key="{tag}_{key}">{content(text)}</data>' for key, text in data.items() if text)
    return f"    <{tag} {attributes}>{values}</{tag}>\n"


def _edge(source: str, target: str, **data: str) -> str:
    return _element("edge", f"source={attribute(source)} target={attribute(target)}", data)


class _Graph:
    def __init__(self, topic_map: TopicMap) -> None:
        self._map = topic_map
        topics = all_topics(topic_map)
        derived = ids.choose(topics, topic_map.base)
        self._ids = {topic: topic.id or other for topic, other in zip(topics, derived, strict=True)}
        self._labels = {topic: self._label(topic) for topic in topics}

    def _label(self, topic: Topic) -> str:
        best = min(
            topic.names, key=lambda name: (len(name.scope), not is_default_name_type(name.type)), default=None
        )
        return best.value if best else self._ids[topic]

    def _listed(self, topics: Iterable[Topic]) -> str:
        return "\n".join(sorted(self._labels[topic] for topic in topics))

    def elements(self) -> Iterator[str]:
        for topic in self._ids:
            yield self._node(topic)
        for topic, id_ in self._ids.items():
            for kind in topic.types:
                yield _edge(id_, self._ids[kind], label="instance of", kind="type")
        for number, association in enumerate(self._map.associations, 1):
            # No topic's id starts with a tilde.
            yield from self._association(association, f"~{number}")

    def _node(self, topic: Topic) -> str:
        base = self._map.base
        occurrences = (
            f"{self._labels[each.type]}: "
            + (iris.relative(base, each.value) if each.datatype == psi.ANY_URI else each.value)
            for each in topic.occurrences
        )
        data = {
            "label": self._labels[topic],
            "kind": "topic",
            "types": self._listed(topic.types),
            "names": "\n".join(name.value for name in topic.names),
            "identifiers": "\n".join(iris.relative(base, iri) for iri in topic.subject_identifiers),
            "occurrences": "\n".join(occurrences),
        }
        return _element("node", f"id={attribute(self._ids[topic])}", data)

    def _association(self, association: Association, id_: str) -> Iterator[str]:
        labels = self._labels
        data = {"label": labels[association.type], "kind": "association"}
        data["scope"] = self._listed(association.scope)
        # By role type, so that all associations of one type point the same way.
        roles = sorted(association.roles, key=lambda role: self._ids[role.type])
        if len(roles) == 2:
            source, target = (self._ids[role.player] for role in roles)
            yield _edge(
                source, target, **data, source_role=labels[roles[0].type], target_role=labels[roles[1].type]
            )
            return
        yield _element("node", f'id="{id_}"', data)
        for role in roles:
            yield _edge(id_, self._ids[role.player], label=labels[role.type], kind="role")
