"""From a map and its edits to the edited map."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from idisc.edits import links, structure, wording
from idisc.edits.draft import Draft, Refusal, means
from idisc.edits.log import Step
from idisc.edits.material import stored
from idisc.edits.material.withholding import withhold
from idisc.edits.operations import Edit
from idisc.edits.original import Original
from topicmaps import psi
from topicmaps.errors import Problem
from topicmaps.formats.written_identifiers import statements
from topicmaps.model import Association, Name, Occurrence, Topic, TopicMap, Variant

_OPERATIONS: dict[str, Callable[[Draft, Edit], str]] = {
    each.__name__: each
    for each in (
        *(structure.add, structure.move, structure.reorder, links.merge),
        *(structure.hide, structure.show, structure.delete, structure.keep),
        *(wording.rename, wording.title, wording.describe, wording.attach, wording.detach),
        *(links.link, links.unlink, links.dismiss),
    )
}


class Result(NamedTuple):
    topic_map: TopicMap
    files: dict[str, bytes | Path] | None
    """None if the material is just what lies beside the map."""


def perform(draft: Draft, edit: Edit) -> str:
    """Gives a summary. Raises `Refusal`."""
    return _OPERATIONS[edit["op"]](draft, edit)


def replay(original: Original, steps: Iterable[Step], file: Path) -> Draft:
    """An edit that no longer fits the sources becomes a warning. It applies again once it does."""
    draft = Draft(original)
    for step in steps:
        for edit in step.edits:
            try:
                perform(draft, edit)
            except Refusal as refusal:
                # What was to be removed is gone already.
                if refusal.code != "not-found":
                    message = (
                        f"An edit no longer applies: {step.summary or edit['op']}. {refusal} "
                        "It is kept in case the sources change back. Make it again, or delete this line."
                    )
                    draft.map.warnings.append(Problem(message, str(file), step.line, "stranded-edit"))
    return draft


def finish(draft: Draft, file: Path, *, hiding: bool = True) -> Result:
    """Uses the draft up. Without `hiding`, it is the map as its editor sees it."""
    for topic in sorted(draft.hidden if hiding else (), key=lambda each: each.id):
        if topic in draft.parents:
            structure.remove(draft, topic)
    files = withhold(draft) if hiding else dict(draft.original.material.files)
    _sweep(draft)
    _write_order(draft)
    attached = stored.in_use(draft.map, draft.attached, file)
    is_as_it_lies = not (draft.original.is_packed or attached) and files == draft.original.material.files
    return Result(draft.map, None if is_as_it_lies else files | attached)


def _sweep(draft: Draft) -> None:
    """Takes out what was deleted, and all that cannot be said without it."""
    topic_map, gone = draft.map, draft.deleted
    if not (gone or draft.dropped or draft.detached or draft.described):
        return

    def stands(each: Association | Name | Variant | Occurrence) -> bool:
        return (isinstance(each, Variant) or each.type not in gone) and gone.isdisjoint(each.scope)

    topic_map.associations = [each for each in topic_map.associations if each not in draft.dropped]
    if gone:
        topic_map.topics = [topic for topic in topic_map.topics if topic not in gone]
        for association in topic_map.associations:
            # A hint's concepts are its reasons, and it stands while one is left.
            if association.scope and means(association.type, psi.BUILDS_ON):
                association.scope = association.scope - gone or association.scope
        topic_map.associations = [
            each
            for each in topic_map.associations
            if stands(each) and not any(role.type in gone for role in each.roles)
        ]
        for topic in topic_map.topics:
            topic.types = [each for each in topic.types if each not in gone]
            topic.occurrences = list(filter(stands, topic.occurrences))
            topic.names = list(filter(stands, topic.names))
            for name in topic.names:
                name.variants = name.variants and list(filter(stands, name.variants))
    if any(topic.reified for topic in (*topic_map.topics, *gone) if topic is not topic_map.reifier):
        for topic in topic_map.topics:
            topic.reified = topic_map if topic is topic_map.reifier else None
        for statement in statements(topic_map):
            if statement.reifier in gone:
                statement.reifier = None
            elif statement.reifier:
                statement.reifier.reified = statement
    if topic_map.reifier in gone:
        topic_map.reifier = None


def _write_order(draft: Draft) -> None:
    if draft.original.has_teaching_order:
        if draft.arranged:
            for position, topic in enumerate(draft.below(None), 1):
                _number(draft, topic, psi.POSITION, position)
        return
    # Such a map is sorted by children and associations, so an edit would shuffle the topics around it.
    families = draft.arranged | {draft.parents[each] for each in draft.disturbed if each in draft.parents}
    for parent in families:
        for rank, topic in enumerate(draft.children[parent], 1):
            _number(draft, topic, psi.RANK, rank)


def _number(draft: Draft, topic: Topic, kind: str, number: int) -> None:
    type_ = draft.vocabulary[kind]
    others = (each for each in topic.occurrences if each.type is not type_)
    topic.occurrences = [Occurrence(str(number), psi.INTEGER, type_), *others]
