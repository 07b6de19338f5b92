"""The class view is live, with the socket and where it is blocked."""

import pytest
from playwright.sync_api import expect

from class_driver import ClassView
from classroom import Classroom
from instructor import WITH_KEY, plant_course
from servers import eventually


@pytest.fixture(scope="module")
def server(serve, sqlite_url, tmp_path_factory):
    return serve(plant_course(tmp_path_factory.mktemp("course")), "--record", sqlite_url, env=WITH_KEY)


@pytest.mark.parametrize("is_blocked", [False, True])
def test_a_new_student_appears_and_only_a_viewer_without_a_socket_polls(server, page, is_blocked):
    asked, subscribed = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("websocket", lambda socket: socket.on("framereceived", subscribed.append))
    if is_blocked:
        page.route_web_socket("**/ws", lambda socket: socket.close())
    room = Classroom(server, "plants")
    room.join().send(("seeds", "opened"))
    view = ClassView(page, server, room.link)
    expect(view.legend).to_contain_text("n = 1")
    if not is_blocked:
        eventually(lambda: page.title() and any(b"\xa7version" in frame for frame in subscribed))
    asked.clear()
    room.join().send(("water", "opened"))
    expect(view.legend).to_contain_text("n = 2", timeout=30_000)
    assert any("/activity" in url for url in asked) == is_blocked
