"""A log's file as the events of students, without those of staff and of the system."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from idisc.classes.logs.reading import moodle, people, terms, times
from idisc.classes.logs.reading.columns import Columns, find_columns, is_heading
from idisc.classes.logs.reading.questions import Answers
from idisc.classes.logs.reading.tables import TOO_WIDE, Table, label, read_table
from idisc.replies.logs import DateOrder, LeftOutReason
from topicmaps import garbage_collection
from topicmaps.courses.folder import Folder
from topicmaps.courses.text import fold, tidy, title_from_file
from topicmaps.errors import Problem

_UNREADABLE_SHARE = 0.1
_ENTRY_CHARACTERS = 300
_MOST_ENTRIES = 20_000
_STAFF_ROLES = re.compile(
    r"teach|instruct|tutor|staff|admin|manager|lecturer|professor|faculty|assistant|designer|grader|\bta\b"
    r"|trainer|dozent|lehr|enseignant|profesor|docente|преподават|учитель"
)
_NO_PERSON = frozenset(("guest", "guest user", "system", "cron"))
_ADMINISTRATORS = frozenset(("admin", "admin user", "administrator"))


@dataclass
class Events:
    """Plain lists, so that a worker can send them. The last four have an item for each event."""

    title: str
    rows: int
    staff: int
    left_out: dict[LeftOutReason, int]
    dates: DateOrder | None
    warnings: list[Problem]
    is_moodle: bool
    is_export: bool
    """It is the export of a recorded class."""
    students: list[list[str]]
    """In the order of their first rows: each one's name or id, and any others that they have."""
    lines: list[int]
    """Those rows."""
    entries: list[str]
    """As written. Only namesakes among Moodle's activities stand here twice."""
    redacted: list[str]
    """The entries, fit to be kept and shown."""
    student: list[int]
    entry: list[int]
    """-1 for the course's front page and the like."""
    time: list[int]
    action: list[str]


def read_events(source: Path, answers: Answers) -> Events:
    """Raises `TopicMapError` and `Unclear`."""
    folder = Folder(source.parent, encoding=answers.encoding)
    with garbage_collection.paused():
        table = read_table(source, folder, is_heading, times.is_time)
        if not table.rows:
            raise table.fault("There are no events below the header. Download the log for all days.")
        return _Reader(table, find_columns(table, answers), answers, folder).events(source)


