"""What Moodle's log tells of who acted, and of whether they opened material.

Its headings, contexts, components and events' names are translated, but its descriptions are always English.
"""

import re
from collections import Counter, defaultdict

from topicmaps.courses.text import fold

ORIGINS = frozenset(("web", "ws", "cli", "restore", "cron"))
AUTOMATIC = frozenset(("cli", "restore", "cron"))
NOBODY = frozenset(("0", "-1"))
"""The users' numbers of scheduled tasks, and of visitors who have not logged in."""

_USER = re.compile(r"(?:user|student)(?: with)?(?: the)? id:? ['\"’‘]?(-?\w+)", re.IGNORECASE)
_MODULE = re.compile(r"course ?module(?: with)? id:? ['\"]?(\d+)")
_FRONT_PAGE = re.compile(r"viewed the (course with|section)|^course (viewed|view)\b|event course viewed")
_TEACHING = re.compile(
    r"(created|updated|deleted) the '\w+' activity|(created|updated|deleted) (the )?section number"
    r"|(created|updated|deleted) the course with|has graded the submission|viewed the grading (table|form)"
    r"|viewed the (live log|log|outline activity|course participation) report for the course"
    r"|viewed the grader report|viewed the edit quiz page|viewed the report '\w+' for the quiz"
    r"|has previewed the quiz"
)
_TEACHING_EVENTS = re.compile(
    r"(core event )?course (module|section) (created|updated|deleted)|course (updated|backup created)"
    r"|grading (table|form) viewed|the submission has been graded|quiz (edit page|report) viewed"
    r"|(live log|log|grader|activity|participation) report viewed|quiz attempt preview started"
    r"|course (add mod|update mod|delete mod|editsection|report \w+)\b.*"
)
_ENROLLED = re.compile(r"(?:enrolled|assigned the role with id '(\d+)' to) the user with id '(\d+)'")
_TEACHERS_ROLES = ("3", "4")
_ABOUT_PEOPLE = re.compile(r"(user|message|role|notes|blog|login) \w+( \w+)? ?(\(.*)?")
"""The actions of Moodle 2.6 and earlier whose information is somebody's name."""
_SYSTEM = frozenset(("system", "core", "sistema", "système", "systeem", "система", "系统", "システム"))
_NO_ACTIVITY = re.compile(
    "course|kurs|cours|curso|corso|cursus|курс|课程|コース|category|block|user|nutzer(/in)?|utilisateur"
    "|usu[aá]rio|utilizador|utente|gebruiker|пользователь|用户|ユーザ"
)
_KIND = re.compile(r"([^:：]{1,40}?) ?(?:: |：)(.+)")


def user_number(description: str) -> str:
    return found[1] if (found := _USER.search(description)) else ""


def module_number(description: str) -> str:
    return found[1] if (found := _MODULE.search(description)) else ""


def split_kind(entry: str) -> tuple[str, str]:
    """ "Page: Heaps" gives its two parts. The first is empty for an entry that has no such form."""
    return (found[1], found[2]) if (found := _KIND.fullmatch(entry)) else ("", entry)


def is_teaching(description: str, event: str) -> bool:
    """Whether only staff can do this. `event` is a `label`."""
    if enrolled := _ENROLLED.search(description):
        # A student who enrols themselves is logged as doing both.
        return enrolled[2] != user_number(description)
    return bool(_TEACHING.search(description) or _TEACHING_EVENTS.fullmatch(event))


def made_teacher(description: str) -> str:
    """The number of the user whom the event gives a teacher's role."""
    found = _ENROLLED.search(description)
    return found[2] if found and found[1] in _TEACHERS_ROLES else ""


def identify(pairs: Counter[tuple[str, str]]) -> dict[tuple[str, str], str]:
    """Who is meant by a name and a user's number, either of which may be empty. Empty if there is no telling.

    The number tells namesakes apart, and people whose names were all overwritten with one word. But a few
    descriptions begin with the user who is affected, whose number then mostly goes with another name.
    """
    names: dict[str, Counter[str]] = defaultdict(Counter)
    for (name, number), count in pairs.items():
        if name and number:
            names[number][name] += count
    numbers: dict[str, list[str]] = defaultdict(list)
    for number, used in sorted(names.items(), key=lambda each: -each[1].total()):
        numbers[used.most_common(1)[0][0]].append(number)

    def person(name: str, number: str) -> str:
        own = numbers.get(name, [])
        if number and (not own or number in own):
            return f"#{number}"
        return name if not own else f"#{own[0]}" if len(own) == 1 else ""

    return {pair: person(*pair) for pair in pairs}


def impersonations(names: set[str]) -> set[str]:
    """Those such as "Ann Lee as Bo Ek", of staff who have logged in as somebody else."""

    def is_one(name: str) -> bool:
        words = name.split()
        parts = (
            (" ".join(words[:at]), words[at], " ".join(words[at + 1 :])) for at in range(2, len(words) - 2)
        )
        return any(word == "as" or (real in names and other in names) for real, word, other in parts)

    return set(filter(is_one, names))


class Contexts:
    """Tells the activities from the course's front page, people's profiles and the like."""

    def __init__(self, rows: set[tuple[str, str, str, bool]], is_moodle: bool) -> None:
        """A row has an entry, its component and event, and whether its description is of the front page."""
        fronts = {(entry, part) for entry, part, event, is_front in rows if is_front or is_front_page(event)}
        components = {component for _, component, _, _ in rows}
        self._system = {each for each in components if fold(each) in _SYSTEM} | {part for _, part in fronts}
        if components <= self._system:
            self._system = set()
        entries = {entry for entry, _, _, _ in rows}
        has_kinds = sum(bool(split_kind(entry)[0]) for entry in entries) > len(entries) / 2
        kinds = {entry: fold(split_kind(entry)[0]) for entry in entries}
        self._elsewhere = {entry for entry, _ in fronts}
        if has_kinds or is_moodle:
            self._elsewhere |= {entry for entry, kind in kinds.items() if _NO_ACTIVITY.fullmatch(kind)}
        if has_kinds and is_moodle:
            # Such as "Other", for an activity that has been deleted.
            self._elsewhere |= {entry for entry, kind in kinds.items() if not kind}
        self._elsewhere |= {
            entry for entry, part, event, _ in rows if not part and _ABOUT_PEOPLE.fullmatch(event)
        }
        self.titles = {entry: split_kind(entry)[1] for entry, _ in fronts}
        """The course's name, by the entry of its front page."""

    def is_elsewhere(self, entry: str) -> bool:
        return entry in self._elsewhere

    def is_bookkeeping(self, component: str) -> bool:
        """Within an activity, Moodle's core logs completions and grades under the student's name."""
        return component in self._system


def is_front_page(text: str) -> bool:
    return bool(_FRONT_PAGE.search(text))
