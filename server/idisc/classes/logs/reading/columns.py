"""Which column of a log holds what."""

import re
from dataclasses import dataclass, field
from typing import Literal, get_args

from idisc.classes.logs.reading import moodle, people, times
from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.classes.logs.reading.tables import Table, label
from idisc.replies.logs import LogQuestion
from idisc.replies.record import EventAction

_Needed = Literal["student", "topic", "time"]

# Each kind's likeliest headings first.
_HEADINGS = {
    "student": """
        student, student id, user id, learner id, student number, matrikelnummer, pseudonym,
        user full name, full name, nombre completo del usuario, nombre completo, nome completo,
        nome completo dell'utente, vollständiger name, nom complet, nom complet de l'utilisateur,
        полное имя пользователя, learner, user, username, student name, learner name, participant,
        actor, person, email, email address, studierende, studentin, schüler, teilnehmer, nutzer,
        benutzer, étudiant, élève, utilisateur, estudiante, alumno, usuario, aluno, studente,
        utente, студент, пользователь, 学生, 用户, name
    """,
    "topic": """
        topic, topic id, event context, ereigniskontext, contexto del evento, contexto do evento,
        contexte de l'événement, contesto dell'evento, контекст события, イベントコンテキスト, topic name,
        page, page title, resource, resource name, content, item, lesson, activity, activity name,
        material, module, section, unit, concept, chapter, context, information, title, object,
        thema, seite, sujet, thème, tema, argomento, тема, 主题
    """,
    "time": """
        time, timestamp, time created, date time, date and time, event time, created at, created,
        when, date, day, zeit, zeitpunkt, zeitstempel, uhrzeit, datum, heure, horodatage, hora,
        fecha, data ora, data, ora, tijd, czas, время, дата, 时间, 時間, 日期
    """,
    "first": "first name, given name, vorname, prénom, nombre, nome, имя",
    "last": """
        last name, surname, family name, nachname, nom, nom de famille, apellidos, sobrenome,
        cognome, фамилия
    """,
    "affected": "affected user, related user",
    "component": "component, komponente, composant, componente, компонент",
    "event": "event name, event, action",
    "description": "description",
    "origin": "origin",
    "address": "ip address, ip",
    "role": "role, user role, role name, rolle, rôle, rol, ruolo, роль",
}
_MOODLE_ORDER = (
    "time",
    "student",
    "affected",
    "topic",
    "component",
    "event",
    "description",
    "origin",
    "address",
)
_MOST = 0.8


def _key(label: str) -> str:
    return label.replace(" ", "")


_KNOWN = {kind: [_key(label(each)) for each in text.split(",")] for kind, text in _HEADINGS.items()}


@dataclass(frozen=True)
class Columns:
    """By index. What takes several columns, such as a date and a time of day, is joined."""

    student: list[int]
    topic: int
    time: list[int]
    others: dict[str, int] = field(default_factory=dict)
    """By the kinds in `_HEADINGS`. "action" is there for the export of a recorded class."""
    is_moodle: bool = False
    aliases: list[list[int]] = field(default_factory=list)
    """Others that may name the student too."""


def is_heading(label: str) -> bool:
    return any(_key(label) in each for each in _KNOWN.values())


def headed(table: Table, kind: str) -> list[int]:
    """The columns with such a heading, the likeliest first."""
    keys = list(map(_key, table.labels))
    return [index for wanted in _KNOWN[kind] for index, key in enumerate(keys) if key == wanted]


