"""What a new version does to all that goes by the topics' ids: edits, and students' progress."""

from idisc.errors import QueryError
from idisc.maps.entry import Entry


def compare(former: Entry, new: Entry) -> list[str]:
    """Warnings for the instructor. Raises `QueryError` if students would see what was hidden."""
    before, after = _names(former), _names(new)
    hidden = {_own_part(each) for each in _no_longer_hidden(new) - before.keys()}
    shown = [name for id_, name in after.items() if id_ not in before and _own_part(id_) in hidden]
    if shown and not new.is_private:
        raise QueryError(
            f"This version would show “{shown[0]}”, which you have hidden, because it has another place now. "
            "Withdraw the map, upload the version, and hide the topic again before you publish.",
            "clash",
        )
    warnings = [f"“{name}” has another place now, and is no longer hidden. Hide it again." for name in shown]
    if lost := [name for id_, name in before.items() if id_ not in after]:
        topics = f"“{lost[0]}”" + f" and {len(lost) - 1:,} more" * (len(lost) > 1)
        warnings.append(
            f"Edits and students' progress do not carry over for the topics that this version lacks, "
            f"or has under another heading: {topics}."
        )
    return warnings


def _names(entry: Entry) -> dict[str, str]:
    topics = entry.queries.graph.topics if entry.queries else []
    return {topic.id: topic.names[0].value if topic.names else topic.id for topic in topics}


def _no_longer_hidden(entry: Entry) -> set[str]:
    assert entry.edited and entry.edited.revision
    revision = entry.edited.revision
    stranded = {each.line for each in revision.queries.warnings if each.code == "stranded-edit"}
    edits = (edit for step in revision.log.done if step.line in stranded for edit in step.edits)
    return {edit["id"] for edit in edits if edit["op"] in ("hide", "delete")}


def _own_part(id_: str) -> str:
    """In a course, an id may begin with those of the units around the topic."""
    return id_.rpartition(".")[2]
