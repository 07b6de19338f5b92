"""What was found in the text looks, and sounds, different from what the author wrote."""

import pytest
from playwright.sync_api import expect

import optics
from driver import Driver


@pytest.fixture(scope="module")
def address(serve, tmp_path_factory):
    return serve(optics.write(tmp_path_factory.mktemp("found"))).url + "/maps/optics/"


def test_a_found_concept_is_marked_and_opens_at_its_lit_definition(page, address):
    disc = Driver(page, address + "?topic=term-focal-length")
    expect(disc.panel).to_contain_text("Found in the text")
    expect(disc.label("focal")).to_have_attribute("font-style", "italic")
    expect(disc.label("Mirrors")).to_have_attribute("font-style", "normal")
    expect(disc.panel.get_by_role("button", name="Mark as done")).to_have_count(0)
    page.get_by_role("button", name="Outline").click()
    expect(page.get_by_role("treeitem").filter(has_text="found in the text")).to_contain_text("focal length")

    page.goto(disc.panel.get_by_role("link", name="Open the material").get_attribute("href"))
    expect(page.locator(":target")).to_contain_text("is called the focal length")
    expect(page.locator(":target")).to_have_css("background-color", "rgb(255, 234, 163)")


def test_a_hint_is_a_dashed_arc_and_its_concepts_are_links(page, address):
    disc = Driver(page, address + "?topic=mirrors")
    hint = disc.panel.locator(".group", has_text="builds on")
    expect(hint).to_contain_text("Lenses through focal length")
    expect(hint).to_contain_text("not a prerequisite")
    expect(page.locator(".disc > svg path[stroke-dasharray*=' ']")).to_have_count(2)
    expect(page.locator(".legend .chip", has_text="Builds on")).to_contain_text("found in the text")
    assert disc.violations() == []
    hint.get_by_role("link", name="focal length").click()
    expect(disc.panel.get_by_role("heading", level=2)).to_have_text("focal length")
