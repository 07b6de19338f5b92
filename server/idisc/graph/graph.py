"""A topic map as numbers: the topics and associations that count, and who plays which role."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topicmaps import psi
from topicmaps.model import Association, Topic, TopicMap

Numbers = NDArray[np.intp]

_STANDARDS = (
    "http://psi.topicmaps.org/",
    "http://www.topicmaps.org/xtm/1.0/",
    "http://www.techquila.com/psi/hierarchy/",
)

_SYSTEM_PREFIXES = (
    "http://psi.ontopia.net/ontology/",
    "http://psi.topicmaps.org/iso13250/model/",
    "http://psi.topicmaps.org/tmcl/",
    "http://wandora.org/si/core/",
    "http://www.wandora.net/core/",
    "http://www.wandora.org/core/",
    "http://www.techquila.com/psi/hierarchy/",
    psi.XTM1_CORE,
    psi.XSD,
)
_DUBLIN_CORE = ("http://purl.org/dc/elements/", "http://purl.org/dc/terms/")


def numbers(values: Iterable[int]) -> Numbers:
    return np.fromiter(values, np.intp)


def runs(starts: Numbers, lengths: Numbers) -> Numbers:
    """The ranges that begin at `starts` and have these `lengths`, one after the other."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def distinct(values: Numbers) -> Numbers:
    """Sorted. Several times faster than `np.unique`, which hashes first."""
    ordered = np.sort(values)
    is_first = np.ones(len(ordered), bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return ordered.compress(is_first)


@dataclass(frozen=True, slots=True)
class Kind:
    """An association type. Its facets, one for each role type, are numbered from `first_facet` on."""

    topic: Topic
    count: int
    roles: list[Topic]
    first_facet: int


class Graph:
    """Topics that count are numbered below `count`; built-in ones, which are never drawn, from there on.

    The arrays `player`, `facet` and `owner` have an entry for each role, association by association.
    """

    def __init__(self, topic_map: TopicMap) -> None:
        self.map = topic_map
        known = (*_STANDARDS, *_SYSTEM_PREFIXES, *_DUBLIN_CORE, psi.COURSE_VOCABULARY)
        self._by_subject = {
            iri: topic
            for topic in topic_map.topics
            for iri in topic.subject_identifiers
            if iri.startswith(known)
        }
        self.system = self._with_prefix(_SYSTEM_PREFIXES)
        """The topics of an editor or a standard."""
        self.dublin_core = self._with_prefix(_DUBLIN_CORE)
        hidden = self._built_in()
        self.topics = [topic for topic in topic_map.topics if topic not in hidden]
        self.count = len(self.topics)
        self.everything = self.topics + [topic for topic in topic_map.topics if topic in hidden]
        self.number = {topic: number for number, topic in enumerate(self.everything)}
        mark = self.subject(psi.FOUND)
        marked = enumerate(self.everything if mark else ())
        self.found = {number for number, topic in marked if not mark.isdisjoint(topic.types)}
        """The concepts and association types that were found in the text, and that no author marked."""

        self.typings = [
            (number, self.number[type_])
            for number, topic in enumerate(self.topics)
            for type_ in topic.types
            if type_ not in hidden
        ]
        """Pairs of an instance and its type."""
        self.containments: list[tuple[int, int]] = []
        """Pairs of a part of a course and what contains it. Like typings, they are not associations."""
        self.associations = self._counted(hidden)
        self.positions = self._integers(psi.POSITION)
        """Each topic's place in the teaching order, if it has one."""
        self.ranks = self._integers(psi.RANK)
        """Without a teaching order, its place among its siblings, if an edit has fixed that."""
        self.is_course = bool(self.positions) or self.map.reifier in hidden
        self._number_roles(*self._roles_of(self.associations))

    def subject(self, *identifiers: str) -> set[Topic]:
        """The topics that have one of these subject identifiers, which must be from `psi`."""
        return {self._by_subject[iri] for iri in identifiers if iri in self._by_subject}

    def _with_prefix(self, prefixes: tuple[str, ...]) -> set[Topic]:
        return {topic for iri, topic in self._by_subject.items() if iri.startswith(prefixes)}

    def playing(self, facet: int) -> Numbers:
        """The indices of the roles of one facet."""
        return self._by_facet[self._facet_starts[facet] : self._facet_starts[facet + 1]]

    def pairs(self, most_roles: int) -> tuple[Numbers, Numbers]:
        """Topics that share an association of at most `most_roles` roles, in both directions."""
        roles = np.flatnonzero(self.arity[self.owner] <= most_roles)
        lengths = self.arity[self.owner[roles]]
        ones = np.repeat(self.player[roles], lengths)
        others = self.player[runs(self.starts[self.owner[roles]], lengths)]
        return ones[ones != others], others[ones != others]

    def _built_in(self) -> set[Topic]:
        hidden = {topic for topic in self._with_prefix(_STANDARDS) if not topic.declared}
        hidden |= self._with_prefix((psi.COURSE_VOCABULARY,))
        # The course itself is the whole disc, not a segment of it.
        if self.map.reifier and self.subject(psi.COURSE).intersection(self.map.reifier.types):
            hidden.add(self.map.reifier)
            # Saving a course has declared the standards' topics that it uses.
            hidden |= self._with_prefix(_STANDARDS)
        return hidden

    def _counted(self, hidden: set[Topic]) -> list[Association]:
        structure = {
            topic: (pairs, self.subject(lower), self.subject(upper))
            for pairs, type_, lower, upper in (
                (self.typings, psi.TYPE_INSTANCE, psi.INSTANCE, psi.TYPE),
                (self.containments, psi.CONTAINS, psi.PART, psi.WHOLE),
            )
            for topic in self.subject(type_)
        }
        counted = []
        for association in self.map.associations:
            if association.type in structure:
                pairs, lower, upper = structure[association.type]
                roles = [role for role in association.roles if role.player not in hidden]
                pairs += [
                    (self.number[child.player], self.number[parent.player])
                    for parent in roles
                    if parent.type in upper
                    for child in roles
                    if child.type in lower
                ]
            else:
                counted.append(association)
        if len(counted) < len(self.map.associations):
            self.typings = list(dict.fromkeys(self.typings))
            self.containments = list(dict.fromkeys(self.containments))
        return counted

    def _integers(self, kind: str) -> dict[int, float]:
        types = self.subject(kind)
        positions = {}
        for number, topic in enumerate(self.topics if types else ()):
            for occurrence in topic.occurrences:
                if occurrence.type in types:
                    # The sections of a note that was just saved have fractions.
                    digits = occurrence.value.strip().removeprefix("-")
                    if digits.replace(".", "", int(occurrence.datatype == psi.DECIMAL)).isdecimal():
                        positions[number] = float(occurrence.value)
        return positions

    def _roles_of(self, associations: list[Association]) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        """Each role's player and type, and each association's type and number of roles."""
        number = self.number
        roles = [role for association in associations for role in association.roles]
        player = numbers([number[role.player] for role in roles])
        role_type = numbers([number[role.type] for role in roles])
        type_ = numbers([number[association.type] for association in associations])
        return player, role_type, type_, numbers([len(each.roles) for each in associations])

    def _number_roles(self, player: Numbers, role_type: Numbers, type_: Numbers, arity: Numbers) -> None:
        total, owner = len(self.everything), np.repeat(np.arange(len(type_)), arity)
        if not (shown := player < self.count).all():
            player, role_type, owner = player[shown], role_type[shown], owner[shown]
            arity = np.bincount(owner, minlength=len(type_))
        self.player, self.owner, self.arity = player, owner, arity
        if not self.arity.all():
            kept = self.arity > 0
            self.associations = [each for each, keep in zip(self.associations, kept, strict=True) if keep]
            self.owner = (np.cumsum(kept) - 1)[self.owner]
            type_, self.arity = type_[kept], self.arity[kept]
        self.starts = np.cumsum(self.arity) - self.arity

        counts = np.bincount(type_, minlength=total)
        types = sorted(
            np.flatnonzero(counts).tolist(),
            key=lambda t: (self.everything[t] in self.system, -counts[t], self.everything[t].id),
        )
        rank = np.zeros(total, np.intp)
        rank[types] = np.arange(len(types))
        self.kind = rank[type_]
        """For each association, the index of its type in `kinds`."""
        codes = self.kind[self.owner] * total + role_type
        facets = distinct(codes)
        self.facet = np.searchsorted(facets, codes)
        self.facet_kind = facets // max(total, 1)
        firsts = np.searchsorted(self.facet_kind, np.arange(len(types) + 1)).tolist()
        self.facet_role = np.arange(len(facets)) - numbers(firsts)[self.facet_kind]
        self.kinds = [
            Kind(self.everything[t], int(counts[t]), [self.everything[f] for f in facets[a:b] % total], a)
            for t, a, b in zip(types, firsts, firsts[1:], strict=False)
        ]
        """The most frequent first, but an editor's own after the author's."""
        self._by_facet = np.argsort(self.facet.astype(np.min_scalar_type(len(facets))), kind="stable")
        self._facet_starts = np.searchsorted(self.facet[self._by_facet], np.arange(len(facets) + 1))

        memberships = distinct(self.owner * total + self.player)
        players = self.player if len(memberships) == len(self.player) else memberships % total
        self.degree = np.bincount(players, minlength=self.count)
        """The number of associations that each topic takes part in."""
