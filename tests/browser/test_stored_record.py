"""A student's record, as an earlier release left it in the browser."""

import json

import pytest
from playwright.sync_api import expect

from servers import ROOT

RECORDS = sorted((ROOT.parent / "shared" / "released").glob("*/local-storage.json"))


@pytest.mark.parametrize("record", RECORDS or [None], ids=lambda path: path and path.parent.name)
def test_what_a_student_had_done_is_still_done(record, real_data, serve, page):
    server = serve(record.parent / "optics.xtm")
    page.goto(f"{server.url}/healthz")
    stored = json.loads(record.read_text(encoding="utf-8").replace("ORIGIN", server.url))
    page.evaluate("stored => Object.assign(localStorage, stored) && null", stored)
    page.goto(f"{server.url}/maps/optics/?topic=lenses")
    expect(page.get_by_role("button", name="Undo")).to_be_visible(timeout=60_000)
    expect(page.get_by_role("button", name="Mark as done")).to_have_count(0)
