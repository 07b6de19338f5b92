"""The edits that draw and remove associations."""

from collections import deque
from urllib.parse import quote

from idisc.edits import structure
from idisc.edits.draft import Draft, Refusal, is_a, means
from idisc.edits.operations import Edit
from topicmaps import iris, psi
from topicmaps.courses.text import slug
from topicmaps.courses.vocabulary import ID_PREFIX, ROLES
from topicmaps.model import Association, Name, Role, Topic

BUILT_IN = {f"{ID_PREFIX}requires": psi.REQUIRES, f"{ID_PREFIX}cross-reference": psi.CROSS_REFERENCE}
"""The types that every map offers, by their ids."""
_SOURCE_ROLES = {psi.SOURCE, *(roles[0][0] for roles in ROLES.values())}


def directed(association: Association) -> list[Role]:
    """Its roles, beginning with the one from whose side its type's name reads."""
    # By convention, a name that is scoped by one role only is the wording for the way back.
    backward = {theme for name in association.type.names for theme in name.scope}
    return sorted(
        association.roles,
        key=lambda role: (_SOURCE_ROLES.isdisjoint(role.type.subject_identifiers), role.type in backward),
    )


def ends(association: Association) -> tuple[Topic, Topic]:
    roles = directed(association)
    return roles[0].player, roles[-1].player


def link(draft: Draft, edit: Edit) -> str:
    source, target = draft.topic(edit["from"]), draft.topic(edit["to"])
    if source is target:
        raise Refusal(f"{draft.quoted(source)} cannot be linked to itself.", "cycle")
    type_ = _type(draft, edit["type"]) if "type" in edit else _phrase(draft, edit["name"])
    first, second = _roles(draft, type_, source, target)
    if means(type_, psi.REQUIRES):
        _check_prerequisite(draft, source, target)
    if nesting := next((each for each in draft.original.nestings if each.type == type_.id), None):
        lower, upper = (source, target) if first.id == nesting.lower else (target, source)
        structure.move(draft, {"id": lower.id, "parent": upper.id})
    draft.relate(type_, (first, source), (second, target))
    return f"Link {draft.quoted(source)} to {draft.quoted(target)} by {draft.quoted(type_)}"


def unlink(draft: Draft, edit: Edit) -> str:
    source, target = draft.topic(edit["from"]), draft.topic(edit["to"])
    type_ = _type(draft, edit["type"])
    between = [
        association
        for association in draft.associations(source)
        if association.type is type_ and any(role.player is target for role in association.roles)
    ]
    meant = [each for each in between if ends(each) == (source, target)]
    if not (meant := meant or ([] if means(type_, psi.REQUIRES) else between)):
        message = (
            f"No link {draft.quoted(type_)} leads from {draft.quoted(source)} to {draft.quoted(target)}."
        )
        raise Refusal(message, "not-found", (source.id, target.id))
    for lower, upper in ((source, target), (target, source)):
        if draft.parents[lower] is upper and set(meant) & set(structure.claims(draft, lower)):
            raise Refusal(
                f"This link puts {draft.quoted(lower)} under {draft.quoted(upper)}. Move it instead."
            )
    for association in meant:
        draft.drop(association)
    # Or else it would come back at once, as a suggestion.
    draft.dismissed.add(frozenset((source.id, target.id)))
    return f"Remove the link from {draft.quoted(source)} to {draft.quoted(target)}"


def dismiss(draft: Draft, edit: Edit) -> str:
    source, target = draft.topic(edit["from"]), draft.topic(edit["to"])
    draft.dismissed.add(frozenset((source.id, target.id)))
    return f"Dismiss the suggested link from {draft.quoted(source)} to {draft.quoted(target)}"


def _type(draft: Draft, id_: str) -> Topic:
    if type_ := draft.vocabulary[BUILT_IN[id_]] if id_ in BUILT_IN else draft.find(id_):
        return type_
    if id_ == draft.vocabulary[psi.USES].id:
        return draft.vocabulary[psi.USES]
    raise Refusal(f"This map has no association type “{id_[:80]}”.", "no-such-topic", [id_])


