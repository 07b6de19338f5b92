"""The routes of one running server, asked over HTTP and XML-RPC as any client would."""

import gzip
import html
import http.client
import re
import shutil
import xmlrpc.client
from urllib.parse import quote, urljoin

import micawber
import pytest
import requests

import garden
from idisc.web.settings import MAX_BODY_BYTES, MAX_MULTICALL_CALLS

PAGE = {"Accept": "text/html"}


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site") / "maps"
    path = garden.plant(folder)
    shutil.copy(path, folder / "Küche & Hof #1.xtm")
    (folder / "garden.xtm.gz").write_bytes(gzip.compress(garden.xtm(title="Packed").encode()))
    (folder / "broken.xtm").write_text(garden.xtm()[:400], encoding="utf-8")
    started = serve(folder)
    yield started
    assert "Traceback" not in started.log


@pytest.fixture
def rpc(server):
    with xmlrpc.client.ServerProxy(server.url + "/RPC2") as proxy:
        yield proxy


def raw_get(server, path):
    """Without the tidying that requests does to a path."""
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    connection.request("GET", path)
    with connection.getresponse() as response:
        return response.status, response.read()


def test_one_bad_file_in_a_folder_does_not_stop_the_others(server):
    maps = server.get("/api/maps").json()["maps"]
    assert [entry["name"] for entry in maps] == ["garden", "garden-xtm-gz", "Küche & Hof #1"]
    assert maps[0] == {"name": "garden", "title": garden.TITLE, "topics": 12, "associations": 3}
    assert "broken.xtm" in server.log


def test_a_bad_file_explains_itself_without_the_servers_folders(server):
    reply = server.get("/api/maps/broken/layout")
    assert reply.status_code == 422
    assert re.match(r"broken\.xtm:\d+: ", reply.json()["error"])


def test_a_second_edition_of_a_map_goes_by_its_own_name(server):
    facts = server.get("/api/maps/garden-xtm-gz/scene").json()["map"]
    assert (facts["name"], facts["title"]) == ("garden-xtm-gz", "Packed")


def test_the_layout_has_children_one_ring_beyond_their_parent(server):
    segments = {
        segment["id"]: segment for segment in server.get("/api/maps/garden/layout").json()["segments"]
    }
    assert segments["rose"]["parent"] == "plant"
    assert segments["rose"]["ring"] == segments["plant"]["ring"] + 1
    opened = server.get("/api/maps/garden/layout?root=pest").json()["segments"]
    assert {segment["id"] for segment in opened} == {"pest", "aphid", "slug"}


def test_search_is_paged(server):
    pages = [server.get(f"/api/maps/garden/search?q=^rose&limit=1&offset={at}").json() for at in (0, 1)]
    assert [page["total"] for page in pages] == [2, 2]
    assert {hit["id"] for page in pages for hit in page["results"]} == {"rose", "rosemary"}


def test_names_and_ids_beyond_ascii_are_found(server):
    assert server.get(f"/api/maps/{quote('Küche & Hof #1')}/topics/möhre").json()["name"] == "Möhre"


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
def test_an_error_is_a_message_with_a_4xx_status(server, path, status):
    reply = server.get(path)
    assert (reply.status_code, list(reply.json())) == (status, ["error", "code"])


def test_a_person_gets_an_error_as_a_page_with_their_text_as_text(server):
    reply = server.get("/maps/<img src=x>/", headers=PAGE)
    assert reply.status_code == 404
    assert "&lt;img src=x&gt;" in reply.text
    assert 'href="../../"' in reply.text


@pytest.mark.parametrize("path", ["/", "/maps/garden/?topic=%22%3E%3Cb%3E&root=%22%3E%3Cb%3E"])
def test_a_maps_title_and_the_query_stay_text_in_pages(server, path):
    text = server.get(path).text
    assert "<b>" not in text
    assert garden.TITLE in html.unescape(text)


def test_a_maps_address_without_its_slash_leads_there_with_the_view(server):
    assert server.get("/maps/garden?topic=rose").url == server.url + "/maps/garden/?topic=rose"


@pytest.mark.parametrize("path", ["/maps", "/maps/"])
def test_a_maps_address_without_the_name_leads_to_the_list(server, path):
    assert server.get(path).url == server.url + "/"


