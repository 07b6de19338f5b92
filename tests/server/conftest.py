from functools import cache
from itertools import count, pairwise
from math import isclose, tau

import pytest

from idisc.maps.loading import load
from idisc.queries import MapQueries
from topicmaps import psi
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap, Variant


class Draft:
    """Writes a topic map in a few lines. An id with a colon in it is a subject identifier."""

    def __init__(self, base="file:///maps/test.xtm"):
        self.map = TopicMap(base=base)
        self._topics = {}
        self._positions = count()

    def __getitem__(self, key):
        if key not in self._topics:
            topic = self._topics[key] = Topic(
                key, types=[], names=[], occurrences=[], declared=":" not in key
            )
            self.map.topics.append(topic)
            if ":" in key:
                topic.id, topic.subject_identifiers = f"si{len(self._topics)}", [key]
            else:
                self.name(key, key)
        return self._topics[key]

    def topic(self, key, *types, name=None):
        self[key].types += [self[type_] for type_ in types]
        if name is not None:
            self[key].names = []
            self.name(key, name)
        return self[key]

    def name(self, key, value, *scope, variants=()):
        themes = frozenset(self[theme] for theme in scope)
        made = [Variant(text, psi.STRING, themes | {self[each] for each in more}) for text, *more in variants]
        self[key].names.append(Name(value, self[psi.TOPIC_NAME], themes, made))

    def occurrence(self, key, value, type_="note", datatype=psi.STRING):
        self[key].occurrences.append(Occurrence(value, datatype, self[type_]))

    def relate(self, type_, *pairs, **roles):
        members = [Role(self[role], self[player]) for role, player in (*pairs, *roles.items())]
        self.map.associations.append(Association(self[type_], members))

    def subtype(self, sub, super_):
        self.relate(psi.SUPERTYPE_SUBTYPE, (psi.SUBTYPE, sub), (psi.SUPERTYPE, super_))

    def mark(self, type_, upper, lower):
        self.topic(type_, psi.HIERARCHICAL_RELATION_TYPE)
        self.topic(upper, psi.SUPERORDINATE_ROLE_TYPE)
        self.topic(lower, psi.SUBORDINATE_ROLE_TYPE)

    def teach(self, key, within=None, requires=()):
        """Add the next topic of a course."""
        self.map.reifier = self.topic("course", psi.COURSE) if self.map.reifier is None else self.map.reifier
        self.occurrence(key, str(next(self._positions)), psi.POSITION)
        if within:
            self.relate(psi.CONTAINS, (psi.WHOLE, within), (psi.PART, key))
        for needed in requires:
            self.relate(psi.REQUIRES, (psi.DEPENDENT, key), (psi.PREREQUISITE, needed))

    def queries(self, **options):
        return MapQueries(self.map, "test", **options)


@pytest.fixture(scope="session")
def new_draft():
    return Draft


@pytest.fixture
def draft():
    return Draft()


@pytest.fixture(scope="session")
def real(real_data):
    return cache(lambda name: load(real_data / name))


@pytest.fixture(scope="session")
def assert_sound():
    """Checks a disc: full rings, bounded size, and every topic of the branch covered exactly once."""

    def check(queries, root=None, **presentation):
        segments = queries.layout(root, **presentation)["segments"]
        assert len(segments) <= 1500
        assert len({each["id"] for each in segments}) == len(segments)
        for ring in range(max((each["ring"] + 1 for each in segments), default=0)):
            spans = sorted((each["start"], each["end"]) for each in segments if each["ring"] == ring)
            assert all(0 <= start < end <= tau for start, end in spans)
            assert spans[0][0] == 0 and isclose(spans[-1][1], tau)
            assert all(isclose(one[1], other[0], abs_tol=1e-9) for one, other in pairwise(spans))
        covered = sum((each["kind"] == "topic") + each["folded"] * each["topics"] for each in segments)
        first = segments[0] if root else None
        assert covered == (
            first["topics"] + (first["kind"] == "topic") if root else queries.summary()["topics"]
        )
        return segments

    return check
