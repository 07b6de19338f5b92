"""The edits that change where topics are: adding, moving, merging, hiding and deleting them.

Each gives a summary of what it did, or raises `Refusal` before it has changed anything.
"""

from dataclasses import replace

from idisc.edits.draft import Draft, Refusal, is_a, means
from idisc.edits.operations import Edit
from idisc.hierarchy.tree import CHILDREN_MOST
from topicmaps import psi
from topicmaps.formats.written_identifiers import statements
from topicmaps.model import Association, Name, Topic

_SUBTYPING = (psi.SUPERTYPE_SUBTYPE, psi.XTM1_SUPERCLASS_SUBCLASS)
_LOWER_ROLES = {psi.PART, psi.INSTANCE, psi.SUBTYPE, psi.XTM1_SUBCLASS}
_FILED = "{} has so many siblings that the disc files them by the alphabet. Add topics to divide them up."
_UNSHARED = (psi.POSITION, psi.RANK)


def add(draft: Draft, edit: Edit) -> str:
    parent = draft.topic(edit["parent"]) if "parent" in edit else None
    if "id" not in edit or draft.is_taken(edit["id"]):
        raise Refusal("A new topic needs an id that is not in use.", ids=[edit.get("id", "")])
    topic = draft.create(edit["id"], edit["name"])
    if draft.original.is_course:
        topic.types = [draft.vocabulary[psi.SECTION if parent else psi.CHAPTER]]
    if parent:
        _contain(draft, topic, parent)
    draft.put(topic, parent, _sibling(draft, edit, topic, parent))
    return f"Add {draft.quoted(topic)}"


def move(draft: Draft, edit: Edit) -> str:
    topic, parent = draft.topic(edit["id"]), draft.topic(edit["parent"]) if "parent" in edit else None
    if parent is draft.parents[topic]:
        return reorder(draft, edit)
    refuse_cycle(draft, topic, parent, "go under")
    _reparent(draft, topic, parent)
    draft.put(topic, parent, _sibling(draft, edit, topic, parent))
    return f"Move {draft.quoted(topic)} to {draft.quoted(parent) if parent else 'the top'}"


