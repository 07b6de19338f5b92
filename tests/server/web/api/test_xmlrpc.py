import xmlrpc.client

import pytest
import requests

from idisc.web.settings import MAX_MULTICALL_CALLS


@pytest.fixture
def rpc(garden_server):
    with xmlrpc.client.ServerProxy(garden_server.url + "/RPC2") as proxy:
        yield proxy


def test_xml_rpc_answers_as_the_json_api_does(garden_server, rpc):
    topic = garden_server.get("/api/maps/garden/topics/rose").json()
    assert rpc.idisc.maps() == garden_server.get("/api/maps").json()
    assert rpc.idisc.search("garden", "mohre") == garden_server.get("/api/maps/garden/search?q=mohre").json()
    assert rpc.idisc.topic("garden", "rose") == topic
    needed = garden_server.get("/api/maps/garden/topics/rose/prerequisites").json()
    assert rpc.idisc.prerequisites("garden", "rose") == needed
    assert sorted(rpc.idisc.baseNames("garden", "rose")) == ["Rosa", "Rose"]
    assert rpc.idisc.occurrences("garden", "rose") == topic["occurrences"]
    assert len(rpc.idisc.associations("garden", "aphid")) == 2


def test_the_text_is_searched_alike_by_xml_rpc_and_the_route(garden_server, rpc):
    found = garden_server.get("/api/maps/garden/find?q=aphdi&limit=1").json()
    assert found["results"][0]["id"] == "aphid"
    assert rpc.idisc.find("garden", "aphdi", 1) == found


def test_the_endpoint_for_strict_clients_leaves_out_what_is_null(garden_server, rpc):
    calls = [
        {"methodName": "idisc.topic", "params": ["garden", "rose"]},
        {"methodName": "idisc.find", "params": ["garden", "aphid"]},
    ]
    body = xmlrpc.client.dumps((calls,), "system.multicall")
    usual, strict = (requests.post(garden_server.url + path, body).text for path in ("/RPC2", "/RPC2/no-nil"))
    assert ("<nil/>" in usual, "<nil/>" in strict) == (True, False)
    [topic], [found] = xmlrpc.client.loads(strict)[0][0]
    whole = rpc.idisc.topic("garden", "rose")
    assert topic == {key: value for key, value in whole.items() if value is not None} != whole
    assert "href" not in found["results"][0]


def test_a_call_that_turns_out_costly_is_answered_all_the_same(rpc):
    assert rpc.idisc.search("garden", "^rose.{0,40}$")["total"] == 2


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
def test_what_is_no_xml_rpc_call_gets_a_fault(garden_server, body):
    with pytest.raises(xmlrpc.client.Fault, match="not an XML-RPC call"):
        xmlrpc.client.loads(requests.post(garden_server.url + "/RPC2", data=body).content)


def test_xmltools_gives_the_answers_that_were_counted_independently(xmltools_server):
    assert xmltools_server.get("/").url == xmltools_server.url + "/maps/xmltools-tm/"
    with xmlrpc.client.ServerProxy(xmltools_server.url + "/RPC2") as rpc:
        (facts,) = rpc.idisc.maps()["maps"]
        assert (facts["topics"], facts["associations"]) == (602, 919)
        assert rpc.idisc.search("xmltools-tm", "^xerces")["total"] == 3
        assert set(rpc.idisc.baseNames("xmltools-tm", "P_expat")) == {"expat", "XMLTok"}
        assert len(rpc.idisc.occurrences("xmltools-tm", "P_expat")) == 8
        assert len(rpc.idisc.associations("xmltools-tm", "P_expat")) == 20
