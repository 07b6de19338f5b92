import http.client

import pytest
import requests

import garden


def raw_get(garden_server, path):
    """Without the tidying that requests does to a path."""
    connection = http.client.HTTPConnection("127.0.0.1", garden_server.port)
    connection.request("GET", path)
    with connection.getresponse() as response:
        return response.status, response.read()


@pytest.mark.parametrize(
    ("name", "content_type", "sandboxed"),
    [
        ("notes/größe 1.html", "text/html; charset=utf-8", True),
        ("drawing.svg", "image/svg+xml; charset=utf-8", True),
        ("sample.js", "text/plain; charset=utf-8", True),
        ("slides.pdf", "application/pdf", False),
        ("talk.mp4", "video/mp4", False),
    ],
)
def test_material_arrives_whole_and_documents_are_sandboxed(garden_server, name, content_type, sandboxed):
    reply = garden_server.get(f"/maps/garden/files/{name}")
    assert reply.content == garden.MATERIAL[name]
    assert (reply.headers["Content-Type"], reply.headers["X-Content-Type-Options"]) == (
        content_type,
        "nosniff",
    )
    assert reply.headers.get("Content-Security-Policy", "").startswith("sandbox") == sandboxed


def test_a_video_is_served_in_ranges(garden_server):
    part = garden_server.get("/maps/garden/files/talk.mp4", headers={"Range": "bytes=1000-700000"})
    assert (part.status_code, part.content) == (206, garden.VIDEO[1000:700001])
    assert (
        garden_server.get("/maps/garden/files/talk.mp4", headers={"Range": "bytes=9999999-"}).status_code
        == 416
    )
    head = requests.head(garden_server.url + "/maps/garden/files/talk.mp4")
    assert (head.headers["Content-Length"], head.headers["Accept-Ranges"]) == (
        str(len(garden.VIDEO)),
        "bytes",
    )


@pytest.mark.parametrize(
    "name",
    [
        "exam.txt",
        "garden.xtm",
        "../outside.txt",
        "%2e%2e%2foutside.txt",
        "notes/../exam.txt",
        "notes",
        "a%00",
    ],
)
def test_only_material_that_the_map_refers_to_in_its_folder_is_served(garden_server, name):
    status, body = raw_get(garden_server, f"/maps/garden/files/{name}")
    assert status == 404
    assert b"secret" not in body
