"""The exports as a student meets them: from file:// without a network, and on a static host."""

import random
import re
from base64 import b64decode
from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfWriter

from exports import StaticHost, call, selected
from idisc.export import offline
from idisc.maps.loading import load

DOT = b64decode("R0lGODlhAQABAAAAACwAAAAAAQABAAACAkQBADs=")
RUN = "localStorage.setItem('ran', 'yes')"
FIRST = f"""<!doctype html><meta charset="iso-8859-1"><title>First</title>
<link rel="stylesheet" href="../look.css">
<script>{RUN}</script><body onload="{RUN}"><h1>Größe</h1><img id="dot" src="../dot.gif" onload="{RUN}">
<img name="createElement" src="../drawing.svg"><iframe srcdoc="<script>{RUN}</script>"></iframe>
<a href="javascript:{RUN}">script</a>
<svg width="60" height="20"><a xlink:href="javascript:{RUN}"><text y="15">drawn</text></a></svg>
<p style="height: 200vh"></p><a href="sec ond.html#far">onwards</a>"""
SECOND = '<title>Second</title><p style="height: 300vh"></p><h2 id="far">Far</h2><a href="gone.html">gone</a>'
MAP = """@"utf-8"
[requires @"urn:idisc:psi:requires"] [after @"urn:idisc:psi:dependent"] [before @"urn:idisc:psi:prerequisite"]
[structure = "Structure"] [list : structure = "Linked list"] [heap : structure = "Binary heap"]
[tree : structure = "Binary tree"] [opera : work = "La Bohème"] [cpp : work = "C++ primer"]
requires(heap : after, tree : before)
{heap, notes, "pages/first.html"} {heap, slides, "slides.pdf#page=2"} {heap, code, "heap.py"}
{list, more, "pages/sec%20ond.html"} {list, more, "dot.gif"} {list, more, "look.css"}
{list, more, "drawing.svg"}
"""


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    pdf, slides = PdfWriter(), BytesIO()
    for _ in range(3):
        pdf.add_blank_page(400, 300)
    pdf.write(slides)
    files = {
        "course.ltm": MAP.encode(),
        "pages/first.html": FIRST.encode("latin-1"),
        "pages/sec ond.html": SECOND.encode(),
        "look.css": b"h1 { color: rgb(1, 2, 3); background: url(dot.gif) }",
        "dot.gif": DOT,
        "drawing.svg": f'<svg xmlns="http://www.w3.org/2000/svg" onload="{RUN}"/>'.encode(),
        "slides.pdf": slides.getvalue(),
        "heap.py": "print('größe <b>')".encode(),
    }
    (source / "pages").mkdir()
    for name, content in files.items():
        (source / name).write_bytes(content)
    with StaticHost(tmp_path_factory.mktemp("host")) as host:
        host.queries = load(source / "course.ltm")
        offline.write(host.queries, host.folder / "one file.html", "?topic=heap")
        offline.write(host.queries, host.folder / "site", "?topic=heap")
        yield host


@pytest.fixture
def visit(host, new_page):
    def open_export(path, *, hosted=False, **options):
        page = new_page(offline=not hosted, **options)
        page.goto(f"{host.url if hosted else host.folder.as_uri()}/{path}")
        page.wait_for_selector("i-disc[ready]")
        return page

    return open_export


def follow(page, name):
    with page.context.expect_page() as opened:
        page.get_by_role("link", name=name).click(modifiers=["ControlOrMeta"])
    return opened.value


@pytest.mark.parametrize("path", ["one file.html", "site/index.html"])
def test_a_student_searches_opens_a_branch_and_keeps_progress_without_a_network(visit, path):
    page = visit(path)
    assert selected(page) == ["heap"]
    call(page, "select", "tree")
    page.get_by_role("button", name="Mark as done").click()

    page.get_by_role("combobox", name="Search").fill("^binary (h|x)|boheme")
    expect(page.get_by_text("2 topics found")).to_be_visible()
    page.get_by_role("combobox", name="Search").fill("C++")
    expect(page.get_by_text("1 topic found")).to_be_visible()
    page.get_by_role("combobox", name="Search").fill("")
    page.get_by_role("combobox", name="Search").blur()

    call(page, "select", "structure")
    page.get_by_role("button", name="Open branch").click()
    expect(page).to_have_url(re.compile("root=structure"))
    call(page, "select", None)
    page.reload()
    expect(page.get_by_text(re.compile(r"^1 of \d+ topics done"))).to_be_visible()
    assert page.evaluate("document.querySelector('i-disc').locate('opera')") is None