def test_the_scene_is_compressed_and_sent_only_once(server):
    first = server.get("/api/maps/garden/scene")
    assert first.headers["Content-Encoding"] == "gzip"
    again = server.get("/api/maps/garden/scene", headers={"If-None-Match": first.headers["ETag"]})
    assert (again.status_code, again.content) == (304, b"")
    plain = server.get("/api/maps/garden/scene", headers={"Accept-Encoding": "identity"})
    assert "Content-Encoding" not in plain.headers
    assert plain.json() == first.json()


def test_only_the_pages_own_version_of_the_script_is_cached_for_good(server):
    page = server.get("/maps/garden/")
    script = requests.get(urljoin(page.url, re.search(r'src="([^"]*embed\.js[^"]*)"', page.text)[1]))
    assert "immutable" in script.headers["Cache-Control"]
    assert server.get("/embed.js?v=older").headers["Cache-Control"] == "no-cache"


def test_anybody_may_embed_by_default_and_no_cookie_is_set(server):
    page = server.get("/maps/garden/")
    assert "frame-ancestors" not in page.headers["Content-Security-Policy"]
    assert not page.cookies
    assert server.get("/api/maps/garden/scene").headers["Access-Control-Allow-Origin"] == "*"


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
def test_a_server_on_loopback_is_kept_from_other_sites_unless_a_proxy_publishes_it(server, headers, status):
    headers = {name: value.replace("PORT", str(server.port)) for name, value in headers.items()}
    assert server.get("/api/maps", headers=headers).status_code == status
    assert requests.post(server.url + "/RPC2", headers=headers).status_code == status
    assert (server.get("/ws", headers=headers).status_code == 403) == (status == 403)


def test_the_key_in_a_previews_page_lets_another_site_in(server):
    key = re.search(r'<i-disc src="\./\?key=(\w+)"', server.get("/maps/garden/").text)[1]
    for given, admitted in ((key, True), ("größe", False)):
        assert server.get(f"/api/maps?key={given}", headers={"Origin": "null"}).ok == admitted
        rules = server.get(f"/live.html?key={given}").headers["Content-Security-Policy"]
        assert ("frame-ancestors" not in rules) == admitted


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
def test_material_arrives_whole_and_documents_are_sandboxed(server, name, content_type, sandboxed):
    reply = server.get(f"/maps/garden/files/{name}")
    assert reply.content == garden.MATERIAL[name]
    assert (reply.headers["Content-Type"], reply.headers["X-Content-Type-Options"]) == (
        content_type,
        "nosniff",
    )
    assert reply.headers.get("Content-Security-Policy", "").startswith("sandbox") == sandboxed


def test_a_video_is_served_in_ranges(server):
    part = server.get("/maps/garden/files/talk.mp4", headers={"Range": "bytes=1000-700000"})
    assert (part.status_code, part.content) == (206, garden.VIDEO[1000:700001])
    assert server.get("/maps/garden/files/talk.mp4", headers={"Range": "bytes=9999999-"}).status_code == 416
    head = requests.head(server.url + "/maps/garden/files/talk.mp4")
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
def test_only_material_that_the_map_refers_to_in_its_folder_is_served(server, name):
    status, body = raw_get(server, f"/maps/garden/files/{name}")
    assert status == 404
    assert b"secret" not in body


def test_xml_rpc_answers_as_the_json_api_does(server, rpc):
    topic = server.get("/api/maps/garden/topics/rose").json()
    assert rpc.idisc.maps() == server.get("/api/maps").json()
    assert rpc.idisc.search("garden", "mohre") == server.get("/api/maps/garden/search?q=mohre").json()
    assert rpc.idisc.topic("garden", "rose") == topic
    assert sorted(rpc.idisc.baseNames("garden", "rose")) == ["Rosa", "Rose"]
    assert rpc.idisc.occurrences("garden", "rose") == topic["occurrences"]
    assert len(rpc.idisc.associations("garden", "aphid")) == 2


