"""The disc in the two engines that the other tests do not use."""

import os

import numpy as np
import pytest

import garden
import rivers
from frames import pixels
from servers import eventually
from webdriver import Firefox, WebKit

DISC = "const disc = document.querySelector('i-disc'), root = disc?.shadowRoot;"
LOADED = "root?.querySelector('.pane[aria-busy=false] iframe')"
# For each table in a formula, whether a part of a cell overlaps the one before it or leaves the cell.
MISPLACED = """return [...document.querySelectorAll('mtable')].map(table =>
    [...table.querySelectorAll('mtd > *')].some(part => {
        const [own, cell, before] = [part, part.parentNode, part.previousElementSibling]
            .map(each => each?.getBoundingClientRect());
        return own.left < (before?.right ?? cell.left) - 1 || own.right > cell.right + 1;
    }))"""
SELECTED, FOUND = (194, 24, 58), (247, 181, 0)


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    return serve(garden.plant(folder / "garden"), rivers.write(folder / "rivers"))


@pytest.fixture(params=[Firefox, WebKit])
def other_browser(request, tmp_path):
    if missing := request.param.missing():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"not installed: {', '.join(missing)}")
    browser = request.param(tmp_path)
    try:
        browser.connect()
        yield browser
    finally:
        browser.stop()


def test_webgl_draws_the_disc_and_it_answers_to_pointer_and_keys(other_browser, server):
    browser = other_browser

    def ask(expression):
        return browser.run(f"{DISC} return {expression}")

    def share_of(colour):
        return (np.abs(pixels(browser.screenshot()) - colour).max(axis=2) < 4).mean()

    browser.visit(f"{server.url}/maps/garden/")
    eventually(lambda: ask("disc?.hasAttribute('ready')"))
    # A canvas that shows the server's frames has a 2D context, and so cannot have this one.
    assert ask("root.querySelector('.disc canvas').getContext('webgl2')?.isContextLost() === false")
    eventually(lambda: (np.ptp(pixels(browser.screenshot()), axis=2) > 30).mean() > 0.05)
    assert share_of(SELECTED) == share_of(FOUND) == 0

    arcs = "root.querySelectorAll('.disc svg path[stroke=\"#d55e00\"]').length"
    aphid = ask("disc.locate('aphid')")
    assert not ask(arcs)
    browser.point(aphid["x"], aphid["y"])
    eventually(lambda: ask(arcs))

    browser.point(aphid["x"], aphid["y"], click=True)
    eventually(lambda: ask("disc.selected") == ["aphid"])
    eventually(lambda: share_of(SELECTED) > 0.001)

    box = ask("root.querySelector('input[role=combobox]').getBoundingClientRect().toJSON()")
    browser.point(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, click=True)
    browser.type("rosem")
    eventually(lambda: "Rosemary" in ask("root.querySelector('[role=option]')?.textContent ?? ''"))
    eventually(lambda: share_of(FOUND) > 0.001)

    # In the same browser, since starting one takes long.
    shows_formulas_whole_and_a_pdf_at_its_page(browser, server)


def shows_formulas_whole_and_a_pdf_at_its_page(browser, server):
    href = server.get("/api/maps/rivers/topics/mouths").json()["occurrences"][-1]["href"]
    browser.visit(f"{server.url}/maps/rivers/{href}")
    assert browser.run(MISPLACED) == [False] * 2

    browser.visit(f"{server.url}/maps/rivers/?topic=floods.warnings&read=1")
    body = eventually(lambda: browser.run(f"{DISC} return {LOADED}?.getBoundingClientRect().toJSON()"))
    left, top = round(body["x"]) + 20, round(body["y"]) + 20
    eventually(
        lambda: (
            (pixels(browser.screenshot())[top : top + 200, left : left + 300].max(axis=2) < 90).sum() > 100
        )
    )
