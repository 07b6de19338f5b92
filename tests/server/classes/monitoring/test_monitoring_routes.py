"""Students send to one replica, and the instructor asks another."""

import csv
import io
from datetime import UTC, datetime

import pytest
import requests

from classroom import Classroom, answered, now_ms
from idisc.classes.monitoring.news import LEAD_LASTS_MS
from idisc.classes.record import schema
from idisc.classes.record.database import Database
from instructor import KEY, WITH_KEY, Instructor, op, plant_course
from servers import eventually
from sockets import Socket

SOWING, THINNING, DROUGHT, EXAM = "seeds.sowing", "seeds.thinning", "water.drought", "final-exam.part-one"
ROUTES = ("figures", "replay", "presence", "advice", "totals", "activity")
ABOUT_INDIVIDUALS = ("events", "states", "topic-students")


@pytest.fixture(scope="module")
def replicas(serve, database_url, tmp_path_factory):
    course = plant_course(tmp_path_factory.mktemp("course"))
    started = [serve(course, "--edit", "--record", database_url, env=WITH_KEY, wait=False) for _ in range(2)]
    return [server.start(wait=True) for server in started]


@pytest.fixture
def room(replicas):
    return Classroom(replicas[0], "plants")


@pytest.fixture
def join(room, replicas):
    return lambda: room.join(server=replicas[1])


def get(room, route, **query):
    return answered(room.ask("GET", route, params=query))


def counts(room, **query):
    """Opened, done and stuck, by id."""
    figures = get(room, "figures", **query)
    segments = room.server.get("/api/maps/plants/scene", params=query).json()["segments"]
    ids = [segment["id"] for segment in segments if segment["kind"] != "apron"]
    return dict(zip(ids, zip(figures["opened"], figures["done"], figures["stuck"], strict=True), strict=True))


def everything(room, routes=(*ROUTES, "events")):
    replies = [room.ask("GET", route) for route in routes]
    assert all(reply.ok for reply in replies)
    return "".join(reply.text for reply in replies)


def subscribe(socket, feed, room, credential=None):
    return socket.trigger("subscribe", "plants", None, feed, room.id, credential)


def pushed(socket):
    while True:
        message = socket.pushed.pop(0) if socket.pushed else socket.receive()
        if "idisc.push" in message["id"]:
            return message["result"]["news"]


def test_a_class_in_which_nothing_has_happened_has_figures_too(room):
    assert set(counts(room).values()) == {(0, 0, 0)}
    assert get(room, "replay")["times"] == get(room, "presence")["students"] == []
    assert get(room, "advice") == {"skipped": [], "stuck": [], "early": [], "searches": []}
    assert room.ask("GET", "events").text == "student,topic,time,action\r\n"


def test_figures_follow_the_students_in_any_branch_and_at_any_moment(room, join):
    ann, bob, _ = join(), join(), join()
    ann.send((SOWING, "opened"), (THINNING, "done"), (DROUGHT, "selected"))
    assert (counts(room)["seeds"], get(room, "figures")["n"]) == ((1, 0, 0), 3)
    earlier = now_ms()
    bob.send((SOWING, "stuck"))
    ann.send((THINNING, "undone"))
    bob.search("Compost", "compost ", "worms")

    assert counts(room, root="seeds").items() >= {("seeds", (2, 0, 1)), (THINNING, (1, 0, 0))}
    assert counts(room, at=earlier).items() >= {
        (SOWING, (1, 0, 0)),
        (THINNING, (1, 1, 0)),
        ("water", (0, 0, 0)),
    }
    listed = get(room, "topic-students", topic="seeds")
    assert listed == {"opened": [ann.pseudonym], "done": [], "stuck": [bob.pseudonym]}
    assert get(room, "states", student=bob.pseudonym, root="seeds")["states"][:2] == ["stuck", "stuck"]
    assert get(room, "presence")["present"] == 2
    assert get(room, "advice")["searches"] == [{"text": "compost", "count": 2}, {"text": "worms", "count": 1}]


def test_the_csv_has_every_event_in_order(room, join):
    ann = join()
    ann.send((SOWING, "opened"), (SOWING, "done"), (DROUGHT, "stuck"))
    reply = room.ask("GET", "events")
    rows = list(csv.DictReader(io.StringIO(reply.text)))
    assert reply.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert [(row["student"], row["topic"], row["action"]) for row in rows] == [
        (ann.pseudonym, *event) for event in ann.events()
    ]
    assert abs(datetime.fromisoformat(rows[0]["time"]) - datetime.now(UTC)).total_seconds() < 300
    assert room.ask("GET", "events?spreadsheet=1").content == b"\xef\xbb\xbf" + reply.content


def test_only_the_instructor_gets_anything_about_a_class(room, join):
    ann = join()
    asked = [
        *(("GET", route) for route in (*ROUTES, *ABOUT_INDIVIDUALS)),
        ("PUT", "lead"),
        ("DELETE", "lead"),
    ]
    for headers in ({}, {"Authorization": f"Bearer {ann.secret}"}):
        assert {room.ask(*each, headers=headers).status_code for each in asked} == {401}
    with Socket(room.server.url) as socket:
        assert subscribe(socket, "activity", room, ann.secret)["code"] == "instructors-only"


