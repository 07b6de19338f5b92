"""Edits to served files, and what trame's socket tells and allows."""

import struct
from contextlib import ExitStack

import pytest

import garden
from servers import eventually
from sockets import Socket


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return garden.plant(tmp_path_factory.mktemp("site") / "maps").parent


@pytest.fixture(scope="module")
def server(serve, folder):
    started = serve(folder)
    yield started
    assert "Traceback" not in started.log


def status(server, name="garden"):
    return server.get(f"/api/maps/{name}/status").json()


def has(server, topic_id, name="garden"):
    return server.get(f"/api/maps/{name}/topics/{topic_id}").ok


def test_saving_a_map_is_announced_on_the_socket(server, folder):
    with Socket(server.url) as socket:
        before = socket.trigger("status", "garden", None)["result"]
        (folder / "garden.xtm").write_text(
            garden.xtm(garden.topic("leek", "Leek", "plant")), encoding="utf-8"
        )
        assert "changes" in socket.receive()["result"]
        assert socket.trigger("status", "garden", None)["result"]["revision"] != before["revision"]
    assert "leek" in {segment["id"] for segment in server.get("/api/maps/garden/scene").json()["segments"]}


def test_a_crowd_hears_of_a_save_in_turns_and_nobody_is_forgotten(server, folder):
    with ExitStack() as stack:
        sockets = [stack.enter_context(Socket(server.url)) for _ in range(45)]
        (folder / "garden.xtm").write_text(garden.xtm(garden.topic("dill", "Dill")), encoding="utf-8")
        assert all("changes" in socket.receive()["result"] for socket in sockets)


def test_a_broken_save_keeps_the_last_good_revision_until_it_is_mended(server, folder):
    good = status(server)
    (folder / "garden.xtm").write_text(garden.xtm("<topic <"), encoding="utf-8")
    error = eventually(lambda: status(server)["error"])
    assert (error["file"], status(server)["revision"]) == ("garden.xtm", good["revision"])
    assert error["line"] > 1
    assert has(server, "rose")

    # As editors save: another file takes the name.
    (folder / ".new").write_text(garden.xtm(garden.topic("kale", "Kale", "plant")), encoding="utf-8")
    (folder / ".new").replace(folder / "garden.xtm")
    eventually(lambda: has(server, "kale"))
    assert status(server)["error"] is None


def test_a_map_comes_with_its_file_follows_what_it_merges_and_goes_with_its_file(server, folder):
    def write_part(topic_id):
        root = '<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.1">'
        (folder / "part.inc").write_text(f"{root}{garden.topic(topic_id, topic_id)}</topicMap>")

    write_part("pear")
    (folder / "orchard.xtm").write_text(garden.xtm('<mergeMap href="part.inc"/>'), encoding="utf-8")
    eventually(lambda: has(server, "pear", "orchard"))
    write_part("quince")
    eventually(lambda: has(server, "quince", "orchard"))
    (folder / "orchard.xtm").unlink()
    eventually(lambda: not has(server, "rose", "orchard"))


def test_a_course_comes_with_its_first_note_however_deep_that_lies(server, folder):
    week = folder / "botany" / "week 1"
    week.mkdir(parents=True)
    garden.plant(folder, "meadow")
    eventually(lambda: has(server, "rose", "meadow"))  # So the empty folders have been seen.
    (week / "roots.md").write_text("# Roots\n\n## Hairs\n", encoding="utf-8")
    eventually(lambda: server.get("/api/maps/botany/layout").ok)


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("trame.state.update", ([{"key": "trame__template_main", "value": "<h1>Mine</h1>"}],)),
        ("trame.force.push", ("changes",)),
        ("application.exit", ()),
        ("application.exit.later", (0,)),
    ],
)
def test_no_client_can_write_the_shared_state_or_stop_the_server(server, method, arguments):
    with Socket(server.url) as writer, Socket(server.url) as reader:
        assert writer.rpc(method, *arguments)["error"]["code"] == -32601
        assert reader.rpc("trame.state.get")["result"]["state"]["trame__template_main"] == "<div />"


def test_a_client_cannot_call_the_servers_own_hooks(server):
    with Socket(server.url) as socket:
        assert socket.rpc("trame.lifecycle.update", "server_ready")["result"] is None
    assert server.log.count("i-Disc is at") == 1


def test_the_shared_state_names_no_map(server):
    with Socket(server.url) as socket:
        assert "garden" not in str(socket.rpc("trame.state.get"))


@pytest.mark.parametrize(
    "call",
    [
        ("status", ["nowhere", None], {}),
        ("status", [], {}),
        ("status", [[], {}, 3], {}),
        ("status", 1, 2),
        (),
        ([],),
    ],
    ids=repr,
)
def test_a_wrong_call_gets_a_message_and_no_traceback(server, call):
    with Socket(server.url) as socket:
        reply = socket.rpc("trame.trigger", *call)
    assert isinstance(reply["result"]["error"], str)


@pytest.mark.parametrize(
    "chunk", [b"", struct.pack("<III", 1, 0, 2**31) + b"x", struct.pack("<III", 1, 0, 1) + b"\xc1"]
)
def test_a_message_that_is_too_large_or_no_call_ends_only_its_own_connection(server, chunk):
    with Socket(server.url) as sender, Socket(server.url) as other:
        sender.send(chunk)
        while sender.receive():
            pass
        assert other.trigger("status", "garden", None)["result"]["revision"]
