"""Classes and their students over HTTP, on both databases."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest
import requests
from flask import Flask
from PIL import Image, ImageDraw
from segno import make_qr
from sqlalchemy import select

from benchmarks.support.postgresql import PASSWORD
from classroom import Classroom, Student, answered, now_ms
from idisc.classes.record import classes, events, schema, students
from idisc.classes.record.database import Database
from idisc.classes.record.times import DAY_MS
from idisc.web.api.classes import register
from instructor import BEARER, KEY, WITH_KEY, plant_course
from portal import CLAIM, Portal
from servers import free_port
from visitor import Visitor, attribute

SEEDS, WATER = "seeds", "water"


@pytest.fixture(scope="module")
def portal(database_url):
    with Portal(f"http://127.0.0.1:{free_port()}") as started:
        yield started


@pytest.fixture(scope="module")
def server(serve, database_url, portal, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    maps = [plant_course(folder, name) for name in ("plants", "closed")]
    settings = portal.write_settings(folder / "lti.toml", ["closed"], ["*"])
    port = portal.tool_url.rpartition(":")[2]
    return serve(*maps, "--record", database_url, "--lti", settings, "--port", port, env=WITH_KEY)


@pytest.fixture(scope="module")
def database(server, database_url):
    opened = Database(database_url).open()
    yield opened
    opened.close()


@pytest.fixture
def room(server):
    return Classroom(server, "plants")


def refusal(reply):
    return reply.status_code, reply.json()["code"]


def bearer(credential):
    return {"Authorization": f"Bearer {credential}"}


def stored_class(database, room):
    with database.reading() as connection:
        return classes.find(connection, "plants", room.id)


def rows(database, table, **wanted):
    with database.reading() as connection:
        return connection.execute(select(table).filter_by(**wanted)).all()


def launch(portal, course, user, role="Learner", name="plants"):
    """The page, and what it says of its visitor."""
    claims = {CLAIM + "context": {"id": course, "title": f"Botany {course}"}, "name": "Ann Example"}
    page = Visitor().launch(portal, claims, target=f"maps/{name}/", role=role, user=user)
    return page, json.loads(attribute(page, "recording"))


def test_a_student_is_told_the_terms_joins_and_is_recorded(server, room):
    assert room.link == f"{server.url}/maps/plants/?class={room.id}"
    ann = Student(room)
    terms = {"id": room.id, "name": "Spring term", "kind": "link", "totalsOnly": False, "keepDays": 365}
    assert answered(ann.ask("GET")) == terms | {"member": None}
    assert answered(room.ask("GET"))["students"] == 0
    done = [(SEEDS, "selected"), (SEEDS, "opened"), (WATER, "stuck"), (SEEDS, "stuck"), (SEEDS, "done")]
    assert ann.join().send(*done) == 5
    assert ann.events() == done
    assert answered(ann.ask("GET"))["member"]["stuck"] == [WATER]
    assert room.join(ann.secret).pseudonym == ann.pseudonym
    assert answered(room.ask("GET"))["students"] == 1


def test_the_instructors_link_is_printed_and_no_password(server):
    assert f"/instructor#{KEY}" in server.log
    assert "Classes are recorded in " in server.log and PASSWORD not in server.log


def test_only_the_holder_of_the_key_gets_a_credential_with_the_page_and_cannot_edit(server):
    nobody = {"instructor": None, "student": None, "course": None}
    assert json.loads(attribute(server.get("/maps/plants/"), "recording")) == nobody
    cookie = requests.post(server.url + "/instructor", headers=BEARER).headers["Set-Cookie"]
    for name in ("plants", "closed"):
        page = server.get(f"/maps/{name}/", headers={"Cookie": cookie.partition(";")[0]})
        credential = bearer(json.loads(attribute(page, "recording"))["instructor"])
        assert server.get(f"/api/maps/{name}/classes", headers=credential).ok
        assert server.get(f"/api/maps/{name}/scene", params={"token": attribute(page, "token")}).ok
        assert not attribute(page, "editor")
    assert refusal(server.get("/api/maps/plants/edits/outline", headers=BEARER)) == (403, "read-only")


def test_a_batch_counts_once_however_often_and_from_however_many_places_it_comes(room):
    ann = room.join()
    batch = ann.batch((SEEDS, "opened"), (WATER, "opened"))
    batch["events"] *= 2
    with ThreadPoolExecutor(6) as threads:
        receipts = threads.map(lambda _: answered(ann.ask("POST", "events", json=batch)), range(6))
    assert sum(receipt["stored"] for receipt in receipts) == len(ann.events()) == 2
    bob = room.join()
    assert answered(bob.ask("POST", "events", json=batch | {"epoch": bob.epoch})) == {"stored": 2}


def test_students_who_send_at_once_each_get_their_own_answer_and_events(server, room, database):
    other = Classroom(server, "plants")
    hall = [each.join() for each in (room, other) * 5]
    for student in hall[:2]:
        student.send((SEEDS, "selected"))
        student.ask("DELETE", "data")
        student.join()
    batches = [student.batch(*[(SEEDS, "opened")] * at) for at, student in enumerate(hall)]
    batches[3]["epoch"] = "earlier"
    batches[4]["events"][0]["topic"] = WATER
    hall[5].ask("DELETE")
    with ThreadPoolExecutor(len(hall)) as threads:
        replies = threads.map(lambda one, batch: one.ask("POST", "events", json=batch).json(), hall, batches)
    told = [reply.get("stored", reply.get("code")) for reply in replies]
    assert told == [0, 1, 2, "out-of-date", 4, "not-joined", 6, 7, 8, 9]
    for student, count in zip(hall, told, strict=True):
        if isinstance(count, int):
            (row,) = rows(database, schema.students, epoch=student.epoch)
            assert len(student.events()) == row.event_count == count


def test_those_who_join_at_once_get_one_pseudonym_each(room):
    secrets = [Student(room).secret for _ in range(6)] * 2
    with ThreadPoolExecutor(6) as threads:
        names = [student.pseudonym for student in threads.map(room.join, secrets)]
    assert names[:6] == names[6:] and len(set(names)) == answered(room.ask("GET"))["students"] == 6


def test_a_wrong_clock_is_corrected_and_nothing_dates_from_the_future_or_before_joining(room, database):
    ann, before_ms = room.join(), now_ms()
    with database.writing() as connection:
        connection.execute(
            schema.students.update().filter_by(epoch=ann.epoch).values(joined_ms=before_ms - 2 * DAY_MS)
        )
    batch = ann.batch(*[(SEEDS, "opened")] * 3) | {"sent": 10 * DAY_MS}
    for event, day in zip(batch["events"], (0, 9, 500), strict=True):
        event["at"] = day * DAY_MS
    answered(ann.ask("POST", "events", json=batch))
    times = [datetime.fromisoformat(each["time"]) for each in answered(ann.ask("GET", "data"))["events"]]
    assert [round((time.timestamp() * 1000 - before_ms) / DAY_MS, 2) for time in times] == [-2, -1, 0]


def test_text_that_is_no_topic_of_the_map_is_not_stored(room):
    ann = room.join()
    assert ann.send(("Ann Example", "opened"), (SEEDS, "opened")) == 1
    assert ann.events() == [(SEEDS, "opened")]


def test_faulty_bodies_are_refused_with_a_reason(server, room):
    ann = room.join()
    batch = ann.batch((SEEDS, "opened"))
    (event,) = batch["events"]
    faults = [{"action": "hovered"}, {"action": []}, {"id": 2**63}, {"id": True}, {"at": "now"}]
    faults += [{"topic": "a\0b"}, {"topic": "\ud800"}, {"topic": None}]
    bodies = [[], {}, batch | {"events": [1]}, *(batch | {"events": [event | fault]} for fault in faults)]
    for body in bodies:
        assert refusal(ann.ask("POST", "events", json=body)) == (400, "bad-request"), body
    assert refusal(ann.ask("POST", "events", json=batch | {"events": [event] * 501})) == (413, "too-large")
    for body in ({}, {"name": " "}, {"name": "A", "keepDays": 0}, {"name": "A", "totals_only": True}):
        made = requests.post(server.url + "/api/maps/plants/classes", json=body, headers=BEARER)
        assert refusal(made) == (400, "bad-request"), body
    for path in ("plants/classes/a%00b", "plants/classes/a%00b/me/data", f"a%00b/classes/{room.id}/me/data"):
        assert server.get(f"/api/maps/{path}", headers=BEARER).status_code == 404, path
    assert ann.events() == [] and "Traceback" not in server.log


def test_a_search_in_vain_counts_once_and_leaves_nothing_of_its_student(room, database):
    ann, class_id = room.join(), stored_class(database, room).id
    before = rows(database, schema.students, class_id=class_id)
    batch = {"searches": [{"id": 7, "text": " Photo  Synthesis"}, {"id": 8, "text": " "}]}
    assert [answered(ann.ask("POST", "searches", json=batch))["stored"] for _ in range(2)] == [1, 0]
    (search,) = rows(database, schema.searches, class_id=class_id)
    assert search == (class_id, 7, "photo synthesis", search.week_ms) and search.week_ms % DAY_MS == 0
    assert rows(database, schema.students, class_id=class_id) == before


def test_what_one_student_can_store_is_bounded(room, database):
    ann = room.join()
    assert [ann.search(*["moss"] * 80) for _ in range(3)] == [80, 20, 0]
    with database.writing() as connection:
        nearly = {"event_count": events.MAX_EVENTS - 1}
        connection.execute(schema.students.update().filter_by(epoch=ann.epoch), nearly)
    assert [ann.send((SEEDS, "opened"), (WATER, "opened")) for _ in range(2)] == [1, 0]
    huge = {"epoch": ann.epoch, "version": 0, "record": "x" * students.MAX_PROGRESS_BYTES}
    assert refusal(ann.ask("PUT", "progress", json=huge)) == (413, "too-large")


def test_a_second_device_must_merge_before_it_saves(room):
    phone = room.join()
    laptop = room.join(phone.secret)
    blank = answered(laptop.ask("GET", "progress"))
    assert blank == {"epoch": phone.epoch, "version": 0, "record": None}
    first = blank | {"record": "ä" * 300_000}
    for _ in range(2):
        assert answered(phone.ask("PUT", "progress", json=first))["version"] == 1
    assert refusal(laptop.ask("PUT", "progress", json=blank | {"record": "other"})) == (409, "clash")
    kept = answered(laptop.ask("GET", "progress"))
    assert kept["record"] == first["record"]
    assert answered(laptop.ask("PUT", "progress", json=kept | {"record": "both"}))["version"] == 2
    assert answered(phone.ask("GET", "data"))["progress"] == "both"


@pytest.mark.parametrize("route", ["data", ""], ids=["erasing", "leaving"])
def test_what_was_erased_does_not_come_back_from_another_device(room, database, route):
    ann, bob = room.join(), room.join()
    batch, progress = ann.batch((SEEDS, "done")), {"epoch": ann.epoch, "version": 0, "record": "done"}
    assert ann.ask("POST", "events", json=batch).ok and ann.ask("PUT", "progress", json=progress).ok
    bob.send((WATER, "done"))
    assert ann.ask("DELETE", route).ok
    class_ = stored_class(database, room)
    assert class_.revision == len(rows(database, schema.events, class_id=class_.id)) == 1
    if not route:
        assert refusal(ann.ask("POST", "events", json=batch)) == (403, "not-joined")
    ann.join()
    assert refusal(ann.ask("POST", "events", json=batch)) == (409, "out-of-date")
    assert refusal(ann.ask("PUT", "progress", json=progress)) == (409, "out-of-date")
    assert (ann.events(), answered(ann.ask("GET", "progress"))["record"]) == ([], None)
    assert ann.send((SEEDS, "opened")) == 1 and bob.events() == [(WATER, "done")]


def test_a_deleted_class_leaves_nothing(room, database):
    ann, class_id = room.join(), stored_class(database, room).id
    ann.send((SEEDS, "done"))
    ann.search("moss")
    answered(ann.ask("PUT", "progress", json={"epoch": ann.epoch, "version": 0, "record": room.id}))
    assert room.ask("DELETE").status_code == 204
    for table in (schema.students, schema.topics, schema.events, schema.searches):
        assert not rows(database, table, class_id=class_id)
    assert not rows(database, schema.progress, record=room.id)
    for reply in (room.ask("GET"), ann.ask("GET"), ann.ask("POST"), ann.ask("GET", "data")):
        assert refusal(reply) == (404, "no-such-class")


def test_a_class_cannot_become_less_private_than_a_student_was_told(server):
    room = Classroom(server, "plants", totalsOnly=True, keepDays=30)
    assert answered(room.ask("PATCH", json={"keepDays": 90}))["keepDays"] == 90
    ann = room.join()
    for change in ({"totalsOnly": False}, {"keepDays": 91}):
        assert refusal(room.ask("PATCH", json=change)) == (409, "promised")
    changed = answered(room.ask("PATCH", json={"name": "Autumn", "keepDays": 7}))
    assert (changed["name"], changed["totalsOnly"], changed["keepDays"]) == ("Autumn", True, 7)
    assert refusal(room.ask("PATCH", json={"keepDays": 90})) == (409, "promised")
    ann.ask("DELETE")
    assert room.ask("PATCH", json={"totalsOnly": False}).ok
    room.join()
    assert room.ask("PATCH", json={"totalsOnly": True}).ok
    assert refusal(room.ask("PATCH", json={"totalsOnly": False})) == (409, "promised")


def test_a_shorter_time_removes_old_events_at_once(room, database):
    ann = room.join()
    ann.send((SEEDS, "opened"), (WATER, "done"))
    with database.writing() as connection:
        opened = schema.events.update().filter_by(class_id=stored_class(database, room).id, action=1)
        connection.execute(opened.values(time_ms=now_ms() - 40 * DAY_MS))
    assert room.ask("PATCH", json={"keepDays": 41}).ok and len(ann.events()) == 2
    assert room.ask("PATCH", json={"keepDays": 39}).ok and ann.events() == [(WATER, "done")]


def test_the_qr_code_is_that_of_the_link(room):
    code = answered(room.ask("GET", "qr"))
    drawn = Image.new("1", (code["size"],) * 2)
    for x, y, length in (map(int, run) for run in re.findall(r"M(\d+) (\d+)h(\d+)v1h-\3z", code["path"])):
        ImageDraw.Draw(drawn).line((x, y, x + length - 1, y), fill=1)
    modules = [[drawn.getpixel((x, y)) for x in range(drawn.width)] for y in range(drawn.height)]
    assert modules == [list(row) for row in make_qr(room.link, error="m").matrix_iter()]
    assert answered(room.join().ask("POST", "qr", json={"link": room.link})) == code


def test_a_secret_opens_its_own_record_in_its_own_class_and_nothing_else(server, room):
    ann, other = room.join(), Classroom(server, "plants")
    ann.send((SEEDS, "done"))
    assert room.join().events() == []
    strangers = [Student(room), Student(other, ann.secret), Student(room, KEY), Student(room, ann.pseudonym)]
    for stranger in strangers:
        assert answered(stranger.ask("GET"))["member"] is None
        for method, route in (("GET", "data"), ("DELETE", "data"), ("GET", "progress"), ("POST", "events")):
            assert refusal(stranger.ask(method, route, json=ann.batch((WATER, "done")))) == (
                403,
                "not-joined",
            )
        stranger.ask("DELETE")
    assert ann.events() == [(SEEDS, "done")]
    assert ann.ask("GET", "data").headers["Cache-Control"] == "private, no-store"


def test_a_link_does_not_let_anybody_into_a_restricted_map(server):
    assert refusal(Student(Classroom(server, "closed")).ask("POST")) == (403, "restricted")


def test_a_portals_course_is_a_class_and_its_student_the_same_on_every_device(server, portal, database):
    _, ann = launch(portal, "1", "ann")
    room = Classroom(server, "plants", id_=ann["course"])
    phone = Student(room, ann["student"])
    offer = answered(phone.ask("GET"))
    assert (offer["name"], offer["kind"], offer["member"], ann["instructor"]) == (
        "Botany 1",
        "portal",
        None,
        None,
    )
    assert stored_class(database, room) is None
    phone.join().send((SEEDS, "done"))
    laptop = Student(room, launch(portal, "1", "ann")[1]["student"])
    assert answered(laptop.ask("GET"))["member"]["pseudonym"] == phone.pseudonym
    assert laptop.events() == [(SEEDS, "done")]
    assert room.join(launch(portal, "1", "bob")[1]["student"]).events() == []
    assert refusal(Student(room).ask("POST")) == (404, "no-such-class")
    assert refusal(Student(room, launch(portal, "2", "ann")[1]["student"]).ask("POST")) == (403, "not-joined")
    kept = repr([rows(database, table) for table in schema.metadata.sorted_tables])
    learner = attribute(launch(portal, "1", "ann")[0], "learner")
    assert not any(text in kept for text in ("Ann Example", "'ann'", learner, "127.0.0.1"))


def test_the_pass_in_a_shared_address_does_not_open_its_students_record(server, portal):
    page, ann = launch(portal, "3", "ann", name="closed")
    room = Classroom(server, "closed", id_=ann["course"])
    room.join(ann["student"])
    shared = attribute(page, "token")
    assert refusal(Student(room, shared).ask("GET", "data")) == (403, "not-joined")
    again = server.get("/maps/closed/", params={"token": shared})
    assert json.loads(attribute(again, "recording"))["student"] is None


def test_no_route_gives_a_class_to_a_student_or_to_another_courses_instructor(server, portal, room):
    register(app := Flask(__name__, static_folder=None))
    _, ours = launch(portal, "4", "tom", "Instructor")
    theirs = bearer(launch(portal, "5", "tom", "Instructor")[1]["instructor"])
    made = Classroom(server, "plants", headers=bearer(ours["instructor"]))
    listed = answered(server.get("/api/maps/plants/classes", headers=bearer(ours["instructor"])))["classes"]
    assert {(each["id"], each["kind"]) for each in listed} == {(made.id, "link"), (ours["course"], "portal")}
    learner, secret = bearer(launch(portal, "4", "ann")[1]["student"]), bearer(made.join().secret)
    walked = 0
    for rule in (each for each in app.url_map.iter_rules() if "/me" not in each.rule):
        values = {"name": "plants"}
        # Those who follow the instructor need not have joined.
        for method in rule.methods - {"HEAD", "OPTIONS", "GET" if rule.rule.endswith("/lead") else ""}:
            for code in (made.id, ours["course"], room.id):
                path = re.sub(r"<(?:[^>]*:)?(\w+)>", lambda found: values.get(found[1], code), rule.rule)  # noqa: B023
                status = [
                    requests.request(method, server.url + path, headers=headers).status_code
                    for headers in ({}, secret, learner, *[theirs] * (code in path))
                ]
                assert status == [401, 401, 403, 404][: len(status)], (method, rule.rule)
                walked += 1
    assert walked >= 18
