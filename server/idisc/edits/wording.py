"""The edits that change what is said of a topic: its name, its description and its attachments."""

from urllib.parse import quote

from idisc.edits.draft import Draft, Refusal, means
from idisc.edits.material.stored import PUBLISHED
from idisc.edits.operations import Edit
from idisc.graph.normalisation import tidy
from topicmaps import iris, psi
from topicmaps.courses.text import slug
from topicmaps.courses.vocabulary import ATTACHMENT, ID_PREFIX
from topicmaps.model import Name, Occurrence, Topic, Variant

_SORT_KEYS = {psi.SORT, psi.XTM1_SORT}


def rename(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    former = draft.quoted(topic)
    _call(draft, topic, edit["name"])
    return f"Rename {former} to {draft.quoted(topic)}"


def title(draft: Draft, edit: Edit) -> str:
    if not (reifier := draft.map.reifier):
        reifier = draft.create(f"{ID_PREFIX}this-map", edit["name"], psi.THIS_MAP)
        draft.map.reifier, reifier.reified = reifier, draft.map
    _call(draft, reifier, edit["name"])
    return f"Call the map {draft.quoted(reifier)}"


def _call(draft: Draft, topic: Topic, text: str) -> None:
    """Changes the name that is shown. Other names, such as translations, stay."""
    former = draft.labels.get(topic.id) or (tidy(topic.names[0].value) if topic.names else "")
    is_renamed = False
    for name in topic.names:
        forms: list[Name | Variant] = [name, *name.variants]
        if spellings := [each for each in forms if tidy(each.value) == former]:
            is_renamed = True
            for each in spellings:
                each.value = text
            name.variants = [
                each
                for each in name.variants
                if all(_SORT_KEYS.isdisjoint(one.subject_identifiers) for one in each.scope)
            ]
    if not is_renamed:
        topic.names = [Name(text, draft.vocabulary[psi.TOPIC_NAME]), *topic.names]
    draft.labels[topic.id] = text


def description_of(topic: Topic) -> Occurrence | None:
    """Other people's maps have types of their own for it."""
    texts = [each for each in topic.occurrences if each.datatype == psi.STRING and not each.scope]
    named = (
        each for each in texts if any(name.value.casefold() == "description" for name in each.type.names)
    )
    return next((each for each in texts if means(each.type, psi.DESCRIPTION)), None) or next(named, None)


def describe(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    if not (former := description_of(topic)):
        topic.occurrences = [
            former := Occurrence("", psi.STRING, draft.vocabulary[psi.DESCRIPTION]),
            *topic.occurrences,
        ]
    former.value = edit["text"]
    topic.occurrences = [each for each in topic.occurrences if each.value or each is not former]
    draft.described.add(topic)
    return f"Describe {draft.quoted(topic)}"


def attach(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    if file := edit.get("file"):
        draft.attached[PUBLISHED + file] = file
        iri = f"{draft.map.base.rpartition('/')[0]}/{quote(PUBLISHED + file)}"
    name = edit.get("name") or (
        file.partition("/")[2] if file else edit["url"].split("//")[-1].strip("/")[:80]
    )
    # A viewer shows an occurrence type's name as the link's text.
    subject = iris.normal(f"{ATTACHMENT}:{quote(name, safe='')}")
    if subject not in draft.vocabulary:
        draft.create(f"{ID_PREFIX}attachment-{slug(name)}", name, subject)
    draft.occur(topic, draft.vocabulary[subject], iri if file else edit["url"], psi.ANY_URI)
    return f"Attach {draft.quoted(draft.vocabulary[subject])} to {draft.quoted(topic)}"


def attachments(topic: Topic, base: str) -> dict[str, Occurrence]:
    """A topic's links, but for that to its own text. The keys are the same wherever the map lies."""
    return {
        iris.relative(base, each.value): each
        for each in topic.occurrences
        if each.datatype == psi.ANY_URI and not means(each.type, psi.MATERIAL)
    }


def detach(draft: Draft, edit: Edit) -> str:
    topic = draft.topic(edit["id"])
    if not (link := attachments(topic, draft.map.base).get(edit["key"])):
        raise Refusal(f"{draft.quoted(topic)} has no such attachment.", "not-found", [topic.id])
    topic.occurrences = [each for each in topic.occurrences if each is not link]
    draft.detached.append(link.value)
    return f"Remove {draft.quoted(link.type)} from {draft.quoted(topic)}"
