"""A record of each earlier schema opens whole, on both databases. The dumps in schemas/ are never edited."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import select

from idisc.classes.record import schema
from idisc.maps.catalog import Catalog
from idisc.maps.loading import Options
from idisc.web.security.access import class_code, opaque_key
from idisc.web.server import assemble
from idisc.web.settings import Settings
from instructor import BEARER, KEY
from servers import eventually

STORED = Path(__file__).parent / "stored"
CLASSES, PORTAL = "/api/maps/light/classes", "https://portal.example.edu"
NO_EXPIRY = "UPDATE classes SET keep_days = keep_days * 1000"


@pytest.fixture(
    params=sorted(STORED.parent.glob("schemas/*/*.sql")), ids=lambda dump: f"{dump.parent.name}-{dump.stem}"
)
def restored(request, tmp_path):
    dump = request.param.read_text("utf-8")
    if request.param.stem == "sqlite":
        with closing(sqlite3.connect(tmp_path / "record.db")) as connection:
            connection.executescript(dump + NO_EXPIRY)
        return f"sqlite:///{tmp_path / 'record.db'}"
    url = request.getfixturevalue("postgresql").new_database()
    with psycopg.connect(url) as connection:
        connection.execute(f"{dump} SET search_path = public; {NO_EXPIRY}")
    return url


@pytest.fixture
def server(restored):
    catalog = Catalog([STORED / "light.csv"], Options())
    context, app = assemble(Settings(key=KEY, record=restored), catalog)
    catalog.open()
    eventually(lambda: catalog.started and app.test_client().get(CLASSES, headers=BEARER).status_code == 200)
    yield context, app.test_client()
    catalog.close()
    context.record.close()


def test_the_classes_students_and_events_of_an_earlier_schema_are_all_there(server):
    context, client = server
    course = opaque_key(PORTAL, "42")
    portal, link = client.get(CLASSES, headers=BEARER).json["classes"]
    assert (portal["id"], portal["totalsOnly"], portal["keepDays"]) == (
        class_code("light", course),
        True,
        90_000,
    )
    assert (link["name"], link["kind"], link["students"]) == ("Spring term", "link", 1)
    launched = context.access.issue("light", opaque_key(PORTAL, "7"), 600, "learner", course)
    for class_, credential in ((link, "the-secret-of-a-student-browser"), (portal, launched)):
        me, headers = f"{CLASSES}/{class_['id']}/me", {"Authorization": f"Bearer {credential}"}
        data, member = (
            client.get(f"{me}/data", headers=headers).json,
            client.get(me, headers=headers).json["member"],
        )
        actions = "selected opened done done undone stuck unstuck stuck"
        assert " ".join(event["action"] for event in data["events"]) == actions
        assert data["events"][0] == {
            "topic": "rays",
            "action": "selected",
            "time": "2026-09-21T14:13:21.000Z",
        }
        assert data["progress"] == (STORED / "82de81b/record.json").read_text().strip()
        assert member["stuck"] == ["lenses"]
        old_and_new = [{"id": id_, "topic": "lenses", "action": "done", "at": 0} for id_ in (8, 9)]
        batch = {"epoch": member["epoch"], "sent": 0, "events": old_and_new}
        assert client.post(f"{me}/events", json=batch, headers=headers).json == {"stored": 1}
    with context.record.reading() as connection:
        assert connection.scalars(select(schema.searches.c.text)).all() == ["rainbow"] * 2