def test_every_xml_rpc_method_describes_itself(rpc):
    names = rpc.system.listMethods()
    assert {"idisc.maps", "idisc.associations", "system.multicall"} <= set(names)
    assert all(rpc.system.methodHelp(name).startswith(name.partition(".")[2]) for name in names)
    assert rpc.system.methodSignature("idisc.topic") == [["struct", "string", "string"]]


def test_a_multicall_keeps_faults_apart_from_results(rpc):
    calls = [{"methodName": "idisc.baseNames", "params": ["garden", name]} for name in ("slug", "nothing")]
    found, missing, malformed = rpc.system.multicall([*calls, "idisc.maps"])
    assert (found, missing["faultCode"], malformed["faultCode"]) == ([["Slug"]], 404, -32602)


@pytest.mark.parametrize(
    ("method", "arguments", "code"),
    [
        ("idisc.topic", ("nowhere", "rose"), 404),
        ("idisc.topic", ("garden", 7), -32602),
        ("idisc.search", ("garden",), -32602),
        ("idisc.search", ("garden", "a", -1), 400),
        ("idisc.nothing", (), -32601),
        ("system.multicall", ([{}] * (MAX_MULTICALL_CALLS + 1),), 413),
    ],
)
def test_an_xml_rpc_error_is_a_fault(rpc, method, arguments, code):
    with pytest.raises(xmlrpc.client.Fault) as raised:
        getattr(rpc, method)(*arguments)
    assert raised.value.faultCode == code


@pytest.mark.parametrize(
    "body",
    [
        "",
        "<a/>",
        '<!DOCTYPE a [<!ENTITY m "idisc.maps">]><methodCall><methodName>&m;</methodName></methodCall>',
    ],
)
def test_what_is_no_xml_rpc_call_gets_a_fault(server, body):
    with pytest.raises(xmlrpc.client.Fault, match="not an XML-RPC call"):
        xmlrpc.client.loads(requests.post(server.url + "/RPC2", data=body).content)


@pytest.mark.parametrize("announced", [True, False])
def test_a_request_past_the_size_limit_is_refused(server, announced):
    body = b"x" * (MAX_BODY_BYTES + 1)
    assert requests.post(server.url + "/RPC2", data=body if announced else iter([body])).status_code == 413


def test_an_independent_oembed_consumer_discovers_the_frame_for_a_view(server):
    address = server.url + "/maps/garden/?topic=rose"
    link = re.search(r'type="application/json\+oembed" href="([^"]+)"', requests.get(address).text)[1]
    providers = micawber.ProviderRegistry()
    providers.register(r"http://127\.0\.0\.1\S+", micawber.Provider(html.unescape(link).partition("?")[0]))
    embed = providers.request(address, maxwidth=500)
    assert (embed["type"], embed["title"], embed["width"]) == ("rich", garden.TITLE, 500)
    assert f'src="{address}&amp;embed=1"' in embed["html"]
    assert "<b>" not in embed["html"]
    assert requests.get(html.unescape(link)).json()["title"] == garden.TITLE


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ({}, 400),
        ({"url": "https://other.example/maps/garden/"}, 404),
        ({"url": "{}/maps/nowhere/"}, 404),
        ({"url": "{}/maps/garden/", "format": "xml"}, 501),
        ({"url": "{}/maps/garden/", "maxwidth": "wide"}, 400),
    ],
)
def test_oembed_refuses_what_it_cannot_describe(server, query, status):
    query = {key: value.format(server.url) for key, value in query.items()}
    assert server.get("/oembed", params=query).status_code == status


def test_xmltools_gives_the_answers_that_were_counted_independently(xmltools_server):
    assert xmltools_server.get("/").url == xmltools_server.url + "/maps/xmltools-tm/"
    with xmlrpc.client.ServerProxy(xmltools_server.url + "/RPC2") as rpc:
        (facts,) = rpc.idisc.maps()["maps"]
        assert (facts["topics"], facts["associations"]) == (602, 919)
        assert rpc.idisc.search("xmltools-tm", "^xerces")["total"] == 3
        assert set(rpc.idisc.baseNames("xmltools-tm", "P_expat")) == {"expat", "XMLTok"}
        assert len(rpc.idisc.occurrences("xmltools-tm", "P_expat")) == 8
        assert len(rpc.idisc.associations("xmltools-tm", "P_expat")) == 20
