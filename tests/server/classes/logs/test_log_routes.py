import json
import sqlite3

import pytest
import requests

import moodle_logs as moodle
from classroom import Classroom, answered
from instructor import BEARER, WITH_KEY
from servers import eventually

LOG = moodle.as_csv(moodle.term())
OTHER_PAGES = [f"Tide {number}" for number in range(10)]
OTHER_LOG = moodle.as_csv(moodle.term(OTHER_PAGES))


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    path = tmp_path_factory.mktemp("maps") / "growing.csv"
    rows = [
        f"{page},{'Ground' if at < 3 else 'Plant'}" for at, page in enumerate([*moodle.PAGES[:8], "Tools"])
    ]
    path.write_text("\n".join(["Topic,Parent", "Ground,", "Plant,", *rows]))
    return path


@pytest.fixture(scope="module")
def server(serve, course, sqlite_url):
    return serve(course, "--edit", "--record", sqlite_url, env=WITH_KEY)


def send(server, route, content, file="log.csv", headers=BEARER, **answers):
    address = f"{server.url}/api/maps/growing/classes/{route}"
    return requests.post(
        address, files={"file": (file, content)}, params=answers, headers=headers, timeout=90
    )


def imported(server, content=LOG, **answers):
    made = answered(send(server, "import", content, **answers))
    return made, Classroom(server, made["map"], id_=made["id"])


def paths(room, **options):
    return answered(room.ask("GET", "paths", params=options))


@pytest.fixture(scope="module")
def matched(server):
    return imported(server)


def test_a_log_becomes_a_class_on_the_served_map(matched):
    made, room = matched
    assert (made["name"], made["map"]) == ("Growing things", "growing")
    assert made["reading"]["unmatched"] == [
        {"name": "Page: Harvest", "events": 6},
        {"name": "Page: Compost", "events": 3},
    ]
    assert answered(room.ask("GET", "import"))["reading"] == made["reading"]
    assert answered(room.ask("GET"))["kind"] == "imported"
    found = paths(room)
    assert [topic["name"] for topic in found["topics"]] == [*moodle.PAGES[:8], "Tools"]
    assert (found["n"], found["first"], found["taught_order"]) == (8, "2025-09-08", True)


def test_the_paths_follow_their_options(matched):
    room = matched[1]
    assert paths(room, interval="week")["analysis"]["students"][0]["path"] == [[0, 1], [2, 3], [4, 5], [6, 7]]
    assert [topic["name"] for topic in paths(room, sections=1)["topics"]] == ["Ground", "Plant"]
    assert paths(room, until="2025-09-15", zone="Asia/Tokyo")["last"] == "2025-09-15"
    for wrong in ({"interval": "month"}, {"until": "soon"}, {"zone": "../Mars"}, {"earlier": room.id}):
        assert room.ask("GET", "paths", params=wrong).status_code == 400


def test_grades_can_be_added_later_chosen_and_removed(server, matched):
    room = matched[1]

    def grades():
        return sorted(each["grade"] or 0 for each in paths(room)["analysis"]["students"])

    assert answered(send(server, f"{room.id}/grades", moodle.grade_export()))["graded"] == 8
    assert (grades(), paths(room)["grade_name"]) == (list(range(50, 58)), "Course total (Real)")
    send(server, f"{room.id}/grades", moodle.grade_export(), grade="Quiz: Roots (Real)")
    assert grades() == list(range(8))
    room.ask("DELETE", "grades")
    assert paths(room)["grade_name"] is None


def test_the_record_holds_no_name_and_no_address(matched, sqlite_url):
    kept = "\n".join(sqlite3.connect(sqlite_url.removeprefix("sqlite:///")).iterdump())
    assert "Growing things" in kept
    assert not [
        word
        for word in (*" ".join(moodle.NAMES).split(), moodle.ADDRESS)
        if f"{word} " in kept or f" {word}" in kept
    ]