def find_columns(table: Table, answers: Answers) -> Columns:
    """Raises `Unclear`."""
    filled = [index for index in range(len(table.headings)) if table.sample(index)]
    found = _by_moodles_order(table) or {kind: each[0] for kind in _KNOWN if (each := headed(table, kind))}
    found |= _by_content(table, filled, found)
    named = {kind: table.find(name) for kind in get_args(_Needed) if (name := getattr(answers, kind))}
    found = {kind: index for kind, index in found.items() if index not in named.values()} | named
    is_moodle = "description" in found or {"component", "event"} <= found.keys()
    is_moodle = is_moodle or {"address", "event"} <= found.keys() or "event context" in table.labels

    time = _time(table, filled, found, "time" in named)
    student = [found["student"]] if "student" in found else []
    full_name = [found[kind] for kind in ("first", "last") if kind in found]
    if "student" not in named and "last" in found and (not student or table.labels[student[0]] == "name"):
        student = full_name
    chosen: dict[_Needed, list[int]] = {
        "student": student,
        "topic": [found["topic"]] if "topic" in found else [],
        "time": time,
    }
    lacking = [
        kind
        for kind, each in chosen.items()
        if not each and (kind != "student" or "description" not in found)
    ]
    free = [index for index in filled if not any(index in each for each in chosen.values())]
    if len(lacking) > len(free):
        raise table.fault(
            f'No column holds the {" or the ".join(lacking)}. The first row reads "{_first_row(table)}". '
            "A log needs a column each for student, topic and time."
        )
    if lacking:
        questions: list[LogQuestion] = [
            {"option": kind, "example": "", "choices": table.choices(free)} for kind in lacking
        ]
        raise Unclear(questions, table.file, table.line)
    aliases = [*([index] for index in headed(table, "student")), full_name]
    aliases = [each for each in aliases if each and each not in (student, chosen["topic"])]
    return Columns(student, chosen["topic"][0], time, found, is_moodle, aliases)


def _first_row(table: Table) -> str:
    return ", ".join(table.headings if any(table.headings) else table.rows[0][1])[:120]


def _by_moodles_order(table: Table) -> dict[str, int]:
    """In any language, Moodle has the same nine columns, and the origins in English."""
    for start in range(len(table.headings) - len(_MOODLE_ORDER) + 1):
        found = {kind: start + at for at, kind in enumerate(_MOODLE_ORDER)}
        is_known = all(headed(table, kind) for kind in ("student", "topic", "time"))
        if (
            table.share(found["origin"], moodle.ORIGINS.__contains__) > _MOST
            and table.share(found["time"], times.is_time) > _MOST
            and (not is_known or all(found[kind] in headed(table, kind) for kind in ("student", "topic")))
        ):
            return found
    return {}


def _by_content(table: Table, filled: list[int], found: dict[str, int]) -> dict[str, int]:
    if "description" in found and not table.share(found["description"], moodle.user_number):
        del found["description"]
    more = {}
    for index in filled:
        if index in (found.get(kind) for kind in get_args(_Needed)):
            continue
        if table.share(index, moodle.user_number) > _MOST / 2:
            more["description"] = index
        elif table.share(index, moodle.ORIGINS.__contains__) > _MOST:
            more["origin"] = index
        elif table.share(index, people.is_address) > _MOST:
            more["address"] = index
        elif table.labels[index] == "action" and set(table.column(index)) <= set(get_args(EventAction)):
            more["action"] = index
    return more


def _time(table: Table, filled: list[int], found: dict[str, int], is_named: bool) -> list[int]:
    others = [index for index in filled if index not in (found.get("student"), found.get("topic"))]
    dated = [index for index in others if table.share(index, times.is_time) > _MOST]
    clocks = [index for index in others if table.share(index, times.is_clock) > _MOST]
    candidates = [found["time"]] if "time" in found else dated
    if candidates and candidates[0] in clocks:
        clocks = candidates
        candidates = [index for index in headed(table, "time") if index not in clocks][:1] or dated
    elif not is_named and len(dated) == 1 and not table.share(candidates[0], re.compile(r"\d{5}").match):
        # A column headed "Time" may hold the time spent.
        candidates = dated
    if len(candidates) != 1:
        return []
    has_clock = table.share(candidates[0], re.compile(r"\d:\d\d").search)
    return candidates + clocks if len(clocks) == 1 and not has_clock else candidates
