"""Hits in the material's text, on a server and in exports."""

import re

import pytest
from playwright.sync_api import expect

from driver import Driver
from idisc.export import offline
from idisc.maps.loading import load

FOUND = (0xF7, 0xB5, 0x00)
FILLER = "Nothing much happens here.\n\n" * 40
NOTES = f"""# Soil

## Water

It falls as rain.

## Clay

{FILLER}It holds water like `<b>a sponge</b>`.

## Sand

Light.
"""


@pytest.fixture(scope="module")
def notes(tmp_path_factory):
    path = tmp_path_factory.mktemp("soil") / "soil.md"
    path.write_text(NOTES)
    return path


@pytest.fixture(scope="module")
def url(serve, notes):
    return serve(notes).url + "/maps/soil/"


def passages(disc):
    return disc.page.get_by_role("listbox", name="In the text").get_by_role("option")


@pytest.mark.parametrize("export", [None, "one.html", "site"])
def test_the_keys_lead_from_the_names_to_a_passage_and_open_it(page, url, notes, tmp_path, export):
    if export:
        offline.write(load(notes), out := tmp_path / export)
        url = (out / "index.html" if out.is_dir() else out).as_uri()
    disc = Driver(page, url)
    page.keyboard.press("/")
    page.keyboard.type("water")
    expect(passages(disc)).to_have_text([re.compile("Clay.*like <b>a sponge</b>", re.DOTALL)])
    expect(passages(disc).locator("mark")).to_have_text("water")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowDown")
    expect(passages(disc)).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Enter")
    found = page.frame_locator(".pane iframe").locator("p:has-text('It holds') mark")
    expect(found).to_have_text("water")
    expect(found).to_be_in_viewport()
    expect(page).to_have_url(re.compile("topic=[^&]*clay"))

    disc.box.fill("sp.nge|^x")
    page.get_by_role("button", name="Run this pattern over the text").click()
    expect(passages(disc).locator("mark")).to_have_text("sponge")


@pytest.mark.parametrize(("phone", "theme"), [(False, "light"), (True, "dark")])
def test_a_mistyped_word_lights_its_section_and_a_stranger_one_gets_a_suggestion(new_page, url, phone, theme):
    disc = Driver(new_page(phone=phone, color_scheme=theme), url)
    disc.box.fill("spunje")
    passages(disc).filter(has_text="sponge").click()
    expect(disc.box).to_have_value("sponge")
    disc.box.fill("spnoge")
    expect(disc.page.get_by_text("1 hit in the text for “sponge”")).to_be_visible()
    assert disc.violations() == []
    assert phone or disc.count(FOUND) > 100
