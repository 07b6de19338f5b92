"""Two replicas behind a real nginx, with TLS and a path prefix."""

import html
import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urljoin

import pytest
import requests

import garden
from idisc.web.settings import BURST_S

PORTAL = "https://lms.example.edu"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = garden.plant(tmp_path_factory.mktemp("site") / "maps")
    garden.plant(path.parent, "two beds")
    return path.parent


@pytest.fixture(scope="module")
def replicas(serve, folder):
    embedders = "--embed-origin", PORTAL + "/", "--embed-origin", "https://*.example.org"
    return [serve(folder, "--no-cache", *embedders, env={"PYTHONHASHSEED": seed}) for seed in "12"]


@pytest.fixture(scope="module")
def proxy(nginx, replicas):
    return nginx(*replicas)


def test_every_link_of_every_page_works_under_the_prefix(proxy):
    pages = ("", "/", "/maps/garden?topic=rose", "/maps/two beds/", "/live.html", "/maps/no/such/page")
    links = set()
    for path in pages:
        page = proxy.get(path, headers={"Accept": "text/html"})
        assert page.url.startswith(proxy.url + "/")
        found = re.findall(r'(?:href|src|home|data-client)="([^"]+)"', page.text)
        links |= {urljoin(page.url, html.unescape(link)) for link in found}
    assert len(links) > 12
    for link in links:
        assert link.startswith(proxy.url + "/")
        assert requests.get(link, verify=proxy.certificate).ok, link


def test_oembed_gives_the_public_address(proxy):
    embed = proxy.get("/oembed", params={"url": proxy.url + "/maps/garden/"}).json()
    assert f'src="{proxy.url}/maps/garden/?embed=1"' in embed["html"]


def test_only_the_operators_origins_may_frame_it(proxy):
    policy = proxy.get("/maps/garden/").headers["Content-Security-Policy"]
    assert policy.endswith(f"frame-ancestors 'self' {PORTAL} https://*.example.org")


@pytest.mark.parametrize(
    ("origin", "allowed"),
    [
        (PORTAL, True),
        ("https://a.example.org", True),
        ("null", True),
        (PORTAL + ".example.com", False),
        ("http://lms.example.edu", False),
        ("https://badexample.org", False),
    ],
)
def test_only_the_operators_origins_may_read_it_from_a_script(proxy, origin, allowed):
    headers = proxy.get("/api/maps/garden/scene", headers={"Origin": origin}).headers
    assert headers.get("Access-Control-Allow-Origin") == (origin if allowed else None)
    assert "Origin" in headers["Vary"]


def test_replicas_agree_on_the_scene_and_its_tag(replicas):
    first, second = (replica.get("/api/maps/garden/scene") for replica in replicas)
    assert (first.headers["ETag"], first.content) == (second.headers["ETag"], second.content)


def test_no_request_fails_when_a_replica_is_killed_in_mid_use(proxy, replicas):
    def visit(visitor):
        with requests.Session() as session:
            for step in range(30):
                if (visitor, step) == (0, 10):
                    replicas[0].process.kill()
                reply = session.get(proxy.url + "/api/maps/garden/topics/rose", verify=proxy.certificate)
                yield reply.status_code

    with ThreadPoolExecutor(4) as threads:
        statuses = [status for some in threads.map(lambda n: list(visit(n)), range(4)) for status in some]
    assert statuses == [200] * 120
    assert replicas[0].process.wait(10)


def test_behind_a_proxy_each_visitors_address_has_its_own_rate(serve, folder):
    server = serve(folder, "--rate-limit", 1)

    def ask(forwarded):
        return server.get("/api/maps", headers={"X-Forwarded-For": forwarded})

    # What a visitor writes before the proxy's own entry does not count.
    replies = [ask(f"claimed-{number}, visitor-a") for number in range(8 * BURST_S)]
    assert all(reply.ok for reply in replies[:BURST_S])
    refused = next(reply for reply in replies if not reply.ok)
    assert (refused.status_code, refused.headers["Retry-After"], list(refused.json())) == (
        429,
        "1",
        ["error", "code"],
    )
    assert ask("visitor-b").ok
