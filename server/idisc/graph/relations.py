"""Association types read in one direction, from a lower role to an upper one, and how users name them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from idisc.graph.graph import Graph, Kind, Numbers, distinct, runs
from idisc.graph.names import Names
from idisc.graph.normalisation import fold
from topicmaps.errors import TopicMapError
from topicmaps.model import Topic

_LISTED_MOST = 30
_UPPERS_MOST = 32
"""In one association. Each makes an edge with every lower player, which must not run into millions."""


@dataclass(frozen=True, slots=True, eq=False)
class Relation:
    """The arrays have an entry for each edge."""

    kind: Kind
    upper_role: Topic
    lower_role: Topic
    lower: Numbers
    upper: Numbers
    association: Numbers

    def edges(self) -> list[tuple[int, int]]:
        return list(zip(self.lower.tolist(), self.upper.tolist(), strict=True))


def players(graph: Graph, kind: Kind) -> list[Numbers]:
    """The different players of each of the type's roles."""
    return [distinct(graph.player[graph.playing(kind.first_facet + role)]) for role in range(len(kind.roles))]


def relate(graph: Graph, kind: Kind, upper_role: int) -> Relation:
    """Of several other roles in one association, the lower one is that with the most different players."""
    variety = [len(each) for each in players(graph, kind)]
    variety[upper_role] = -1
    lower_role = variety.index(max(variety))
    uppers = graph.playing(kind.first_facet + upper_role)
    owners = graph.owner[uppers]
    uppers = uppers[np.arange(len(uppers)) - np.searchsorted(owners, owners) < _UPPERS_MOST]
    lengths = graph.arity[graph.owner[uppers]]
    lowers = runs(graph.starts[graph.owner[uppers]], lengths)
    role = graph.facet_role[graph.facet[lowers]]
    kept = (role != upper_role) & ((role == lower_role) | (np.repeat(lengths, lengths) == 2))
    lowers, uppers = lowers[kept], np.repeat(uppers, lengths)[kept]
    return Relation(
        kind,
        kind.roles[upper_role],
        kind.roles[lower_role],
        graph.player[lowers],
        graph.player[uppers],
        graph.owner[lowers],
    )


def by_roles(graph: Graph, types: set[Topic], upper_roles: set[Topic]) -> list[Relation]:
    return [
        relate(graph, kind, index)
        for kind in graph.kinds
        if kind.topic in types and len(kind.roles) > 1
        for index, role in enumerate(kind.roles)
        if role in upper_roles
    ]


def role_called(kind: Kind, words: re.Pattern[str]) -> int | None:
    """The one role whose name or id has one of these words."""
    found = [
        index
        for index, role in enumerate(kind.roles)
        if any(words.search(fold(text)) for text in (role.id, *(name.value for name in role.names)))
    ]
    return found[0] if len(found) == 1 else None


def parse(graph: Graph, names: Names, option: str, text: str) -> tuple[Kind, int | None]:
    """Read `TYPE[:ROLE]`, where each is an id, a name or a subject identifier and may itself hold colons."""
    types = [kind.topic for kind in graph.kinds]
    splits = [(text[:at], text[at + 1 :]) for at in range(len(text), 0, -1) if text[at : at + 1] in ":"]
    for type_text, role_text in splits:
        if (index := _find(types, type_text, names)) is None:
            continue
        kind = graph.kinds[index]
        if len(kind.roles) < 2:
            raise TopicMapError(
                f"{option} {text}: these associations have only one role type, so they have no direction."
            )
        role = _find(kind.roles, role_text, names)
        if role_text and role is None:
            raise TopicMapError(
                f"{option} {text}: there is no role “{role_text}” in these associations. "
                f"Their roles are {listing(kind.roles, names)}."
            )
        return kind, role
    directed = [kind.topic for kind in graph.kinds if len(kind.roles) > 1]
    words = [word for type_ in directed for word in (type_.id, names.label(type_, names.default))]
    near = get_close_matches(text.partition(":")[0], words, n=1)
    raise TopicMapError(
        f"{option} {text}: the map has no such association type. "
        + (f"Did you mean “{near[0]}”? " if near else "")
        + (f"It has {listing(directed, names)}." if directed else "It has none with a direction.")
    )


def listing(topics: Sequence[Topic], names: Names) -> str:
    labelled = [(names.label(topic, names.default), topic.id) for topic in topics[:_LISTED_MOST]]
    text = ", ".join(f"“{label}”" + (f" ({id_})" if id_ != label else "") for label, id_ in labelled)
    return text + (f" and {len(topics) - _LISTED_MOST} more" if len(topics) > _LISTED_MOST else "")


def _find(topics: Sequence[Topic], text: str, names: Names) -> int | None:
    wanted = fold(text.strip())
    for index, topic in enumerate(topics):
        if text in (topic.id, *topic.subject_identifiers, *topic.item_identifiers):
            return index
    for index, topic in enumerate(topics):
        if wanted == fold(names.label(topic, names.default)):
            return index
    for index, topic in enumerate(topics):
        if wanted in map(fold, (topic.id, *names.searched(topic))):
            return index
    return None
