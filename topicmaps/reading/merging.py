"""Finish a map: merge topics, remove duplicates, and settle reifiers and identifiers (ISO 13250-2)."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from operator import attrgetter
from typing import TypeVar, cast
from unicodedata import normalize

from topicmaps import ids, iris, limits, psi
from topicmaps.errors import TopicMapError
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap, Variant
from topicmaps.reading import faults
from topicmaps.reading.builder import Builder, Draft, Scope

_Statement = TypeVar("_Statement", Association, Role, Name, Variant, Occurrence)
_role_key = attrgetter("type", "player")


def finish(builder: Builder) -> TopicMap:
    _reify_indicated(builder)
    merged = 0
    for _ in range(limits.MERGE_ROUNDS):
        if len(builder.successors) > merged:
            merged = len(builder.successors)
            _merge_topics(builder)
            _redirect_references(builder)
        _remove_duplicates(builder)
        # Duplicates that each had a reifier have merged those, which may make further duplicates.
        if len(builder.successors) == merged:
            break
    else:
        raise TopicMapError(
            f"Reified duplicates keep merging after {limits.MERGE_ROUNDS} rounds, which is the limit. "
            "Remove the duplicate statements.",
            builder.file,
        )
    topic_map = builder.map
    topic_map.topics = list(builder.topics)
    for topic, chosen in zip(topic_map.topics, ids.choose(topic_map.topics, topic_map.base), strict=True):
        topic.id = chosen
    _settle_marks(builder)
    _fold_types(builder)
    _report_dangling(builder)
    topic_map.warnings = builder.report.warnings()
    return topic_map


def _reify_indicated(builder: Builder) -> None:
    for construct, iri in builder.indicated:
        topic = builder.subjects.get(iri)
        if topic is None or iri in builder.items:
            continue
        builder.reify(construct, topic, None)
        # The pair of identifiers only spelled the reification, unless the topic has no other identity.
        if topic.item_identifiers or topic.subject_locators or len(topic.subject_identifiers) > 1:
            if iri in topic.subject_identifiers:
                topic.subject_identifiers.remove(iri)
            construct.item_identifiers = [each for each in construct.item_identifiers if each != iri]


def _merge_topics(builder: Builder) -> None:
    kept = []
    for topic in builder.topics:
        if topic not in builder.successors:
            kept.append(topic)
            continue
        survivor = cast(Draft, builder.survivor(topic))
        survivor.item_identifiers += topic.item_identifiers
        survivor.subject_identifiers += topic.subject_identifiers
        survivor.subject_locators += topic.subject_locators
        survivor.types += topic.types
        survivor.names += topic.names
        survivor.occurrences += topic.occurrences
        if topic.declared and not survivor.declared:
            survivor.declared, survivor.file, survivor.line = True, topic.file, topic.line
    builder.topics = kept


def _redirect_references(builder: Builder) -> None:
    current = {topic: builder.survivor(topic) for topic in builder.successors}.get

    @cache
    def rescoped(scope: Scope) -> Scope:
        return builder.scope([current(theme, theme) for theme in scope])

    for topic in builder.topics:
        topic.types = [current(kind, kind) for kind in topic.types]
        for name in topic.names:
            name.type = current(name.type, name.type)
            name.scope = rescoped(name.scope)
            for variant in name.variants:
                variant.scope = rescoped(variant.scope)
        for occurrence in topic.occurrences:
            occurrence.type = current(occurrence.type, occurrence.type)
            occurrence.scope = rescoped(occurrence.scope)
    for association in builder.map.associations:
        association.type = current(association.type, association.type)
        association.scope = rescoped(association.scope)
        for role in association.roles:
            role.type = current(role.type, role.type)
            role.player = current(role.player, role.player)
    for construct in builder.marked:
        if construct.reifier:
            construct.reifier = current(construct.reifier, construct.reifier)


def _remove_duplicates(builder: Builder) -> None:
    for topic in builder.topics:
        if len(topic.types) > 1:
            topic.types = list(dict.fromkeys(topic.types))
        if len(topic.occurrences) > 1:
            topic.occurrences = _distinct(builder, topic.occurrences, _occurrence_key)
        if len(topic.names) > 1:
            topic.names = _distinct(builder, topic.names, _name_key)
        for name in topic.names:
            for variant in name.variants:
                if len(variant.scope) == len(name.scope):
                    builder.report.add(faults.VARIANT_SCOPE, f'"{variant.value}"', topic.file, topic.line)
                    variant.scope = builder.scope([builder.by_subject(psi.UNSPECIFIED)], name.scope)
            if len(name.variants) > 1:
                name.variants = _distinct(builder, name.variants, _variant_key)

    seen: dict[Hashable, Association] = {}
    for association in builder.map.associations:
        roles = frozenset(map(_role_key, association.roles))
        first = seen.setdefault((association.type, association.scope, roles), association)
        if first is not association:
            _absorb(builder, first, association)
            first.roles = _distinct(builder, [*first.roles, *association.roles], _role_key)
        elif len(roles) < len(association.roles):
            association.roles = _distinct(builder, association.roles, _role_key)
    builder.map.associations = list(seen.values())


def _name_key(name: Name) -> Hashable:
    return normalize("NFC", name.value), name.type, name.scope


def _variant_key(variant: Variant | Occurrence) -> Hashable:
    value = iris.normal(variant.value) if variant.datatype == psi.ANY_URI else variant.value
    return normalize("NFC", value), variant.datatype, variant.scope


def _occurrence_key(occurrence: Occurrence) -> Hashable:
    return _variant_key(occurrence), occurrence.type


def _distinct(
    builder: Builder, statements: Sequence[_Statement], key: Callable[[_Statement], Hashable]
) -> list[_Statement]:
    seen: dict[Hashable, _Statement] = {}
    for statement in statements:
        first = seen.setdefault(key(statement), statement)
        if first is not statement:
            _absorb(builder, first, statement)
    return list(seen.values())


def _absorb(builder: Builder, kept: _Statement, duplicate: _Statement) -> None:
    if isinstance(kept, Name) and duplicate.variants:
        kept.variants = _extended(kept.variants, duplicate.variants)
    place = builder.marked.pop(duplicate, None)
    if place is None:
        return
    builder.marked.setdefault(kept, place)
    kept.item_identifiers = _extended(kept.item_identifiers, duplicate.item_identifiers)
    if duplicate.reifier:
        if kept.reifier and builder.survivor(kept.reifier) is not builder.survivor(duplicate.reifier):
            both = f"{_label(builder, kept.reifier)} and {_label(builder, duplicate.reifier)}"
            builder.report.add(faults.REIFIED_DUPLICATES, both, *place)
        builder.reify(kept, duplicate.reifier, None)


_Item = TypeVar("_Item")


def _extended(items: Sequence[_Item], more: Sequence[_Item]) -> list[_Item]:
    """In place where possible, so that many duplicates of one statement take linear time."""
    grown: list[_Item] = items if isinstance(items, list) else list(items)
    grown.extend(more)
    return grown


def _settle_marks(builder: Builder) -> None:
    """Leave each identifier with one bearer, and each reifier with one thing to reify."""
    taken: set[str] = set()
    for construct, place in builder.marked.items():
        kept = []
        for iri in dict.fromkeys(construct.item_identifiers):
            if iri in taken or iri in builder.items:
                builder.report.add(faults.DUPLICATE_ID, _shown(builder, iri), *place)
            else:
                taken.add(iri)
                kept.append(iri)
        construct.item_identifiers = kept
        if construct.reifier is None:
            continue
        if construct.reifier.reified is None:
            construct.reifier.reified = construct
        else:
            builder.report.add(faults.SHARED_REIFIER, _label(builder, construct.reifier), *place)
            construct.reifier = None


def _fold_types(builder: Builder) -> None:
    """Turn type-instance associations into `Topic.types`."""
    found = [builder.subjects.get(iri) for iri in (psi.TYPE_INSTANCE, psi.TYPE, psi.INSTANCE)]
    if not all(found):
        return
    relation, type_role, instance_role = (builder.survivor(topic) for topic in found if topic)
    kept = []
    typed: set[Draft] = set()
    for association in builder.map.associations:
        if association.type is relation and not association.scope and len(association.roles) == 2:
            players = dict(map(_role_key, association.roles))
            if len(players) == 2 and players.keys() == {type_role, instance_role}:
                players[instance_role].types.append(players[type_role])
                typed.add(players[instance_role])
                parts: list[Association | Role] = [association, *association.roles]
                if not any(part.reifier or part.item_identifiers for part in parts):
                    continue
        kept.append(association)
    builder.map.associations = kept
    for topic in typed:
        topic.types = list(dict.fromkeys(topic.types))


def _report_dangling(builder: Builder) -> None:
    missing = dict.fromkeys(builder.survivor(topic) for topic in builder.expected if not topic.declared)
    for topic in missing:
        if not (topic.declared or topic.subject_identifiers or topic.subject_locators or topic.names):
            builder.report.add(faults.DANGLING_REFERENCE, _label(builder, topic), topic.file, topic.line)


def _label(builder: Builder, topic: Topic) -> str:
    identifiers = topic.item_identifiers or topic.subject_identifiers or topic.subject_locators
    return _shown(builder, identifiers[0])


def _shown(builder: Builder, iri: str) -> str:
    return '"' + iris.relative(builder.map.base, iri).removeprefix("#") + '"'
