"""Classes and their students over HTTP, on both databases."""

import pytest

from classroom import Classroom, Student, answered
from idisc.classes.record.database import Database
from instructor import WITH_KEY, plant_course

SEEDS, WATER = "seeds", "water"


@pytest.fixture(scope="module")
def server(serve, database_url, tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    return serve(plant_course(folder), plant_course(folder, "trees"), "--record", database_url, env=WITH_KEY)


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
