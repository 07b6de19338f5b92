"""The database itself: its address, its migrations, expiry, and its absence."""

import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import func, select, text

from benchmarks.support.postgresql import PASSWORD
from idisc.classes.record import address, bulk, classes, events, expiry, pseudonyms, schema, students
from idisc.classes.record.database import Away, Database
from idisc.classes.record.group_commit import GroupCommit
from idisc.classes.record.times import DAY_MS, now_ms
from idisc.errors import QueryError
from servers import eventually


@pytest.fixture(params=["sqlite", "postgresql"])
def empty_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/new/record.db"
    return request.getfixturevalue("postgresql").new_database()


@pytest.fixture
def open_database():
    opened = []

    def open_(url):
        opened.append(Database(url))
        return opened[-1].open()

    yield open_
    for database in opened:
        database.close()


def count(database, table):
    with database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(table))


def answers(database):
    try:
        return count(database, schema.classes) >= 0
    except Away:
        return False


def test_replicas_that_start_at_once_all_get_the_schema_that_the_code_expects(empty_url, open_database):
    with ThreadPoolExecutor(4) as threads:
        replicas = list(threads.map(open_database, [empty_url] * 4))
    for replica in replicas:
        eventually(lambda: answers(replica))  # noqa: B023
    with replicas[0].reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def test_a_database_of_a_newer_release_is_refused_and_left_alone(empty_url, open_database):
    first = open_database(empty_url)
    eventually(lambda: answers(first))
    with first.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '99'"))
    with pytest.raises(QueryError, match=r"schema version 99, .* Upgrade i-Disc") as refusal:
        open_database(empty_url)
    assert PASSWORD not in str(refusal.value)
    with first.reading() as connection:
        assert connection.scalar(text("SELECT version_num FROM alembic_version")) == "99"


def test_a_file_that_is_not_a_record_is_refused_and_left_alone(tmp_path, open_database):
    (tmp_path / "notes.db").write_text("Not a database at all. " * 50)
    other = sqlite3.connect(tmp_path / "other.db")
    other.execute("CREATE TABLE students (name)")
    reasons = {"notes.db": "not a database", "other.db": "students already exists", "notes.db/a.db": "exists"}
    for name, reason in reasons.items():
        with pytest.raises(QueryError, match=f"cannot be kept in .*{name}: .*{reason}"):
            open_database(f"sqlite:///{tmp_path / name}")
    assert other.execute("SELECT name FROM sqlite_master").fetchall() == [("students",)]
    other.close()


@pytest.mark.parametrize(
    "given",
    [
        "record.db",
        "host=db password=hunter2",
        "postgresql://me:hunter2/record",
        "postgresql://me:x@hunter2@db/record",
        "mysql://me:hunter2@db/record",
        "sqlite://",
        "sqlite:///:memory:",
    ],
)
def test_a_faulty_address_is_refused_without_being_repeated(given):
    with pytest.raises(QueryError) as refusal:
        address.parse(given)
    assert "hunter2" not in str(refusal.value)


def test_no_spelling_of_a_password_is_shown():
    for given in ("postgres://me:hun%2Fter@db:5/record", "postgresql://me@db:5/record?password=hun%2Fter"):
        url = address.parse(given)
        assert address.shown(url) == "postgresql://me@db:5/record"
        assert address.without_password("hun/ter hun%2Fter", url) == "*** ***"


def test_a_wrong_password_is_told_but_not_shown(postgresql, open_database, caplog):
    database = open_database(postgresql.new_database().replace(PASSWORD, "hunter2"))
    eventually(lambda: "password authentication failed" in caplog.text)
    assert not answers(database) and "hunter2" not in caplog.text


def test_a_call_to_a_database_that_hangs_ends_and_it_is_found_again(postgresql, open_database):
    database = open_database(postgresql.new_database())
    eventually(lambda: answers(database))
    with pytest.raises(Away), database.writing(limit_s=0.5) as connection, postgresql.hanging():
        try:
            classes.create(connection, "plants", "Lost", "link", None)
        finally:
            assert connection.invalidated
    eventually(lambda: answers(database))
    assert count(database, schema.classes) == 0


