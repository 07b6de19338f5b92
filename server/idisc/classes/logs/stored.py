"""Keeping a log as a class in the record, with its grades, and any class as a `Log` again."""

import json
import secrets
from dataclasses import asdict, dataclass, replace
from datetime import tzinfo

import numpy as np
from sqlalchemy import Connection, bindparam, select

from idisc.classes.logs import placing
from idisc.classes.logs.own_map import OwnTopic, own_map
from idisc.classes.logs.reading.events import Events
from idisc.classes.logs.reading.grades import Graded
from idisc.classes.logs.reading.people import Roster
from idisc.classes.logs.reading.times import local_offset_s
from idisc.classes.monitoring.history import read_history
from idisc.classes.paths.log import Grades, Log
from idisc.classes.record import bulk, classes, schema
from idisc.classes.record.classes import Class, NoSuchClass
from idisc.errors import QueryError
from idisc.queries import MapQueries
from idisc.replies.logs import LogReading

_FORMAT = 1
_OWN_MAP = "log-"
"""Begins the id of a class that has a map of its own."""
_NO_TOPIC = ""
"""The key of events that only keep a visit going."""
_HOUR_S = 3600

_classes, _students, _topics = schema.classes.c, schema.students.c, schema.topics.c


@dataclass(frozen=True)
class Details:
    """What a class's row holds as JSON. A recorded class has only `grades`."""

    title: str = ""
    reading: LogReading | None = None
    salt: str = ""
    grades: str = "Grade"
    """The heading of their column."""
    format: int = _FORMAT


def map_of(class_: Class) -> str:
    """The name of the map on which the class is shown."""
    return f"{class_.map}~{class_.code}" if class_.code.startswith(_OWN_MAP) else class_.map


def keep(
    connection: Connection,
    events: Events,
    placed: placing.Placed,
    map_name: str,
    name: str,
    course: str | None,
) -> Class:
    roster = Roster.of(events.students, secrets.token_hex(16))
    told = json.dumps(asdict(Details(events.title, placed.reading, roster.salt)))
    code = _OWN_MAP + secrets.token_hex(10) if placed.own_topics else None
    class_ = classes.create(connection, map_name, name, "imported", course, details=told, code=code)

    own = [bulk.Topic(*topic) for topic in placed.own_topics or ()]
    topics = [*(own or map(bulk.Topic, dict.fromkeys(filter(None, placed.ids)))), bulk.Topic(_NO_TOPIC)]
    numbers = {topic.key: number for number, topic in enumerate(topics)}
    topic = np.array([numbers[id_ or _NO_TOPIC] for id_ in (*placed.ids, None)])[events.entry]
    actions = {str(action): number for number, action in enumerate(schema.ACTIONS)}
    keys: list[list[str]] = [[] for _ in events.students]
    for key, student in roster.keys.items():
        keys[student].append(key)
    bulk.fill(
        connection,
        class_,
        placing.pseudonyms_for(events),
        topics,
        events.student,
        topic,
        [actions[action] for action in events.action],
        np.array(events.time) * 1000,
        keys=list(map(" ".join, keys)),
    )
    return class_


def details(connection: Connection, class_: Class) -> Details:
    if not (row := connection.execute(select(_classes.details).where(_classes.id == class_.id)).first()):
        raise NoSuchClass
    stored = json.loads(row.details or "{}")
    if stored.get("format", _FORMAT) > _FORMAT:
        raise QueryError("A later release of i-Disc has saved this class. Upgrade to open it.")
    return Details(**stored)


def stored_map(connection: Connection, class_: Class) -> MapQueries | None:
    """The map that was made from its log, if there is one."""
    if map_of(class_) == class_.map:
        return None
    query = select(_topics.key, _topics.name, _topics.chapter).where(_topics.class_id == class_.id)
    rows = connection.execute(query.where(_topics.key != _NO_TOPIC).order_by(_topics.position))
    topics = [OwnTopic(*row) for row in rows]
    return own_map(details(connection, class_).title, topics, map_of(class_))


def roster(connection: Connection, class_: Class) -> Roster:
    """Its students go by their ids in the record, and are known by their pseudonyms too."""
    salt = details(connection, class_).salt
    query = select(_students.id, _students.pseudonym, _students["keys"]).where(
        _students.class_id == class_.id
    )
    rows = connection.execute(query).all()
    keys = {Roster({}, salt).key(pseudonym): id_ for id_, pseudonym, _ in rows}
    return Roster(keys | {key: id_ for id_, _, own in rows for key in (own or "").split()}, salt)


def set_grades(connection: Connection, class_: Class, graded: Graded | None) -> None:
    """In place of those that it had."""
    classes.locked(connection, class_)
    known = replace(details(connection, class_), grades=graded.reply["column"] if graded else Details.grades)
    connection.execute(
        schema.classes.update().where(_classes.id == class_.id), {"details": json.dumps(asdict(known))}
    )
    connection.execute(schema.students.update().where(_students.class_id == class_.id), {"grade": None})
    if graded:
        each = schema.students.update().where(_students.id == bindparam("student"))
        connection.execute(each, [{"student": id_, "grade": grade} for id_, grade in graded.values.items()])


def log_of(connection: Connection, class_: Class, served: MapQueries, zone: tzinfo) -> Log:
    """`zone` is the class's. An imported log is by the class's own clock already."""
    history, own, known = (
        read_history(connection, class_.id),
        stored_map(connection, class_),
        details(connection, class_),
    )
    events, time = history.events, history.events.time_ms // 1000
    if class_.kind != "imported":
        hours, hour = np.unique(time // _HOUR_S, return_inverse=True)
        time += np.array([local_offset_s(each * _HOUR_S, zone) for each in hours.tolist()], np.int64)[hour]
    used = [schema.ACTIONS[action] for action in np.flatnonzero(np.bincount(events.action)).tolist()]
    opens = np.isin(events.action, [schema.ACTIONS.index(action) for action in placing.openings(used)])
    log = placing.on_map(
        own or served,
        history.pseudonyms,
        list(history.topics),
        (events.student, np.where(opens, events.topic, -1), time),
        is_recorded=class_.kind != "imported" or len(used) > 1,
        is_own_map=bool(own),
    )
    query = select(_students.grade).where(_students.class_id == class_.id).order_by(_students.id)
    grades = np.array(connection.scalars(query).all(), np.float64)
    return log if np.isnan(grades).all() else replace(log, grades=Grades(known.grades, grades))
