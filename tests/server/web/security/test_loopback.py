import re

import pytest
import requests


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost:3000"}, 200),
        ({"Origin": "https://127.0.0.2"}, 200),
        ({"Origin": "http://[::1]:3000"}, 200),
        ({"Origin": "https://news.example"}, 403),
        ({"Origin": "http://localhost.news.example"}, 403),
        ({"Origin": "http://[odd"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "news.example:PORT", "X-Forwarded-For": "192.0.2.1"}, 403),
        ({"Host": "disc.example", "Origin": "https://news.example"}, 200),
        ({"X-Forwarded-For": "192.0.2.1", "Origin": "https://news.example"}, 200),
    ],
    ids=str,
)
def test_a_server_on_loopback_is_kept_from_other_sites_unless_a_proxy_publishes_it(
    garden_server, headers, status
):
    headers = {name: value.replace("PORT", str(garden_server.port)) for name, value in headers.items()}
    assert garden_server.get("/api/maps", headers=headers).status_code == status
    assert requests.post(garden_server.url + "/RPC2", headers=headers).status_code == status
    assert (garden_server.get("/ws", headers=headers).status_code == 403) == (status == 403)


def test_the_key_in_a_previews_page_lets_another_site_in(garden_server):
    key = re.search(r'<i-disc src="\./\?key=(\w+)"', garden_server.get("/maps/garden/").text)[1]
    for given, admitted in ((key, True), ("größe", False)):
        assert garden_server.get(f"/api/maps?key={given}", headers={"Origin": "null"}).ok == admitted
        rules = garden_server.get(f"/live.html?key={given}").headers["Content-Security-Policy"]
        assert ("frame-ancestors" not in rules) == admitted
