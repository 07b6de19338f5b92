"""The editor as an instructor works it, for browser tests."""

import requests
from playwright.sync_api import expect

from driver import Driver
from instructor import BEARER, KEY


class Editor(Driver):
    def __init__(self, page, server, name):
        page.goto(f"{server.url}/instructor#{KEY}")
        page.wait_for_url(lambda url: "instructor" not in url)
        super().__init__(page, f"{server.url}/maps/{name}/")
        self.api = f"{server.url}/api/maps/{name}/edits"
        self.pane = page.get_by_role("region", name="Editor")
        self.tree = self.pane.get_by_role("tree")
        self.rows = self.pane.get_by_role("treeitem")

    def open(self):
        self.page.get_by_role("button", name="Edit", exact=True).click()
        expect(self.tree).to_be_visible()
        return self

    def row(self, name):
        return self.pane.get_by_role("treeitem", name=name)

    def button(self, name):
        return self.pane.get_by_role("button", name=name, exact=True)

    def get(self, route):
        return requests.get(self.api + route, headers=BEARER, timeout=30).json()

    def id(self, name):
        return next(row["id"] for row in self.get("/outline")["topics"] if row["name"] == name)

    def saved(self):
        expect(self.pane.get_by_text("All changes are saved.")).to_be_visible()

    def drag(self, start, end):
        self.saved()
        self.page.mouse.move(*self.locate(self.id(start)))
        self.page.mouse.down()
        self.page.mouse.move(*self.locate(self.id(end)), steps=3)
        self.page.mouse.up()