def test_what_is_unclear_is_asked_and_nothing_is_kept_meanwhile(server):
    content = b"student,topic,time\ns1,Soil,03/04/2025\ns1,Seeds,05/04/2025\n"
    [question] = answered(send(server, "import", content, name="Unclear"))["questions"]
    assert (question["option"], question["example"]) == ("dates", "03/04/2025")
    assert (
        "Unclear"
        not in requests.get(f"{server.url}/api/maps/growing/classes", headers=BEARER, timeout=90).text
    )
    found = paths(imported(server, content, dates="mdy")[1])
    assert (found["first"], found["lacking"]) == ("2025-03-04", "students")


def test_a_fault_is_told_by_the_files_own_name(server):
    refused = send(server, "import", b"student,topic,time\ns1,Soil,soon\n", "../my log.csv")
    assert (refused.status_code, refused.json()["code"]) == (422, "unreadable-log")
    assert refused.json()["error"].startswith('my log.csv, line 2: "soon" is no time.')


def test_only_instructors_may_send_a_log_or_see_paths(server, matched):
    room = matched[1]
    for route in ("import", f"{room.id}/grades"):
        assert send(server, route, LOG, headers={}).status_code == 401
    for method, route in (("GET", "paths"), ("GET", "import"), ("DELETE", "grades")):
        assert room.ask(method, route, headers={}).status_code == 401


def test_a_log_of_another_course_has_a_map_of_its_own_until_it_is_deleted(server, matched):
    made, room = imported(server, OTHER_LOG)
    assert made["reading"]["own_map"]
    assert answered(room.ask("GET"))["map"] == made["map"] != "growing"
    address = f"{server.url}/api/maps/{made['map']}"
    names = [each["name"] for each in answered(requests.get(f"{address}/layout", timeout=90))["segments"]]
    assert {"Week 1", *OTHER_PAGES} <= set(names)
    assert requests.get(f"{server.url}/maps/{made['map']}/", timeout=90).ok
    assert made["map"] not in requests.get(f"{server.url}/api/maps", headers=BEARER, timeout=90).text
    assert requests.post(f"{address}/edits/undo", headers=BEARER, timeout=90).status_code == 403
    found = paths(room, earlier=matched[1].id)
    assert ([topic["name"] for topic in found["topics"]], found["taught_order"]) == (OTHER_PAGES, False)
    assert found["analysis"]["forecast"]["earlier"] == 8
    room.ask("DELETE")
    eventually(lambda: requests.get(f"{address}/layout", timeout=90).status_code == 404)


def test_a_recorded_class_has_paths_by_its_own_clock_and_takes_grades_by_pseudonym(server):
    room = Classroom(server, "growing")
    students = [room.join() for _ in range(3)]
    for student in students:
        student.send(("soil", "opened"), ("seeds", "done"), ("roots", "opened"), ("stems", "selected"))
    send(server, f"{room.id}/grades", f"student,grade\n{students[0].pseudonym},9\n")
    found = paths(room, zone="Pacific/Kiritimati")
    told = {each["name"]: (each["path"], each["grade"]) for each in found["analysis"]["students"]}
    assert told == {each.pseudonym: ([[0, 1, 2]], 9 if each is students[0] else None) for each in students}
    assert found["first"] > paths(room, zone="Pacific/Pago_Pago")["first"]
    assert room.ask("GET", "import").status_code == 404


def test_a_class_that_shows_only_totals_names_nobody_and_takes_no_grades(server):
    room = Classroom(server, "growing", totalsOnly=True)
    students = [room.join() for _ in range(6)]
    for student in students:
        student.send(("soil", "opened"), ("seeds", "opened"), ("roots", "opened"))
    found = paths(room)
    assert (found["totals_only"], found["analysis"]["students"]) == (True, [])
    assert not [each for each in students if each.pseudonym in json.dumps(found)]
    assert send(server, f"{room.id}/grades", f"student,grade\n{students[0].pseudonym},9\n").status_code == 403