@pytest.mark.parametrize(("path", "hosted"), [("one file.html", False), ("site/", True)])
def test_pages_keep_their_links_pictures_and_styles_and_run_no_script(visit, path, hosted):
    page = visit(path, hosted=hosted)
    tab = follow(page, "notes")
    expect(tab.get_by_role("heading", name="Größe")).to_have_css("color", "rgb(1, 2, 3)")
    expect(tab.locator("#dot")).to_have_js_property("naturalWidth", 1)
    tab.get_by_text("script", exact=True).click()
    tab.get_by_text("drawn").click()
    tab.get_by_role("link", name="onwards").click()
    expect(tab.get_by_role("heading", name="Far")).to_be_in_viewport()
    tab.go_back()
    expect(tab.get_by_role("link", name="onwards")).to_be_in_viewport()
    assert tab.evaluate("localStorage.getItem('ran')") is None

    expect(follow(page, "code").locator("pre")).to_have_text("print('größe <b>')")


def test_one_file_shows_a_pdf_at_its_page_and_saves_it(visit):
    tab = follow(visit("one file.html"), "slides")
    expect(tab.locator("iframe")).to_have_attribute("src", re.compile(r"^blob:.*#page=2$"))
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Save").click()
    assert download.value.suggested_filename == "slides.pdf"
    assert download.value.path().read_bytes().startswith(b"%PDF")

    tab.goto(tab.url.replace("slides.pdf", "gone.pdf"))
    expect(tab.get_by_role("alert")).to_have_text("This file is not part of the export.")


def test_a_site_loads_parts_as_they_are_needed_and_tries_a_lost_one_again(visit, host):
    offline.write(host.queries, host.folder / "plain")
    host.asked.clear()
    page = visit("plain/?from=portal", hosted=True)
    assert not [path for path in host.asked if re.search("searched|text|bags|matcher|scenes|files", path)]
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_label("Link", exact=True)).to_have_value(f"{host.url}/plain/")
    page.keyboard.press("Escape")

    page.route("**/searched.js", lambda route: route.abort(), times=1)
    call(page, "search", "heap")
    expect(page.get_by_text("could not be loaded")).to_be_visible()
    call(page, "search", "binary")
    expect(page.get_by_text("2 topics found")).to_be_visible()


def test_a_sandboxed_frame_with_a_portals_parameters_starts_with_the_exported_view(page, host):
    frame = (
        '<iframe sandbox="allow-scripts" src="one file.html?forcedownload=0" width=900 height=600></iframe>'
    )
    (host.folder / "framing.html").write_text(frame)
    page.goto(f"{host.url}/framing.html")
    inside = page.frame_locator("iframe")
    assert selected(inside) == ["heap"]
    call(inside, "search", "^b.n")
    expect(inside.get_by_text("2 topics found")).to_be_visible()


def test_without_workers_or_webgl_the_outline_and_plain_search_remain(page, host):
    page.add_init_script(
        """const getContext = HTMLCanvasElement.prototype.getContext;
        HTMLCanvasElement.prototype.getContext = function (kind, options) {
          return kind === "2d" ? getContext.call(this, kind, options) : null;
        }"""
    )
    policy = {"Content-Security-Policy": "worker-src 'none'"}
    page.route("**/site/", lambda route: route.fulfill(path=host.folder / "site/index.html", headers=policy))
    page.goto(f"{host.url}/site/")
    expect(page.get_by_role("tree")).to_be_visible()
    call(page, "search", "c+")
    expect(page.get_by_text("1 topic found")).to_be_visible()


def test_a_slow_pattern_is_given_up_while_the_page_goes_on(visit, host, tmp_path):
    pick = random.Random(0)
    names = ("".join(pick.choices("ab", k=2000)) for _ in range(100))
    (tmp_path / "long.ltm").write_text(
        " ".join(f'[t{n} = "t{n}" = "{name}"]' for n, name in enumerate(names))
    )
    offline.write(load(tmp_path / "long.ltm"), host.folder / "long.html")
    page = visit("long.html")
    with page.expect_worker():
        page.get_by_role("combobox", name="Search").fill("|".join(f"a.{{{990 + n}}}[cd]" for n in range(9)))
    call(page, "select", "t1")
    assert selected(page) == ["t1"]
    expect(page.get_by_text("takes too long")).to_be_visible(timeout=20_000)
    call(page, "search", "^t1.$")
    expect(page.get_by_text("10 topics found")).to_be_visible()