def test_an_endless_query_is_cut_short(empty_url, open_database):
    database = open_database(empty_url)
    eventually(lambda: answers(database))
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"
    with pytest.raises(Away), database.reading(limit_s=0.1) as connection:
        connection.execute(text(endless if empty_url.startswith("sqlite") else "SELECT pg_sleep(30)"))
    eventually(lambda: answers(database))


def test_what_is_older_than_its_class_keeps_it_goes(empty_url, open_database, monkeypatch):
    database, began_ns = open_database(empty_url), time.time_ns()
    eventually(lambda: answers(database))

    def on_day(day):
        monkeypatch.setattr(time, "time_ns", lambda: began_ns + day * DAY_MS * 1_000_000)

    def study(connection, who):
        _, student = students.join(connection, class_, who)
        event = {"id": now_ms(), "topic": "seeds", "action": "opened", "at": 0}
        events.store(
            connection, class_, student, {"epoch": student.epoch, "sent": 0, "events": [event]}, bool
        )
        events.store_searches(connection, class_, [{"id": now_ms(), "text": "moss"}])

    def left(day):
        on_day(day)
        expiry.expire(database.writing)
        return [
            count(database, each)
            for each in (schema.classes, schema.students, schema.events, schema.searches)
        ]

    on_day(0)
    with database.writing() as connection:
        class_ = classes.create(connection, "plants", "Spring", "link", None, keep_days=30)
        study(connection, "ann")
        study(connection, "bob")
        imported = classes.create(connection, "plants", "1970", "imported", None, keep_days=40)
        bulk.fill(connection, imported, ["Jade Fox"], [bulk.Topic("seeds")], [0], [0], [1], [5])
    on_day(20)
    with database.writing() as connection:
        study(connection, "ann")
    assert left(21) == [2, 3, 4, 2]
    assert left(31) == [2, 2, 2, 1]
    with database.reading() as connection:
        class_, ann = students.member(connection, "plants", class_.code, "ann")
    assert (class_.revision, ann.event_count) == (1, 1)
    assert left(41) == [1, 1, 1, 1]
    assert left(51) == [1, 0, 0, 0]


def test_pseudonyms_are_distinct_however_many_are_needed():
    drawn = pseudonyms.draw(10_000)
    assert len(set(drawn)) == 10_000 and all(map(pseudonyms.is_pseudonym, drawn))
    assert not any(name[-1].isdigit() for name in pseudonyms.draw(2000))


def test_a_server_that_does_not_record_says_so_and_loads_no_database_library():
    script = """
import sys
from idisc.maps.catalog import Catalog
from idisc.maps.loading import Options
from idisc.web.server import assemble
from idisc.web.settings import Settings
reply = assemble(Settings(key="k"), Catalog([], Options()))[1].test_client().post("/api/maps/a/classes")
print(reply.status_code, reply.json["error"], "sqlalchemy" in sys.modules)
"""
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert said == "403 This server keeps no record of classes. Start it with --record. False\n"


def test_an_ordinary_batch_is_stored_in_a_group_and_any_other_is_handed_back(empty_url, open_database):
    database = open_database(empty_url)
    eventually(lambda: answers(database))

    def batch(id_, topic):
        return {
            "epoch": ann.epoch,
            "sent": 0,
            "events": [{"id": id_, "topic": topic, "action": "done", "at": 0}],
        }

    with database.writing() as connection:
        class_, ann = students.join(
            connection, classes.create(connection, "plants", "A", "link", None), "ann"
        )
        events.store(connection, class_, ann, batch(1, "seeds"), bool)
    store = partial(GroupCommit(database).store, is_topic=lambda key: key != "no such topic")
    assert [store("plants", class_.code, "ann", batch(2, "seeds")) for _ in range(2)] == [1, 0]
    assert store("plants", class_.code, "ann", batch(3, "water")) == 1
    assert store("plants", class_.code, "ann", batch(4, "no such topic")) == 0
    assert store("trees", class_.code, "ann", batch(5, "seeds")) is None
    assert count(database, schema.events) == 3
