import pytest


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/api/maps/nowhere/layout", 404),
        ("/api/maps/garden/topics/nothing", 404),
        ("/api/maps/garden/topics/nothing/similar", 404),
        ("/api/maps/garden/topics/nothing/prerequisites", 404),
        ("/api/maps/garden/topics/%00%0a%ff", 404),
        ("/api/maps/garden/layout?root=nothing", 404),
        ("/api/maps/garden/search?q=a&limit=-1", 400),
        ("/api/maps/garden/search?q=a&offset=many", 400),
        ("/api/maps/garden/search?q=" + "a" * 5000, 400),
        ("/api/nothing", 404),
        ("/static/../host.py", 404),
        ("/i-disc-nothing.js", 404),
        ("/RPC2", 405),
        ("/ws", 400),
    ],
    ids=lambda value: str(value)[:50],
)
def test_an_error_is_a_message_with_a_4xx_status(garden_server, path, status):
    reply = garden_server.get(path)
    assert (reply.status_code, list(reply.json())) == (status, ["error", "code"])


def test_a_person_gets_an_error_as_a_page_with_their_text_as_text(garden_server):
    reply = garden_server.get("/maps/<img src=x>/", headers={"Accept": "text/html"})
    assert reply.status_code == 404
    assert "&lt;img src=x&gt;" in reply.text
    assert 'href="../../"' in reply.text


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("/api/maps/nowhere/layout", "no-such-map"),
        ("/api/maps/garden/topics/nothing", "no-such-topic"),
        ("/maps/garden/files/nothing.pdf", "no-such-file"),
        ("/api/maps/garden/search?q=(?=a)", "unsupported-pattern"),
        ("/api/maps/broken/layout", "unreadable-map"),
        ("/api/nothing", "not-found"),
        ("/ws", "bad-request"),
    ],
)
def test_an_errors_code_tells_its_kind(garden_server, path, code):
    assert garden_server.get(path).json()["code"] == code