def reorder(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    before = _sibling(draft, edit, topic, draft.parents[topic])
    if draft.is_exact and _is_filed(draft, draft.parents[topic], topic):
        raise Refusal(_FILED.format(draft.quoted(topic)))
    if edit.get("before") != topic.id:
        draft.put(topic, draft.parents[topic], before)
    return f"Put {draft.quoted(topic)} " + (f"before {draft.quoted(before)}" if before else "last")


def merge(draft: Draft, edit: Edit) -> str:
    topic, into = draft.topic(edit["id"]), draft.topic(edit["into"])
    refuse_cycle(draft, topic, into, "be merged into")
    if bool(draft.hidden.intersection(draft.above(topic))) > bool(
        draft.hidden.intersection(draft.above(into))
    ):
        raise Refusal(f"{draft.quoted(topic)} is hidden, and merging would publish it. Show it first.")
    for claim in claims(draft, topic):
        draft.drop(claim)
    if not is_a(topic, psi.FOUND) and is_a(into, psi.FOUND):
        keep(draft, {"id": into.id})
    _hand_over_associations(draft, topic, into)
    _hand_over_statements(draft, topic, into)
    if not draft.original.is_course:
        _replace_as_vocabulary(draft, topic, into)
    for child in list(draft.children[topic]):
        draft.put(child, into)
    draft.lift(topic)
    draft.hidden.discard(topic)
    draft.gone[topic.id] = topic.id
    draft.deleted.add(topic)
    return f"Merge {draft.quoted(topic)} into {draft.quoted(into)}"


def hide(draft: Draft, edit: Edit) -> str:
    draft.hidden.add(topic := draft.topic(edit["id"]))
    return f"Hide {draft.quoted(topic)}"


def show(draft: Draft, edit: Edit) -> str:
    draft.hidden.discard(topic := draft.topic(edit["id"]))
    return f"Show {draft.quoted(topic)}"


def delete(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    remove(draft, topic)
    return f"{'Drop' if is_a(topic, psi.FOUND) else 'Delete'} {draft.quoted(topic)}"


def remove(draft: Draft, topic: Topic) -> None:
    """With all below it."""
    for each in reversed(list(draft.below(topic))):
        for association in draft.associations(each):
            draft.drop(association)
        draft.lift(each)
        draft.hidden.discard(each)
        draft.gone[each.id] = topic.id
        draft.deleted.add(each)


def keep(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    topic.types = [each for each in topic.types if not means(each, psi.FOUND)]
    for association in draft.associations(topic):
        if means(association.type, psi.MENTIONS) and association.roles[-1].player is topic:
            association.type = draft.vocabulary[psi.USES]
    return f"Keep {draft.quoted(topic)}"


def refuse_cycle(draft: Draft, topic: Topic, target: Topic | None, verb: str) -> None:
    path = list(draft.above(target))
    if topic in path:
        path = path[: path.index(topic) + 1]
        first, *rest = map(draft.quoted, path)
        reason = f"{first}, because that is under " + ", which is under ".join(rest) if rest else "itself"
        raise Refusal(f"{draft.quoted(topic)} cannot {verb} {reason}.", "cycle", (each.id for each in path))


def claims(draft: Draft, topic: Topic) -> list[Association]:
    """The associations that give a topic a parent."""
    lower = {(each.type, each.lower) for each in draft.original.nestings}
    return [
        association
        for association in draft.associations(topic)
        for role in association.roles
        if role.player is topic
        and (
            (association.type.id, role.type.id) in lower
            or _LOWER_ROLES.intersection(role.type.subject_identifiers)
        )
    ]


def _sibling(draft: Draft, edit: Edit, topic: Topic, parent: Topic | None) -> Topic | None:
    """The topic to go before. One that has left the family since is no reason to lose the edit."""
    before = draft.find(id_ := edit.get("before", ""))
    if before and before in draft.children[parent]:
        groups = draft.original.groups
        if draft.is_exact and _is_filed(draft, parent, before):
            raise Refusal(_FILED.format(draft.quoted(before)))
        if draft.is_exact and not parent and groups.get(topic.id, "") not in ("", groups.get(before.id)):
            both = f"{draft.quoted(topic)} and {draft.quoted(before)}"
            raise Refusal(f"{both} are in different groups. Add a topic, and move both under it.")
        return None if before is topic else before
    if draft.is_exact and id_ and not id_.startswith("~"):
        place = f"under {draft.quoted(parent)}" if parent else "at the top"
        raise Refusal(f"{draft.quoted(draft.topic(id_))} is not {place}, so nothing there can go before it.")
    return None


def _is_filed(draft: Draft, parent: Topic | None, child: Topic) -> bool:
    """Whether the family is in ranges. At the top, each generated group is a family of its own."""
    original = draft.original
    is_large = (
        len(draft.children[parent]) > CHILDREN_MOST
        if parent
        else original.groups.get(child.id, "").startswith("~range")
    )
    return original.has_alphabetical_ranges and is_large


def _is_taxonomic(association: Association) -> bool:
    return any(means(association.type, each) for each in (*_SUBTYPING, psi.TYPE_INSTANCE))


def _reparent(draft: Draft, topic: Topic, parent: Topic | None) -> None:
    """Says it as the map did before, where that makes sense: a moved city lies in its new province."""
    former, held = draft.parents[topic], claims(draft, topic)
    placing = [each for each in held if any(role.player is former for role in each.roles)]
    is_type = parent is not None and any(parent in each.types for each in draft.children[parent])
    is_retyped = is_type and former in topic.types and all(map(_is_taxonomic, held))
    model = next((each for each in placing if not means(each.type, psi.TYPE_INSTANCE)), None)
    for claim in held:
        if parent is None or not _is_taxonomic(claim) or claim is model or (is_retyped and claim in placing):
            draft.drop(claim)
    if parent is None:
        topic.types = [each for each in topic.types if each not in draft.parents]
    elif model and len(model.roles) == 2:
        draft.relate(
            model.type, *((each.type, topic if each.player is topic else parent) for each in model.roles)
        )
    elif is_retyped:
        topic.types = list(dict.fromkeys(parent if each is former else each for each in topic.types))
    else:
        _contain(draft, topic, parent)
    # A further type or supertype might otherwise be preferred.
    if parent and (is_retyped or (model and _is_taxonomic(model))):
        _settle(draft, topic, parent)


def _settle(draft: Draft, topic: Topic, parent: Topic) -> None:
    held = claims(draft, topic)
    if all(map(_is_taxonomic, held)) and len(held) + len(topic.types) > 1:
        _contain(draft, topic, parent)


def _contain(draft: Draft, topic: Topic, parent: Topic) -> None:
    words = draft.vocabulary
    draft.relate(words[psi.CONTAINS], (words[psi.WHOLE], parent), (words[psi.PART], topic))


def _hand_over_associations(draft: Draft, topic: Topic, into: Topic) -> None:
    for association in draft.associations(topic):
        draft.drop(association)
        if not any(role.player is into for role in association.roles):
            roles = [
                replace(role, player=into) if role.player is topic else role for role in association.roles
            ]
            is_marked = means(association.type, psi.MENTIONS) and not is_a(roles[-1].player, psi.FOUND)
            type_ = draft.vocabulary[psi.USES] if is_marked else association.type
            draft.associate(replace(association, type=type_, roles=roles))
    for association in draft.map.associations:
        if topic in association.scope:
            association.scope = association.scope - {topic} | {into}


def _hand_over_statements(draft: Draft, topic: Topic, into: Topic) -> None:
    if not into.names:
        into.names = [Name(draft.labels[into.id], draft.vocabulary[psi.TOPIC_NAME])]
    known = {name.value for name in into.names}
    # As aliases, so that the name that is shown stays.
    aliases = [
        replace(name, type=draft.vocabulary[psi.ALIAS]) for name in topic.names if name.value not in known
    ]
    into.names = [*into.names, *aliases]
    is_described = any(means(each.type, psi.DESCRIPTION) for each in into.occurrences)
    unshared = {*_UNSHARED, *[psi.DESCRIPTION] * is_described}
    values = {each.value for each in into.occurrences}
    # A lesson owns the text from its link on, whereas a term's link leads into another lesson's.
    if is_a(topic, psi.TERM) and not is_a(into, psi.TERM):
        own = (each.value for each in topic.occurrences if means(each.type, psi.MATERIAL))
        values.update(iri for iri in own if iri.startswith("file:"))
    more = [
        each
        for each in topic.occurrences
        if each.value not in values and unshared.isdisjoint(each.type.subject_identifiers)
    ]
    into.occurrences = [*into.occurrences, *more]
    into.subject_identifiers = [*into.subject_identifiers, *topic.subject_identifiers]
    into.subject_locators = [*into.subject_locators, *topic.subject_locators]
    topic.names = topic.occurrences = ()
    if (parent := draft.parents[into]) and not draft.original.is_course:
        into.types = [each for each in dict.fromkeys([*into.types, *topic.types]) if each is not into]
        _settle(draft, into, parent)


def _replace_as_vocabulary(draft: Draft, topic: Topic, into: Topic) -> None:
    for each in draft.map.topics:
        if topic in each.types:
            types = dict.fromkeys(into if type_ is topic else type_ for type_ in each.types)
            each.types = [type_ for type_ in types if type_ is not each]
    for construct in statements(draft.map):
        if getattr(construct, "type", None) is topic:
            construct.type = into  # type: ignore[union-attr]
        if topic in (scope := getattr(construct, "scope", frozenset[Topic]())):
            construct.scope = scope - {topic} | {into}  # type: ignore[union-attr]
