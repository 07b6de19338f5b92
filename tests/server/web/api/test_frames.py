import re
from concurrent.futures import ThreadPoolExecutor
from signal import SIGCONT, SIGSTOP

import psutil
import pytest
import requests

import garden
from frames import pixels, prisms, request
from servers import eventually
from sockets import Socket


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    started = serve(garden.plant(tmp_path_factory.mktemp("maps") / "garden"))
    eventually(lambda: "without WebGL" in started.log)
    started.idle_workers = workers(started)
    return started


@pytest.fixture(scope="module")
def view(server):
    return request(revision=server.get("/api/maps/garden/status").json()["revision"])


def ask(server, asked):
    return requests.post(f"{server.url}/api/maps/garden/frame", json=asked, timeout=120)


def workers(server):
    return [
        each for each in psutil.Process(server.process.pid).children() if "idisc.render" in each.cmdline()
    ]


def test_an_idle_server_names_its_gl_and_has_no_workers(server):
    assert re.search("drawn by (software GL|the GPU) through (EGL|OSMesa), .", server.log)
    assert server.idle_workers == []


def test_the_socket_and_http_give_the_same_frame(server, view):
    reply = ask(server, view)
    assert reply.headers["Content-Type"] == "image/jpeg"
    assert reply.headers["Access-Control-Allow-Origin"] == "*"
    assert pixels(reply.content).shape == (200, 320, 3)
    with Socket(server.url) as socket:
        assert socket.trigger("frame", "garden", None, view) == {"result": reply.content}
        assert "cannot draw" in socket.trigger("frame", "garden", None, [view])["error"]


def test_the_segments_take_the_colours_that_are_asked_for(server, view):
    segments = server.get("/api/maps/garden/scene").json()["segments"]

    def green(asked):
        return (
            (pixels(ask(server, asked | {"encoding": "lossless"}).content) == (0, 255, 0)).all(axis=2).mean()
        )

    assert green(view | {"colours": "00ff00" * len(segments)}) > 0.2
    assert green(view) == 0


@pytest.mark.parametrize(
    ("wrong", "status"),
    [
        ({"revision": "older"}, 409),
        ({"root": "nettle"}, 404),
        ({"width": -1}, 400),
        ({"colours": "00ff00"}, 400),
        ({"colours": "green"}, 400),
    ],
)
def test_a_frame_that_cannot_be_drawn_is_explained(server, view, wrong, status):
    reply = ask(server, view | wrong)
    assert (reply.status_code, list(reply.json())) == (status, ["error", "code"])


def test_twenty_viewers_share_two_workers_and_each_gets_its_own_frame(server, view):
    views = [
        view
        | {
            "viewer": str(number),
            "width": 300 + number % 3,
            "turn": number / 4,
            "theme": ("light", "dark")[number % 2],
            "root": (None, "plant", "pest")[number % 3],
            "prisms": prisms((number, number + 1, 0.4, 0.9, 0, 0.1)) if number % 4 else "",
        }
        | ({} if number % 5 else {"revision": None})
        for number in range(20)
    ]
    alone = [ask(server, each).content for each in views]
    assert len(set(alone)) == 20
    with ThreadPoolExecutor(20) as threads:
        assert list(threads.map(lambda each: ask(server, each).content, reversed(views))) == alone[::-1]
    assert len(workers(server)) <= 2


def test_the_api_answers_while_more_frames_wait_than_it_has_threads(server, view):
    ask(server, view)
    stalled = workers(server)
    for worker in stalled:
        worker.send_signal(SIGSTOP)
    with ThreadPoolExecutor(30) as threads:
        try:
            waiting = [threads.submit(ask, server, view | {"viewer": str(number)}) for number in range(30)]
            for _ in range(20):
                assert server.get("/api/maps/garden/search?q=rose").json()["total"] == 2
            assert not all(frame.done() for frame in waiting)
        finally:
            for worker in stalled:
                worker.send_signal(SIGCONT)
    assert {frame.result().status_code for frame in waiting} == {200}


def test_a_dead_worker_is_replaced_and_none_outlives_the_server(server, view):
    before = ask(server, view).content
    for worker in workers(server):
        worker.kill()
    assert ask(server, view).content == before
    assert "worker has died" in server.log
    assert "Traceback" not in server.log

    orphans = workers(server)
    server.process.kill()
    eventually(lambda: all(not each.is_running() or each.status() == "zombie" for each in orphans))
