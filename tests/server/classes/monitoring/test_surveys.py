"""What a replica keeps in memory."""

from dataclasses import replace

import numpy as np
import pytest

from idisc.classes.monitoring.history import read_history
from idisc.classes.monitoring.news import read_activities
from idisc.classes.monitoring.surveys import Surveys
from idisc.classes.record import classes, events, expiry, schema, students
from idisc.classes.record.database import Database
from idisc.classes.record.times import DAY_MS
from idisc.queries import Presentation


@pytest.fixture(scope="module")
def database(database_url):
    database = Database(database_url).open()
    yield database
    database.close()


@pytest.fixture
def class_(database):
    with database.writing() as connection:
        return classes.create(connection, "plants", "Spring", "link", None)


def study(connection, class_, who, *topics):
    if not students.find(connection, "plants", class_.code, who):
        students.join(connection, class_, who)
    _, student = students.member(connection, "plants", class_.code, who, lock=True)
    done = [
        {"id": student.event_count + at, "topic": topic, "action": "opened", "at": 0}
        for at, topic in enumerate(topics)
    ]
    events.store(connection, class_, student, {"epoch": student.epoch, "sent": 0, "events": done}, bool)
    return student


def read(database, class_, before=None):
    with database.reading() as connection:
        return read_history(connection, class_.id, before)


def by_student(history):
    events = history.events[np.argsort(history.events.student, kind="stable")]
    return [
        (history.pseudonyms[who], history.topics[what], time_ms)
        for who, what, time_ms in zip(events.student, events.topic, events.time_ms, strict=True)
    ]


def test_catching_up_gives_what_reading_afresh_does(database, class_):
    history = read(database, class_)
    for who, *topics in (("ann", "cans"), ("bob",), ("bob", "hoses", "cans"), ("ann", "sowing")):
        with database.writing() as connection:
            study(connection, class_, who, *topics)
        history = read(database, class_, history)
        assert by_student(history) == by_student(read(database, class_))
    assert (len(history.events), len(history.pseudonyms)) == (4, 2)
    assert read(database, class_, history) is history


def test_an_event_that_commits_after_a_later_one_is_not_missed(postgresql, request):
    database = Database(postgresql.new_database()).open()
    request.addfinalizer(database.close)
    with database.writing() as connection:
        class_ = classes.create(connection, "plants", "Spring", "link", None)
        for who in ("ann", "bob"):
            study(connection, class_, who, "cans")
    with database.writing() as slow:
        study(slow, class_, "ann", "sowing")
        with database.writing() as quick:
            study(quick, class_, "bob", "hoses")
        history = read(database, class_)
    assert len(history.events) == 3
    assert by_student(read(database, class_, history)) == by_student(read(database, class_))


@pytest.mark.parametrize(("size", "is_told"), [(4, False), (5, True)])
def test_with_totals_only_there_is_no_news_of_fewer_than_five(database, class_, size, is_told):
    with database.writing() as connection:
        classes.change(connection, class_, None, True, None)
        for who in range(size):
            study(connection, class_, str(who))
        before = read_activities(connection, [class_.id], 0)
        study(connection, class_, "0", "cans")
        assert (read_activities(connection, [class_.id], 0) != before) == is_told


def erase(connection, class_, student):
    students.erase(connection, class_, student)


def expire(connection, class_, _):
    connection.execute(schema.events.update().values(time_ms=schema.events.c.time_ms - 2 * DAY_MS))
    expiry.expire_class(connection, replace(class_, keep_days=1))


def delete(connection, class_, _):
    classes.delete(connection, class_)


@pytest.mark.parametrize("remove", [erase, expire, delete])
def test_a_replica_lets_go_of_removed_events_without_being_asked_for_them(database, class_, plants, remove):
    with database.writing() as connection:
        student = study(connection, class_, "ann", "cans")
    surveys = Surveys(database)
    assert len(surveys.get(class_.id, plants, Presentation()).events) == 1
    surveys.sweep()
    assert len(surveys) == 1
    with database.writing() as connection:
        remove(connection, class_, student)
    surveys.sweep()
    assert len(surveys) == 0
