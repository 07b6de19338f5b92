"""What can be wrong with a map that is still readable, and the report that groups it into warnings."""

from dataclasses import dataclass, field, replace

from topicmaps.errors import Problem, TopicMapError

_EXAMPLES_SHOWN = 3
_EXAMPLE_CHARACTERS = 80


@dataclass(frozen=True, eq=False)
class Fault:
    code: str
    what: str
    outcome: str
    """What the forgiving reader did about it."""
    remedy: str
    invalid: bool = True
    """Whether the standard forbids it, so that strict reading refuses the map."""


DUPLICATE_TOPIC_ID = Fault(
    "duplicate-topic-id", "Duplicate topic id", "The topics were merged", "Give each topic its own id"
)
# The conformance suite holds that XTM 2 allows it.
REPEATED_TOPIC = replace(DUPLICATE_TOPIC_ID, invalid=False)
DUPLICATE_ID = Fault(
    "duplicate-id", "Duplicate id", "Only one of its bearers keeps it", "Give each element its own id"
)
INVALID_ID = Fault("invalid-id", "Invalid id", "It was kept", "Start ids with a letter and use no spaces")
NO_IDENTITY = Fault("no-identity", "Topic without an id", "One was made up", "Give the topic an id")
DANGLING_REFERENCE = Fault(
    "dangling-reference",
    "Reference to an undefined topic",
    "An empty topic stands in",
    "Define the topic or correct the reference",
    invalid=False,
)
MISSING_TYPE = Fault("missing-type", "Missing type", "A generic type stands in", "Add a type")
OMITTED_TYPE = replace(MISSING_TYPE, invalid=False)
MISSING_PART = Fault("missing-part", "Incomplete statement", "It was left out", "Add what is missing")
EMPTY_MEMBER = Fault(
    "empty-member", "Member without a player", "It was left out", "Add a player", invalid=False
)
VARIANT_SCOPE = Fault(
    "variant-scope",
    "Variant without a scope of its own",
    'It was given the theme "unspecified"',
    "Add a theme that its name does not have",
)
SHARED_REIFIER = Fault(
    "shared-reifier",
    "One topic reifies several things",
    "It now reifies only the first",
    "Give each its own reifier",
)
REIFIED_DUPLICATES = Fault(
    "reified-duplicates",
    "Duplicate statements that each have a reifier",
    "The statements were merged, and so were their reifiers",
    "If they are different things, tell them apart by scope or by a further role",
    invalid=False,
)
UNKNOWN_PART = Fault("unknown-part", "Unexpected content", "It was left out", "Remove it or correct its name")
IRREGULAR = Fault(
    "irregular", "Not allowed in this syntax", "It was read all the same", "Correct it for other tools"
)
TIGHT_COLON = Fault(
    "tight-colon",
    "Unknown prefix",
    "What follows the colon was read as a type",
    "Declare it, or put spaces around the colon",
)
UNKNOWN_PREFIX = Fault(
    "unknown-prefix", "Unknown prefix", "The text was read as an address", 'Declare it under "prefixes"'
)
UNKNOWN_SYNTAX = Fault(
    "unknown-syntax",
    "File to merge has an unknown syntax",
    "The map was read without it",
    "Convert the file to XTM",
)
MISSING_MERGE = Fault(
    "missing-merge",
    "Missing file to merge",
    "The map was read without it",
    "Put the file there or remove the reference",
)
REMOTE_MERGE = Fault(
    "remote-merge",
    "File to merge is on the network",
    "The map was read without it",
    "Save a copy beside the map and refer to that",
)
OUTSIDE_MERGE = Fault(
    "outside-merge",
    "File to merge lies outside the map's folder",
    "The map was read without it",
    "Move it beside the map, or allow its folder with --merge-from (in Python, merge_from)",
)
HIDDEN_PART = Fault(
    "hidden-part", "Hidden by the author", "It was left out", "Show it to publish it", invalid=False
)
UNREAD_IMPORT = Fault(
    "unread-import",
    "Imported ontology",
    "It was not fetched",
    "To have its classes, merge it into the file",
    invalid=False,
)
UNREAD_LAYER = Fault(
    "unread-layer",
    "Layer that is a query, a database or a service",
    "It was left out",
    "Merge it into a stored layer in Wandora",
    invalid=False,
)
WRONG_BYTES = Fault(
    "wrong-bytes",
    "Bytes that contradict the file's encoding",
    "They were read as Windows-1252",
    "Check the text there, and save the file as UTF-8 or declare its true encoding",
)
WRONG_DECLARATION = Fault(
    "wrong-declaration",
    "The declared encoding is not the file's",
    "It was read as UTF-8",
    "Declare the encoding as UTF-8",
)
SUSPECT_BYTES = Fault(
    "suspect-bytes",
    "Text that does not look like the declared encoding",
    "It was read as declared and may be garbled",
    "Check the text there, and save the file as UTF-8",
    invalid=False,
)


@dataclass
class _Group:
    count: int = 0
    line: int | None = None
    examples: dict[str, int | None] = field(default_factory=dict)


class Report:
    """Collects faults, one warning for each kind in each file. In strict mode, an invalid one is raised."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self._groups: dict[tuple[Fault, str | None], _Group] = {}

    def add(self, fault: Fault, example: str, file: str | None, line: int | None) -> None:
        if self.strict and fault.invalid:
            raise TopicMapError(f"{fault.what}: {excerpt(example)}. {fault.remedy}.", file, line, fault.code)
        group = self._groups.get((fault, file))
        if group is None:
            group = self._groups[fault, file] = _Group(line=line)
        group.count += 1
        if len(group.examples) < _EXAMPLES_SHOWN:
            group.examples.setdefault(excerpt(example), line)

    def forget(self, fault: Fault) -> None:
        self._groups = {key: group for key, group in self._groups.items() if key[0] is not fault}

    def warnings(self) -> list[Problem]:
        return [
            Problem(_message(fault, group), file, group.line, fault.code)
            for (fault, file), group in self._groups.items()
        ]


def excerpt(text: str) -> str:
    """Text from a file, made fit for one line of a message."""
    if len(text) > _EXAMPLE_CHARACTERS:
        text = text[: _EXAMPLE_CHARACTERS - 1] + "…"
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _message(fault: Fault, group: _Group) -> str:
    if group.count == 1:
        cases = f": {next(iter(group.examples))}"
    else:
        shown = [f"{text} (line {line})" if line else text for text, line in group.examples.items()]
        rest = group.count - len(shown)
        cases = f", {group.count:,} times: {', '.join(shown)}" + (f" and {rest:,} more" if rest else "")
    return f"{fault.what}{cases}. {fault.outcome}. {fault.remedy}."
