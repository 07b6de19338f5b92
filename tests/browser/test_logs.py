"""From a portal's log to the page of paths."""

from playwright.sync_api import expect

import garden
import moodle_logs as moodle
from portal import Portal
from servers import free_port


def test_a_portals_instructor_follows_a_log_to_its_own_map_and_back(serve, sqlite_url, new_page, tmp_path):
    garden.plant(tmp_path / "maps")
    log = {"name": "log.csv", "mimeType": "text/csv", "buffer": moodle.as_csv(moodle.two_years())}
    with Portal(f"http://127.0.0.1:{(port := free_port())}") as portal:
        settings = portal.write_settings(tmp_path / "lti.toml", ["garden"], ["garden"])
        server = serve(tmp_path / "maps", "--lti", settings, "--record", sqlite_url, "--port", port)
        page = new_page()
        page.goto(portal.address("start", target="maps/garden/", role="Instructor", course="Botany"))
        page.get_by_role("button", name="New class").click()
        page.get_by_role("button", name="Upload a log").click()
        page.get_by_label("Staff to leave out").fill("Ibarra, Hal\n\n gus moreau \n")
        page.locator("input[type=file]").set_input_files(log)
        expect(page.get_by_role("radio", name="Term 1")).to_be_focused(timeout=60_000)
        page.get_by_role("radio", name="Term 2").check()
        page.get_by_role("button", name="Continue").click()
        expect(page.get_by_text("of the 10 topics")).to_be_visible(timeout=60_000)
        expect(page.get_by_text("6 students ·")).to_be_visible()
        expect(page.get_by_text("Nobody has stopped")).to_be_visible()
        expect(page.get_by_text("The disc was made from the log")).to_be_visible()
        assert "token" not in page.url
        assert server.get(page.url.removeprefix(server.url)).status_code == 403

        page.get_by_role("button", name="Back").click()
        page.get_by_role("combobox", name="Class").select_option(label="Botany")
        page.wait_for_url("**/maps/garden/*")
        expect(page.get_by_role("combobox", name="Class")).to_be_visible()
