"""Pages in a frame that forbids scripts, as Canvas shows an uploaded file."""

from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

import garden
from exports import StaticHost
from idisc.export import offline
from idisc.maps.loading import load


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    queries = load(garden.plant(folder / "maps"))
    for name in ("one.html", "package.zip"):
        offline.write(queries, folder / name)
    # A package holds the same page as a folder.
    with ZipFile(folder / "package.zip") as package:
        package.extractall(folder / "package")
    with StaticHost(folder) as host:
        yield host


def framed(page, host, source, sandbox="allow-same-origin"):
    frame = f'<iframe sandbox="{sandbox}" src="{source}" width="1000" height="600"></iframe>'
    (host.folder / "portal.html").write_text(frame)
    page.goto(f"{host.url}/portal.html?{len(host.asked)}")
    frame = page.frame_locator("iframe")
    expect(frame.get_by_role("heading", name=garden.TITLE)).to_be_visible()
    expect(frame.get_by_role("img")).not_to_have_js_property("naturalWidth", 0, timeout=30_000)
    expect(frame.get_by_text("The disc is loading")).to_be_hidden()
    return frame


def follow(frame, name):
    frame.get_by_role("link", name=name, exact=True).last.click()
    expect(frame.get_by_role("heading", name=name, exact=True)).to_be_visible()


def test_one_file_shows_a_picture_and_leads_from_topic_to_topic(page, host):
    frame = framed(page, host, "one.html")
    follow(frame, "Aphid")
    follow(frame, "Rose")
    frame.get_by_role("link", name="Close").click()
    expect(frame.get_by_role("heading", level=2)).to_have_count(0)


def test_a_package_leads_to_the_material(page, host):
    frame = framed(page, host, "package/index.html")
    frame.get_by_role("link", name="Read").click()
    expect(frame.get_by_role("heading", name="Größe")).to_be_visible()
    frame = framed(page, host, "package/index.html")
    follow(frame, "Rose")
    for link in frame.locator(":target").get_by_role("link", name="Read").all():
        assert page.request.get(link.evaluate("link => link.href")).ok


def test_a_served_map_leads_to_the_material_and_costs_others_no_request(page, host, serve):
    address = serve(host.folder / "maps").url + "/maps/garden/"
    frame = framed(page, host, address, sandbox="")
    follow(frame, "Rose")
    frame.get_by_role("link", name="Read").first.click()
    expect(frame.get_by_role("heading", name="Größe")).to_be_visible()

    asked = []
    page.on("request", lambda request: asked.append(request.url))
    for source in (address, f"{host.url}/package/index.html"):
        page.goto(source)
        page.locator("i-disc[ready]").wait_for()
        assert page.locator("main.outline").count() == 0
    assert not [url for url in asked if "disc.svg" in url]
