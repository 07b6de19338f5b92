"""Dynamic Registration and Platform Storage, against imitations of Moodle and Canvas on loopback."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from click.testing import CliRunner

import garden
from idisc.cli import main
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.web.server import assemble
from idisc.web.settings import Settings
from imitated_portals import TOOL, Canvas, Moodle
from portal import CLAIM
from servers import free_port
from visitor import Visitor, attribute, fields


def invite(settings, *options):
    result = CliRunner().invoke(main, ["lti", str(settings), *options])
    return re.search(r"\S+/lti/register/\w+", result.stdout)[0]


def another_process(settings):
    """A replica, or the server after a restart."""
    return assemble(Settings(lti=settings), Catalog([settings.parent / "maps"], loading.Options()))[
        1
    ].test_client()


def stored(settings):
    return {path: path.read_bytes() for path in settings.parent.glob("lti*/*")} | {"": settings.read_bytes()}


def new_settings(folder, public_url):
    garden.plant(folder / "maps")
    invite(folder / "lti.toml", "--public-url", public_url)
    return folder / "lti.toml"


@pytest.fixture(scope="module")
def port():
    return free_port()


@pytest.fixture(scope="module")
def settings(tmp_path_factory, port):
    return new_settings(tmp_path_factory.mktemp("site"), f"http://127.0.0.1:{port}/")


@pytest.fixture(scope="module")
def server(serve, settings, port):
    started = serve(settings.parent / "maps", "--lti", settings, "--port", port)
    yield started
    assert "Traceback" not in started.log


@pytest.fixture
def moodle(server):
    with Moodle(server.url) as started:
        yield started


@pytest.fixture
def canvas(server):
    with Canvas(server.url) as started:
        yield started


def register(portal, settings):
    return requests.get(portal.registration_address(invite(settings)))


def logs_in(client, portal):
    query = {"iss": portal.url, "login_hint": "7"}
    return client.get("/lti/login", query_string=query).status_code == 303


def test_a_registration_works_at_once_on_every_replica_and_after_a_restart(settings, moodle):
    replica = another_process(settings)
    assert not logs_in(replica, moodle)
    assert register(moodle, settings).ok
    assert Visitor().launch(moodle).ok
    assert logs_in(replica, moodle) and logs_in(another_process(settings), moodle)
    assert Visitor().launch(moodle, {CLAIM + "deployment_id": "4"}).status_code == 401
    (asked,) = moodle.registered
    assert (asked["scope"], asked[TOOL]["claims"]) == ("", ["iss", "sub"])
    assert moodle.url in CliRunner().invoke(main, ["lti", str(settings)]).stderr


def test_canvas_is_told_where_to_place_the_tool_and_may_deploy_it_later(settings, canvas):
    assert register(canvas, settings).ok
    assert canvas.registered[0][TOOL]["messages"][0]["placements"] == ["link_selection", "editor_button"]
    assert Visitor().launch(canvas, {CLAIM + "deployment_id": "12:abc"}).ok


def test_an_address_is_good_once_however_many_replicas_race_for_it(settings, moodle):
    invitation = invite(settings)
    assert "has not been used yet" in requests.get(invitation).text
    address = moodle.registration_address(invitation)
    assert requests.head(address).ok and invite(settings) == invitation
    replicas = [another_process(settings) for _ in range(3)]
    with ThreadPoolExecutor(3) as threads:
        statuses = sorted(threads.map(lambda replica: replica.get(address).status_code, replicas))
    assert (statuses, len(moodle.registered)) == ([200, 403, 403], 1)
    for path in settings.parent.glob("lti-registrations/*.toml"):
        path.unlink()
    assert another_process(settings).get(address).status_code == 403
    assert invite(settings) != invitation


def test_nothing_is_fetched_for_an_address_that_is_forged_or_has_expired(settings, moodle):
    invitation = invite(settings)
    for wrong in (invitation[:-1], invitation[:-32] + "0" * 32, invitation[:-1] + "ü"):
        assert requests.get(moodle.registration_address(wrong)).status_code == 403
    (path,) = settings.parent.glob("lti-registrations/*.invitation")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"expires": 1}))
    assert "expired" in requests.get(moodle.registration_address(invitation)).json()["error"]
    assert moodle.asked == []
    path.unlink()


@pytest.mark.parametrize(
    ("changes", "grant", "reason"),
    [
        ({"issuer": "{other}"}, None, "not under that address"),
        ({"issuer": "{own}/another-moodle"}, None, "not under that address"),
        ({"issuer": None}, None, "no valid issuer"),
        ({"authorization_endpoint": "javascript:alert(1)"}, None, "not a plain web address"),
        ({"jwks_uri": "{own}/configuration"}, None, "holds no public key"),
        ({"jwks_uri": "{own}/moved"}, None, "status 302"),
        ({"jwks_uri": "{own}/more"}, None, "JSON object"),
        ({"registration_endpoint": "{own}/nowhere"}, None, "status 404"),
        ({}, ({"error": "no"}, 400), "status 400"),
        ({}, {"client_id": ["a"]}, "no valid client_id"),
        ({}, {"client_id": 'a"\nmaps = []'}, "no valid client_id"),
        ({}, {"client_id": "a" * 1_100_000}, "too long"),
    ],
    ids=range(12),
)
def test_an_invalid_registration_changes_nothing(settings, moodle, changes, grant, reason):
    places = {"own": moodle.url, "other": moodle.listen()}
    moodle.changes = {key: value and value.format(**places) for key, value in changes.items()}
    moodle.grant = grant
    address, before = moodle.registration_address(invite(settings)), stored(settings)
    assert reason in requests.get(address).json()["error"]
    assert stored(settings) == before
    assert len(moodle.registered) == bool(grant)
    moodle.changes, moodle.grant = {}, None
    assert requests.get(address).ok


def test_a_public_server_fetches_nothing_from_its_own_machine_unless_told(tmp_path, moodle):
    settings = new_settings(tmp_path, "https://disc.example.edu/")
    plain = moodle.registration_address("/lti/register/" + invite(settings).rpartition("/")[2])
    secure = plain.replace("http%3A", "https%3A")
    assert "not an https address" in another_process(settings).get(plain).json["error"]
    assert "private_networks" in another_process(settings).get(secure).json["error"]
    assert moodle.asked == []
    settings.write_text('private_networks = ["127.0.0.0/8", "::1"]\n' + settings.read_text())
    # The imitation speaks no TLS, but now it is tried.
    assert "/configuration" in another_process(settings).get(secure).json["error"]


def test_a_saved_registration_can_be_edited_and_a_damaged_one_harms_no_other(
    server, settings, moodle, canvas
):
    assert register(moodle, settings).ok and register(canvas, settings).ok
    (path,) = (each for each in settings.parent.glob("lti*/*.toml") if moodle.client_id in each.read_text())
    saved = path.read_text()
    path.write_text(saved.replace('maps = ["*"]', 'maps = ["pond"]'))
    assert Visitor().launch(moodle, target="maps/garden/").status_code == 403
    assert register(moodle, settings).ok and 'maps = ["pond"]' in path.read_text()
    path.write_text(saved.replace("format = 1", "format = 2"))
    assert Visitor().go(moodle.address("start")).status_code == 401
    assert Visitor().launch(canvas).ok
    assert f"{path.name}: This i-Disc reads settings with format = 1" in server.log


def test_a_proof_from_the_portals_storage_counts_only_for_its_launch_and_from_our_page(
    server, settings, canvas
):
    assert register(canvas, settings).ok
    visitor, launch = Visitor(keeps_cookies=False), server.url + "/lti/launch"
    kept, another = (json.loads(attribute(visitor.go(canvas.address("start")), "data-storage")) for _ in "12")
    form = fields(visitor.go(kept["next"]))
    asking = json.loads(attribute(visitor.go(launch, form), "data-storage"))
    assert asking == {"origin": canvas.sign_in_url, "frame": "post_message_forwarding", "key": kept["key"]}
    for proof, origin in (("", server.url), (another["value"], server.url), (kept["value"], canvas.url)):
        assert "did not keep" in visitor.go(launch, form | {"proof": proof}, Origin=origin).json()["error"]
    onward = visitor.go(launch, form | {"proof": kept["value"]}, Origin=server.url)
    page = visitor.go(attribute(onward, "action"), fields(onward))
    assert attribute(page, "learner") and "token" not in page.url
