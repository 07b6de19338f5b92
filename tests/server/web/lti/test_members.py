"""Who a launch is from: roles, courses and visitors, as the portals send them."""

import re
import time
from datetime import datetime, timedelta

import pytest
from itsdangerous import URLSafeSerializer

import garden
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.web.lti.roles import may_pick, role_in_course
from idisc.web.lti.settings_file import read_registry
from idisc.web.security.access import opaque_key
from idisc.web.security.passes import instructor
from idisc.web.server import assemble
from idisc.web.settings import Settings
from open_edx import OpenEdx
from portal import CLAIM, ROLE, Portal
from servers import free_port
from visitor import Visitor, attribute, fields

LIS = "http://purl.imsglobal.org/vocab/lis/v2/"
USER, ADMINISTRATOR = LIS + "system/person#User", LIS + "institution/person#Administrator"
ASSISTANT = LIS + "membership/Instructor#TeachingAssistant"
EDX_COURSE = "course-v1:Garden+G101+2026"


@pytest.fixture(scope="module")
def portal():
    with Portal(f"http://127.0.0.1:{free_port()}") as started:
        yield started


@pytest.fixture(scope="module")
def edx(portal):
    with OpenEdx(portal.tool_url) as started:
        yield started


@pytest.fixture(scope="module")
def settings(portal, edx, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    for name in ("garden", "members", "exam", "quiz"):
        garden.plant(folder / "maps", name)
    more = f"""
        [[platform]]
        issuer = "{edx.url}"
        client_id = "{edx.client_id}"
        deployment_ids = [1]
        login_url = "{edx.url}/auth"
        key_set_url = "{edx.url}/keys"
        [[course]]
        issuer = "{portal.url}"
        id = 42
        maps = ["exam"]
        [[course]]
        issuer = "{edx.url}"
        id = "{EDX_COURSE}"
        maps = ["quiz"]
    """
    return portal.write_settings(folder / "lti.toml", ["members"], ["*"], more)


@pytest.fixture(scope="module", autouse=True)
def server(serve, settings, portal):
    started = serve(settings.parent / "maps", "--lti", settings, "--port", portal.tool_url.rpartition(":")[2])
    yield started
    assert "Traceback" not in started.log


@pytest.fixture(scope="module")
def instructors_course(settings):
    """What a route would learn from a request with this token."""
    _, app = assemble(Settings(lti=settings), Catalog([settings.parent / "maps"], loading.Options()))

    def ask(name, token, method="GET", header="Authorization"):
        value = f"Bearer {token}" if header == "Authorization" else f"idisc-pass={token}"
        with app.test_request_context(method=method, headers={header: value}):
            held = instructor(name)
            return held and held.course

    return ask


def course(id_):
    return {CLAIM + "context": {"id": id_}}


def offered(picker):
    return re.findall(r'<option value="([^"]+)"', picker.text)


@pytest.mark.parametrize(
    ("roles", "role", "picks"),
    [
        ([ROLE + "Instructor", USER], "instructor", True),
        (["Instructor"], "instructor", True),
        ([ROLE + "ContentDeveloper"], "instructor", True),
        ([ASSISTANT], "instructor", True),
        ([ASSISTANT, ROLE + "Instructor", ROLE + "Learner"], "instructor", True),
        ([ADMINISTRATOR, LIS + "institution/person#Student", USER], "instructor", True),
        ([LIS + "system/person#Administrator"], "instructor", True),
        ([ADMINISTRATOR, ROLE + "Learner"], "learner", False),
        ([LIS + "institution/person#Instructor", ROLE + "Learner"], "learner", False),
        ([ROLE + "Mentor"], "learner", False),
        ([LIS + "institution/person#Instructor", USER], "guest", True),
        ([LIS + "institution/person#Student", USER], "guest", False),
        (["https://other.example/roles#Instructor"], "guest", False),
        ([], "guest", False),
    ],
)
def test_a_courses_own_roles_come_before_the_institutions(roles, role, picks):
    assert (role_in_course(roles), may_pick(roles)) == (role, picks)


def test_a_canvas_account_administrator_picks(portal):
    picker = Visitor().launch(portal, {CLAIM + "roles": [ADMINISTRATOR, USER]}, pick=1)
    assert offered(picker) == ["garden", "members"]


@pytest.mark.parametrize("ahead_s", [-50, 3, 50])
def test_a_portals_clock_may_be_a_little_off(portal, ahead_s):
    now_s = int(time.time()) + ahead_s
    assert Visitor().launch(portal, {"iat": now_s, "nbf": now_s, "exp": now_s + 5}, target="maps/members/").ok


def test_a_launch_may_have_several_audiences(portal):
    claims = {"aud": ["another-tool", portal.client_id], "azp": portal.client_id}
    assert Visitor().launch(portal, claims, target="maps/members/").ok


def test_a_visitor_to_a_public_course_sees_open_maps_only_and_is_no_learner(portal):
    claims = {"sub": None, CLAIM + "roles": [LIS + "system/person#None"]} | course("42")
    page = Visitor().launch(portal, claims, target="maps/garden/")
    assert page.ok and not attribute(page, "learner")
    for name in ("members", "exam"):
        visitor = Visitor()
        assert "Sign in" in visitor.launch(portal, claims, target=f"maps/{name}/").json()["error"]
        assert "idisc-pass" not in visitor.cookies
    assert Visitor().launch(portal, {"sub": None}, pick=1, role="Instructor").status_code == 403


@pytest.mark.parametrize(
    ("claims", "query"),
    [
        ({CLAIM + "launch_presentation": {"locale": "zh_cn"}}, "?locale=zh-cn"),
        ({"locale": "de"}, "?locale=de"),
        ({"locale": "de&token=1"}, ""),
    ],
)
def test_the_portals_language_goes_to_the_viewer(portal, claims, query):
    assert Visitor().launch(portal, claims, target="maps/garden/").url.endswith("/maps/garden/" + query)


def test_a_courses_map_opens_for_its_members_alone(server, portal):
    token = attribute(Visitor().launch(portal, course("42"), target="maps/exam/"), "token")
    assert server.get("/api/maps/exam/layout", params={"token": token}).ok
    assert server.get("/api/maps/exam/layout").status_code == 403
    for claims, remedy in [
        (course("43"), "and the id “43”"),
        ({}, "another course"),
        (course("42") | {CLAIM + "roles": [USER]}, "does not list you"),
    ]:
        refusal = Visitor().launch(portal, claims, target="maps/exam/", role="Instructor")
        assert refusal.status_code == 403 and remedy in refusal.json()["error"]
    # The same id at another portal is another course.
    assert Visitor().launch(portal, course(EDX_COURSE), target="maps/quiz/").status_code == 403


def test_an_instructor_cannot_pick_another_courses_map(server, portal):
    own, other = (Visitor().launch(portal, course(id_), pick=1, role="Instructor") for id_ in ("42", "43"))
    assert (offered(own), offered(other)) == (["exam", "garden", "members"], ["garden", "members"])
    assert server.get("/api/maps/exam/layout", params={"token": attribute(own, "data-token")}).ok
    link = server.url + "/lti/link"
    assert Visitor().go(link, fields(own) | {"map": "exam"}).ok
    assert Visitor().go(link, fields(other) | {"map": "exam"}).status_code == 403


def test_a_pass_tells_an_instructor_and_their_course_but_not_in_addresses(portal, instructors_course):
    teacher, student = Visitor(), Visitor()
    page = teacher.launch(portal, course("42"), target="maps/exam/", role="Instructor")
    student.launch(portal, course("42"), target="maps/exam/")
    token, key = teacher.cookies["idisc-pass"], opaque_key(portal.url, "42")
    assert (
        instructors_course("exam", token, "POST") == instructors_course("exam", token, header="Cookie") == key
    )
    assert instructors_course("exam", student.cookies["idisc-pass"]) is None
    assert instructors_course("garden", token) is None
    assert token not in page.text and instructors_course("exam", attribute(page, "token")) is None


def test_another_sites_form_does_not_act_as_an_instructor(portal, instructors_course):
    teacher = Visitor()
    teacher.launch(portal, course("42"), target="maps/garden/", role="Instructor")
    assert instructors_course("garden", teacher.cookies["idisc-pass"], "POST", "Cookie") is None


def test_a_pass_of_the_first_release_still_opens_its_map(server, settings, instructors_course):
    signer = URLSafeSerializer(read_registry(settings).secret, salt="pass")
    members, exam = (signer.dumps([1, name, "someone", time.time() + 600]) for name in ("members", "exam"))
    assert attribute(server.get("/maps/members/", cookies={"idisc-pass": members}), "learner") == "someone"
    assert server.get("/api/maps/members/layout", params={"token": members}).ok
    assert instructors_course("members", members) is None
    assert server.get("/api/maps/exam/layout", params={"token": exam}).status_code == 403


def test_a_learners_key_is_the_one_that_the_first_release_stored_records_under():
    assert opaque_key("https://moodle.example.edu", "7") == "21f2deec04d2ae08132c1e9cca5320cd"


def test_open_edx_takes_a_link_though_its_clock_is_behind_and_launches_it(server, edx, monkeypatch):
    staff = Visitor()
    picker = staff.launch(edx, pick=1, role="staff")
    answer = fields(staff.go(server.url + "/lti/link", fields(picker) | {"map": "quiz", "topic": "möhre"}))

    class Behind(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) - timedelta(seconds=30)

    with monkeypatch.context() as patch:
        patch.setattr("jwt.api_jwt.datetime", Behind)
        assert staff.go(edx.url + "/linked", answer).ok
    page = Visitor().launch(edx, linked=1, role="student")
    assert (page.status_code, page.url) == (200, server.url + "/maps/quiz/?topic=m%C3%B6hre")


@pytest.mark.parametrize(
    ("role", "teaches"),
    [("instructor", True), ("global_staff", True), ("student", False), ("Community TA", False)],
)
def test_open_edxs_staff_are_instructors_and_its_forum_helpers_are_not(
    edx, instructors_course, role, teaches
):
    visitor = Visitor()
    assert visitor.launch(edx, {CLAIM + "custom": {"map": "quiz"}}, role=role).ok
    assert bool(instructors_course("quiz", visitor.cookies["idisc-pass"])) == teaches