@pytest.mark.parametrize(
    ("route", "code"),
    [
        ("figures?at=yesterday", "bad-request"),
        ("figures?root=nothing", "no-such-topic"),
        ("states?student=Nobody", "not-found"),
        ("topic-students", "no-such-topic"),
    ],
)
def test_a_bad_question_gets_a_message(room, route, code):
    assert room.ask("GET", route).json()["code"] == code


def test_a_class_that_turns_to_totals_only_tells_nothing_of_anybody_from_then_on(room, join):
    students = [join() for _ in range(6)]
    for student in students:
        student.send((SOWING, "done"))
    students[0].send((DROUGHT, "stuck"))
    students[0].search("my own words")
    assert students[0].pseudonym in everything(room)

    answered(room.ask("PATCH", json={"totalsOnly": True}))
    assert counts(room).items() >= {(SOWING, (5, 5, None)), (DROUGHT, (None, None, None))}
    told = everything(room, ROUTES)
    assert not any(each in told for each in ("my own words", *(student.pseudonym for student in students)))
    assert {room.ask("GET", route).json()["code"] for route in ABOUT_INDIVIDUALS} == {"totals-only"}


def test_what_a_student_erases_on_one_replica_is_gone_from_the_other(room, join):
    ann, bob = join(), join()
    ann.send((SOWING, "stuck"))
    bob.send((DROUGHT, "opened"))
    assert counts(room)[SOWING] == (1, 0, 1)
    ann.ask("DELETE", "data")
    # As many events as before, so that no count gives the change away.
    bob.send((DROUGHT, "done"))
    assert (counts(room)[SOWING], counts(room)[DROUGHT]) == ((0, 0, 0), (1, 1, 0))
    bob.ask("DELETE")
    assert bob.pseudonym not in everything(room)


def test_a_topic_that_the_author_hides_leaves_every_reply_until_it_is_shown_again(room, join):
    join().send((SOWING, "opened"), (EXAM, "stuck"))
    assert EXAM in everything(room)
    author = Instructor(room.server, "plants")
    author.edit(op("hide", "final-exam"))
    told = everything(room)
    assert EXAM not in told and "Part one" not in told and SOWING in told
    assert not get(room, "presence")["students"][0]["stuck"]
    author.edit(route="undo")
    assert counts(room)[EXAM] == (1, 0, 1)


def test_the_instructor_is_told_when_something_happens_on_another_replica(room, join):
    ann = join()
    with Socket(room.server.url) as socket:
        before = subscribe(socket, "activity", room, KEY)["result"]
        ann.send((SOWING, "opened"))
        assert pushed(socket) != before != get(room, "activity")
        room.ask("DELETE")
        eventually(lambda: pushed(socket) == {"version": "deleted"})


def test_students_on_another_replica_follow_until_the_instructor_stops_or_vanishes(
    room, replicas, database_url
):
    nobody, lead = {"view": None, "session": None}, {"view": f"?topic={SOWING}&turn=90", "session": "one"}
    with Socket(replicas[1].url) as socket:
        assert subscribe(socket, "lead", room)["result"] == nobody
        answered(room.ask("PUT", "lead", json=lead))
        assert pushed(socket) == lead == requests.get(f"{replicas[1].url}{room.path}/lead").json()
        answered(room.ask("DELETE", "lead", json={"session": "one"}))
        assert pushed(socket) == nobody

        answered(room.ask("PUT", "lead", json=lead))
        assert pushed(socket) == lead
        database, classes = Database(database_url).open(), schema.classes
        with database.writing() as connection:
            connection.execute(classes.update().values(lead_ms=classes.c.lead_ms - LEAD_LASTS_MS))
        database.close()
        assert pushed(socket) == nobody


def test_the_instructor_who_began_last_leads(room):
    answered(room.ask("PUT", "lead", json={"view": "?turn=1", "session": "one", "begins": True}))
    answered(room.ask("PUT", "lead", json={"view": "?turn=2", "session": "two", "begins": True}))
    assert room.ask("PUT", "lead", json={"view": "?turn=3", "session": "one"}).json()["code"] == "clash"
    answered(room.ask("DELETE", "lead", json={"session": "one"}))
    assert get(room, "lead") == {"view": "?turn=2", "session": "two"}


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_an_instructor_hears_that_the_database_is_away_and_that_it_is_back(room, join, postgresql):
    join().send((SOWING, "opened"))
    with Socket(room.server.url) as socket:
        subscribe(socket, "activity", room, KEY)
        with postgresql.down():
            eventually(lambda: pushed(socket) == {"version": "away"})
            assert {room.ask("GET", route).status_code for route in (*ROUTES, "events", "lead")} == {503}
        assert pushed(socket) != {"version": "away"}
        assert counts(room)[SOWING] == (1, 0, 0)
