"""Whether edits overwrite something that their author has not seen."""

from collections.abc import Sequence

from idisc.edits.draft import Draft, Refusal
from idisc.edits.log import Action, Step
from idisc.edits.operations import Edit, topics_of
from idisc.errors import QueryError

Events = Sequence[tuple[Action, Step]]

_ASPECTS = {"reorder": "move", "show": "hide", "unlink": "link"}
_REMOVALS = ("delete", "merge")
_DEEDS = {"step": "made this edit", "undo": "undone this edit", "redo": "redone this edit"}


def check(edit: Edit, draft: Draft, unseen: Events) -> None:
    """Before the edit is applied to the draft."""
    if not unseen:
        return
    removed = set()
    if edit["op"] in _REMOVALS:
        topic = draft.topic(edit["id"])
        removed = {each.id for each in draft.below(topic)} if edit["op"] == "delete" else {topic.id}
    for action, step in reversed(unseen):
        for other in step.edits:
            # Two people who do the same agree.
            is_same = other == edit and action != "undo"
            if (_subject(other) == _subject(edit) and not is_same) or removed & topics_of(other):
                raise clash(action, step)


def explain(refusal: Refusal, unseen: Events, otherwise: QueryError) -> QueryError:
    """An edit that made sense to its author, and no longer does, has clashed."""
    for action, step in reversed(unseen):
        changed = (each for each in step.edits if each["op"] not in ("rename", "describe"))
        if any(refusal.ids & topics_of(each) for each in changed):
            return clash(action, step, f" {refusal}")
    return otherwise


def clash(action: Action, step: Step, consequence: str = "") -> QueryError:
    return QueryError(
        f"Somebody has meanwhile {_DEEDS[action]}: {step.summary}.{consequence} "
        "Yours was not saved. Look at the map as it is now, and make it again if you still want it.",
        "clash",
    )


def _subject(edit: Edit) -> object:
    """What an edit decides."""
    pair = frozenset((edit.get("from"), edit.get("to")))
    detail = edit.get("type") or edit.get("key") or edit.get("url") or edit.get("file")
    phrase = edit["name"] if edit["op"] == "link" and "name" in edit else None
    return _ASPECTS.get(edit["op"], edit["op"]), edit.get("id"), pair, detail or phrase