class _Reader:
    def __init__(self, table: Table, columns: Columns, answers: Answers, folder: Folder) -> None:
        self._table, self._columns, self._answers, self._folder = table, columns, answers, folder
        self._written_times = self._joined(columns.time)
        self._times = times.read_times(self._written_times, table, answers)
        is_blank, as_label, repaired = cache(people.is_blank), cache(label), cache(_repaired)
        self._names = ["" if is_blank(name) else name for name in self._joined(columns.student)]
        self._entries = list(map(repaired, table.column(columns.topic)))
        self._descriptions, self._components, events = (
            self._other(kind if columns.is_moodle else "") for kind in ("description", "component", "event")
        )
        self._events = list(map(as_label, events))
        self._numbers = list(map(cache(moodle.user_number), self._descriptions))
        pairs = list(zip(self._names, self._numbers, strict=True))
        identities = moodle.identify(Counter(pairs))
        self._people = [identities[pair] for pair in pairs]
        self._aliases = list(map(self._alias, columns.aliases))
        fronts = map(cache(moodle.is_front_page), self._descriptions)
        rows = zip(self._entries, self._components, self._events, fronts, strict=True)
        self._contexts = moodle.Contexts(set(rows), columns.is_moodle)

    def events(self, source: Path) -> Events:
        staff = self._staff()
        reasons = self._reasons(staff)
        self._check_unreadable([row for row, reason in enumerate(reasons) if reason == "unreadable"])
        self._keep_to_term(reasons)
        kept = [row for row, reason in enumerate(reasons) if reason in (None, "course")]
        activities = self._activities([row for row in kept if not reasons[row]])
        numbers = {each: number for number, each in enumerate(dict.fromkeys(activities.values()))}
        self._check_count(len(numbers), reasons)
        firsts = {self._people[row]: row for row in reversed(kept)}
        students = {person: number for number, person in enumerate(sorted(firsts, key=firsts.__getitem__))}
        names = {self._people[row]: self._names[row] for row in kept if self._names[row]}
        known = {
            *self._names,
            *self._other("affected"),
            *(name for each in self._aliases for name in each.values()),
        }
        redactor = people.Redactor(known, self._other("address"))
        titles = Counter(self._contexts.titles.get(entry) for entry in self._entries)
        title = next((each for each, _ in titles.most_common() if each), title_from_file(source.stem))
        actions = self._other("action")
        return Events(
            title=redactor.redacted(title),
            rows=len(reasons),
            staff=len(staff),
            left_out=dict(Counter(reason for reason in reasons if reason)),
            dates=self._times.order,
            warnings=self._folder.warnings,
            is_moodle=self._columns.is_moodle,
            is_export="action" in self._columns.others,
            students=[self._names_of(each, names.get(each)) for each in students],
            lines=[self._table.rows[firsts[each]][0] for each in students],
            entries=[entry for entry, _ in numbers],
            redacted=[redactor.redacted(entry) for entry, _ in numbers],
            student=[students[self._people[row]] for row in kept],
            entry=[numbers[activities[row]] if row in activities else -1 for row in kept],
            time=[self._times.values[row] or 0 for row in kept],
            action=[actions[row] or "opened" for row in kept],
        )

    def _names_of(self, person: str, name: str | None) -> list[str]:
        others = (each.get(person) for each in self._aliases)
        return list(dict.fromkeys(filter(None, (name, person.removeprefix("#"), *others))))

    def _alias(self, indexes: list[int]) -> dict[str, str]:
        """By person. Empty if a person has several, since a column "Name" may as well be the page's."""
        pairs = {pair for pair in zip(self._people, self._joined(indexes), strict=True) if all(pair)}
        return dict(pairs) if len(dict(pairs)) == len(pairs) else {}

    def _other(self, kind: str) -> list[str]:
        return self._table.column(self._columns.others.get(kind))

    def _joined(self, indexes: list[int]) -> list[str]:
        if len(indexes) < 2:
            return self._table.column(indexes[0] if indexes else None)
        return [" ".join(cells).strip() for cells in zip(*map(self._table.column, indexes), strict=True)]

    def _staff(self) -> set[str]:
        deeds = set(zip(self._people, self._descriptions, self._events, strict=True))
        staff = {person for person, *deed in deeds if any(deed) and moodle.is_teaching(*deed)}
        staff |= {f"#{number}" for _, description, _ in deeds if (number := moodle.made_teacher(description))}
        named = {people.person_key(each): each for each in self._answers.staff}
        unseen = dict(named)
        for person, name, role in set(zip(self._people, self._names, self._other("role"), strict=True)):
            keys = set(map(people.person_key, self._names_of(person, name))) & named.keys()
            if keys or _STAFF_ROLES.search(fold(role)) or fold(name) in _ADMINISTRATORS:
                staff.add(person)
            unseen = {key: each for key, each in unseen.items() if key not in keys}
        for each in unseen.values():
            self._folder.warn(
                f'Nobody in the log is called "{each}". Spell staff as it does.', Path(self._table.file)
            )
        return (staff & set(self._people)) - {"", *(f"#{number}" for number in moodle.NOBODY)}

    def _reasons(self, staff: set[str]) -> list[LeftOutReason | None]:
        """Why each row is left out, if it is."""
        columns, contexts = self._columns, self._contexts
        impersonations = moodle.impersonations(set(self._names)) if columns.is_moodle else set()
        nobody = {name for name in set(self._names) if fold(name) in _NO_PERSON}
        nobody |= moodle.NOBODY if columns.is_moodle else set()
        origins = self._other("origin")

        def reason(row: int) -> LeftOutReason | None:
            name, number, entry = self._names[row], self._numbers[row], self._entries[row]
            # Cells that have slipped may hold anything.
            if self._times.values[row] is None or self._table.is_too_wide(row):
                return "unreadable"
            if origins[row] in moodle.AUTOMATIC or number in moodle.NOBODY or name in nobody:
                return "system"
            if not self._people[row]:
                return "system" if columns.is_moodle and not name else "unreadable"
            if self._people[row] in staff or name in impersonations:
                return "staff"
            if contexts.is_elsewhere(entry) or (
                not entry and (columns.is_moodle or "action" in columns.others)
            ):
                return "course"
            if not entry:
                return "unreadable"
            return "system" if contexts.is_bookkeeping(self._components[row]) else None

        return list(map(reason, range(len(self._names))))

    def _keep_to_term(self, reasons: list[LeftOutReason | None]) -> None:
        """A table that somebody put together is taken whole, unless they name a term."""
        events = {
            row: (self._people[row], self._times.values[row] or 0)
            for row, reason in enumerate(reasons)
            if reason in (None, "course")
        }
        term = self._answers.term or (None if self._columns.is_moodle else terms.ALL)
        for row in events.keys() - terms.rows_of_term(events, term, self._table):
            reasons[row] = "term"

    def _activities(self, rows: list[int]) -> dict[int, tuple[str, str]]:
        """Each row's entry, with the number that tells namesakes apart, in the entry's first spelling."""
        modules = list(map(cache(moodle.module_number), self._descriptions))
        spellings: dict[str, str] = {}
        spelled = {
            entry: spellings.setdefault(self._same(entry), entry) for entry in dict.fromkeys(self._entries)
        }
        used: dict[str, Counter[str]] = defaultdict(Counter)
        for row in rows:
            if modules[row]:
                used[spelled[self._entries[row]]][modules[row]] += 1
        usual = {entry: counts.most_common(1)[0][0] for entry, counts in used.items()}
        entries = ((row, spelled[self._entries[row]]) for row in rows)
        return {row: (entry, modules[row] or usual.get(entry, "")) for row, entry in entries}

    def _same(self, entry: str) -> str:
        """Case and a full stop tell ids apart, but not names."""
        return entry if "action" in self._columns.others or len(entry) < 3 else fold(entry).rstrip(".")

    def _check_unreadable(self, rows: list[int]) -> None:
        if not rows:
            return
        line = self._table.rows[row := rows[0]][0]
        if self._table.is_too_wide(row):
            fault = TOO_WIDE
        elif self._times.values[row] is None:
            written = (
                f'"{self._written_times[row][:60]}" is no time'
                if self._written_times[row]
                else "The time is missing"
            )
            fault = f"{written}. Write it as 2026-10-26 14:30, or name the column that holds the times."
        elif not self._people[row]:
            fault = "This row names no student. Fill that in, or name the column that holds the students."
        else:
            fault = "This row names no topic. Fill that in, or name the column that holds the topics."
        total = len(self._table.rows)
        # A last row without a time may be a sum or a note.
        is_footer = rows == [total - 1] and total > 1 and not self._written_times[row]
        if len(rows) > total * _UNREADABLE_SHARE and not is_footer:
            raise self._table.fault(f"{fault} {len(rows):,} of {total:,} rows cannot be read.", line)
        more = f" {len(rows):,} rows that cannot be read are" if len(rows) > 1 else " The row is"
        self._folder.warn(f"{fault}{more} left out.", Path(self._table.file), line)

    def _check_count(self, entries: int, reasons: list[LeftOutReason | None]) -> None:
        heading = self._table.name(self._columns.topic)
        if entries > _MOST_ENTRIES:
            raise self._table.fault(
                f'The column "{heading}" has {entries:,} different entries, and a course may have '
                f"{_MOST_ENTRIES:,}. Name the column that holds the topics, or give the log of one course."
            )
        if not entries:
            counts = Counter(reasons)
            raise self._table.fault(
                f"No student opens any material here. Of the events, {counts['staff']:,} are by staff, "
                f"{counts['system']:,} by the system, and {counts['course']:,} outside the activities. "
                "Download the log of all participants and all activities."
            )


def _repaired(entry: str) -> str:
    """Without HTML's entities, and without the garble of a file that was once opened in a wrong encoding."""
    if entry.isascii() and "&" not in entry:
        return entry[:_ENTRY_CHARACTERS]
    from ftfy import fix_encoding, fixes

    return tidy(fixes.unescape_html(fix_encoding(entry[:_ENTRY_CHARACTERS])))
