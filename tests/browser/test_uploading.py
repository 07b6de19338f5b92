"""From an empty server to a course that students open, without a terminal."""

import pytest
from playwright.sync_api import expect

from driver import Driver
from editor_driver import KEY
from idisc.web.lti.registrations import Registrations
from idisc.web.lti.settings_file import create_registry, read_registry
from imitated_portals import Moodle
from servers import free_port
from uploader import slides

SLIDES = {"name": "slides.zip", "mimeType": "application/zip", "buffer": slides()}
DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture(scope="module")
def site(serve, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("site"), free_port()
    settings = folder / "lti.toml"
    create_registry(settings, f"http://127.0.0.1:{port}/")
    server = serve("--uploads", folder / "uploads", "--lti", settings, "--port", port, env={"IDISC_KEY": KEY})
    return server, Registrations(read_registry(settings))


def launch(page, portal, **wishes):
    """In a window of its own, as portals can."""
    page.goto(portal.address("start", **wishes))


def test_an_instructor_uploads_slides_edits_and_publishes_them_and_a_student_sees_the_edited_disc(
    site, new_page
):
    server, registrations = site
    page, student = new_page(), new_page()
    with Moodle(server.url) as moodle:
        page.goto(
            moodle.address("admin", invitation=f"{server.url}/lti/register/{registrations.invite()[0]}")
        )
        page.get_by_text("Tool added").wait_for()
        launch(page, moodle, role="Instructor")
        expect(page.get_by_role("heading", name="Drop your course here")).to_be_visible()

        page.goto(moodle.address("course", pick=1, role="Instructor"))
        tool = page.frame_locator("[name=tool]")
        tool.get_by_label("Choose files").first.set_input_files(SLIDES)
        expect(tool.get_by_text("Save the slides as .pptx")).to_be_visible(timeout=60_000)
        tool.get_by_role("button", name="2 files read, 1 left out").click()

        tool.get_by_role("button", name="Edit", exact=True).click()
        editor = tool.get_by_role("region", name="Editor")
        rows = editor.get_by_role("treeitem")
        editor.get_by_role("treeitem", name="Rays").click()
        editor.get_by_label("Name").fill("Light")
        page.keyboard.press("Enter")
        editor.get_by_label("A new topic under this one").press_sequentially("Prisms\n")
        editor.get_by_role("treeitem", name="Answers").click()
        page.keyboard.press("h")
        expect(editor.get_by_role("button", name="Show", exact=True)).to_be_visible()
        expect(rows.filter(has_text="Prisms")).to_be_visible()
        expect(editor.get_by_text("All changes are saved.")).to_be_visible()

        launch(student, moodle, target="maps/optics/")
        expect(student.get_by_text("This map is not published")).to_be_visible()
        tool.get_by_role("button", name="Publish").click()
        expect(tool.get_by_text("Students can open it from their course.")).to_be_visible()
        tool.get_by_role("button", name="Link to the whole map").click()
        page.get_by_text("Link added").wait_for()

        target = moodle.links[0]["url"].removeprefix(server.url + "/")
        disc = Driver(student, moodle.address("start", target=target))
        for name in ("Light", "Prisms", "Lenses", "Gratings"):
            expect(disc.label(name)).to_be_visible()
        expect(disc.label("Answers")).to_have_count(0)
        expect(student.get_by_role("button", name="Withdraw")).to_have_count(0)
        assert server.get("/maps/optics/").status_code == 403, "it is for the course's members"

        launch(page, moodle, target=target, role="Instructor")
        page.get_by_role("button", name="Withdraw").click()
        expect(page.get_by_text("Students cannot open it yet.")).to_be_visible()


def test_the_holder_of_the_link_uploads_a_folder_replaces_it_and_deletes_it(site, page, tmp_path):
    server, _ = site
    (tmp_path / "Ponds/life").mkdir(parents=True)
    (tmp_path / "Ponds/1-water.md").write_text("# Water\n")
    (tmp_path / "Ponds/life/frogs.md").write_text("# Frogs\n")
    page.goto(f"{server.url}/instructor#{KEY}")
    page.wait_for_url(f"{server.url}/")
    page.evaluate(DROP, ["<b>talk.ppt", "\0\0"])
    expect(page.get_by_role("alert")).to_contain_text("<b>talk.ppt", timeout=30_000)
    page.get_by_label("Choose a folder").set_input_files(tmp_path / "Ponds")
    page.wait_for_url("**/maps/ponds/")

    disc = Driver(page, page.url)
    page.get_by_role("button", name="Publish").click()
    page.locator("i-disc[ready]:not([token])").wait_for()
    assert server.get("/maps/ponds/").ok
    page.get_by_role("button", name="New version").click()
    assert disc.violations() == []
    page.evaluate(DROP, ["ponds.md", "# Ponds\n\n## Newts\n\n## Reeds\n"])
    expect(disc.label("Newts")).to_be_visible(timeout=30_000)

    page.get_by_role("button", name="Delete", exact=True).click()
    page.get_by_role("button", name="Delete for good").click()
    page.get_by_role("button", name="Start an empty map").click()
    expect(page.get_by_role("link", name="Ponds")).to_have_count(0)
    assert disc.violations() == []
    page.keyboard.type("Rivers\n")
    expect(page.get_by_label("A new topic")).to_be_visible(timeout=30_000)