def _phrase(draft: Draft, text: str) -> Topic:
    """The same words are the same type, as in a concept map."""
    subject = iris.normal(psi.LINKING_PHRASE + quote(text.casefold(), safe=""))
    if subject not in draft.vocabulary:
        type_ = draft.create(f"{ID_PREFIX}link-{slug(text)}", text, subject)
        sides = ((psi.SOURCE, text), (psi.TARGET, f"… {text} this"))
        plain = type_.names[0]
        type_.names = [
            plain,
            *(Name(each, plain.type, frozenset({draft.vocabulary[role]})) for role, each in sides),
        ]
    return draft.vocabulary[subject]


def _roles(draft: Draft, type_: Topic, source: Topic, target: Topic) -> tuple[Topic, Topic]:
    words = draft.vocabulary
    if is_a(type_, psi.FOUND) or means(type_, psi.CONTAINS):
        raise Refusal(f"Links of the type {draft.quoted(type_)} cannot be drawn. Choose another type.")
    for subject in type_.subject_identifiers:
        if subject in ROLES:
            return words[ROLES[subject][0][0]], words[ROLES[subject][1][0]]
        if subject.startswith(psi.LINKING_PHRASE):
            return words[psi.SOURCE], words[psi.TARGET]
    models = [each for each in draft.map.associations if each.type is type_ and len(each.roles) > 1]
    if not models:
        raise Refusal(f"{draft.quoted(type_)} is no type of link between two topics.", ids=[type_.id])
    first, *_, second = (role.type for role in directed(min(models, key=lambda each: len(each.roles))))
    roles = [role for each in models for role in each.roles]

    def fits(topic: Topic, role_type: Topic) -> bool:
        players = (role.player for role in roles if role.type is role_type)
        return any(each is topic or not set(each.types).isdisjoint(topic.types) for each in players)

    # Whichever way it was drawn, a character appears in an opera.
    is_backward = not (fits(source, first) or fits(target, second)) and (
        fits(source, second) or fits(target, first)
    )
    return (second, first) if is_backward else (first, second)


def _check_prerequisite(draft: Draft, dependent: Topic, prerequisite: Topic) -> None:
    for topic in (dependent, prerequisite):
        if is_a(topic, psi.FOUND):
            raise Refusal(f"{draft.quoted(topic)} was only found in the text. Keep it first.")
    if path := _chain(draft, [prerequisite], dependent):
        raise _cycle(draft, f"{draft.quoted(dependent)} cannot require {draft.quoted(prerequisite)}", path)


def merge(draft: Draft, edit: Edit) -> str:
    """Unless the two are the ends of a chain of prerequisites."""
    topic, into = draft.topic(edit["id"]), draft.topic(edit["into"])
    for start, goal in ((topic, into), (into, topic)) if topic is not into else ():
        if path := _chain(draft, [each for each in _needs(draft, start) if each is not goal], goal):
            raise _cycle(
                draft, f"{draft.quoted(topic)} cannot be merged into {draft.quoted(into)}", [start, *path]
            )
    return structure.merge(draft, edit)


def _needs(draft: Draft, topic: Topic) -> list[Topic]:
    pairs = (ends(each) for each in draft.associations(topic) if means(each.type, psi.REQUIRES))
    return [needed for _, needed in pairs if needed is not topic]


def _chain(draft: Draft, starts: list[Topic], goal: Topic) -> list[Topic]:
    """The shortest from any of these to the goal, in which each topic requires the next."""
    paths, pending = {each: [each] for each in starts}, deque(starts)
    while pending and goal not in paths:
        topic = pending.popleft()
        fresh = [each for each in _needs(draft, topic) if each not in paths]
        paths |= {each: [*paths[topic], each] for each in fresh}
        pending += fresh
    return paths.get(goal, [])


def _cycle(draft: Draft, refused: str, path: list[Topic]) -> Refusal:
    first, *rest = map(draft.quoted, path)
    message = f"{refused}, because {first} requires {', which requires '.join(rest)}."
    return Refusal(message, "cycle", (each.id for each in path))
