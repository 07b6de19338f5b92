"""Servers that are killed, a database that fails, and the nginx of the Compose file."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml

from benchmarks.support.postgresql import PASSWORD
from classroom import Classroom, answered
from instructor import BEARER, WITH_KEY, plant_course
from servers import ROOT, Nginx, eventually, free_port

DEPLOY = ROOT / "deploy"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return plant_course(tmp_path_factory.mktemp("maps"))


def records(server):
    return server.get("/api/maps/plants/classes", headers=BEARER).ok


def test_the_usual_file_keeps_what_was_acknowledged_when_the_server_is_killed(serve, course, tmp_path):
    home = WITH_KEY | {"XDG_DATA_HOME": str(tmp_path), "HOME": str(tmp_path)}
    # The flag does not take the course for its database.
    server = serve("--record", course, env=home)
    eventually(lambda: records(server))
    ann = Classroom(server, "plants").join()
    batch = ann.batch(("seeds", "done"))
    answered(ann.ask("POST", "events", json=batch))
    server.process.kill()
    (file,) = tmp_path.rglob("idisc/record.db")
    assert str(file) in server.log and file.stat().st_mode & 0o077 == 0
    ann.server = server = serve(course, "--record", env=home)
    eventually(lambda: records(server))
    assert ann.events() == [("seeds", "done")]
    assert answered(ann.ask("POST", "events", json=batch)) == {"stored": 0}


def test_maps_are_served_while_the_database_is_down_or_hangs_and_recording_resumes(serve, course, postgresql):
    url = postgresql.new_database()
    with postgresql.down():
        server = serve(course, "--record", url, env=WITH_KEY)
        assert server.get("/maps/plants/").ok
        away = server.get("/api/maps/plants/classes", headers=BEARER)
        assert (away.status_code, away.json()["code"], away.headers["Retry-After"]) == (
            503,
            "record-away",
            "1",
        )
    eventually(lambda: records(server))
    ann = Classroom(server, "plants").join()
    batches = [ann.batch(("seeds", "opened")) for _ in range(20)]

    def send(batch):
        return ann.ask("POST", "events", json=batch).status_code

    with ThreadPoolExecutor(len(batches)) as threads, postgresql.hanging():
        sending = [threads.submit(send, batch) for batch in batches]
        for path in ("/maps/plants/", "/api/maps/plants/scene", "/healthz"):
            assert server.get(path).ok
        assert not all(each.done() for each in sending)
        assert {each.result() for each in sending} == {503}
    eventually(lambda: records(server))
    assert {send(batch) for batch in batches} == {200} and len(ann.events()) == 20
    assert "is away" in server.log and "answers again" in server.log
    assert PASSWORD not in server.log and "Traceback" not in server.log


def test_the_compose_files_replicas_share_a_class_behind_its_nginx(serve, course, postgresql, tmp_path):
    services = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
    port, url = free_port(), postgresql.new_database()
    given = {"/maps": course, "--record": f"--record={url.replace(':' + PASSWORD, '')}"}
    given["--public-url"] = f"--public-url=http://127.0.0.1:{port}/"

    def start(name):
        assert services[name]["environment"].keys() == {"IDISC_KEY", "PGPASSWORD"}
        arguments = [given.get(word.partition("=")[0], word) for word in services[name]["command"]]
        return serve(*arguments, env=WITH_KEY | {"PGPASSWORD": PASSWORD})

    settings = (DEPLOY / "nginx.conf").read_text()
    names = re.findall(r"server (\S+):8080;", settings)
    with ThreadPoolExecutor(2) as threads:
        one, other = threads.map(start, names)
    for name, replica in zip(names, (one, other), strict=True):
        settings = settings.replace(f"{name}:8080", f"127.0.0.1:{replica.port}")
        eventually(lambda: records(replica))  # noqa: B023
    proxy = Nginx(tmp_path, settings.replace("listen 80", f"listen 127.0.0.1:{port}"), port)
    try:
        proxy.url = f"http://127.0.0.1:{port}"
        room = Classroom(proxy, "plants")
        assert room.link.startswith(proxy.url)
        ann = room.join()
        assert [ann.send(("seeds", "opened")) for _ in range(2)] == [1, 1]
        large = {"epoch": ann.epoch, "version": 0, "record": "x" * 1_500_000}
        assert ann.ask("PUT", "progress", json=large).ok
        batch = ann.batch(("water", "done"))
        ann.server = one
        assert answered(ann.ask("POST", "events", json=batch)) == {"stored": 1}
        one.process.kill()
        one.process.wait()
        ann.server = proxy
        assert [answered(ann.ask("POST", "events", json=batch))["stored"] for _ in range(4)] == [0] * 4
        assert len(ann.events()) == 3
    finally:
        proxy.stop()
    assert "127.0.0.1" not in (tmp_path / "error.log").read_text()
