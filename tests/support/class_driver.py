"""The class view as an instructor works it, for browser tests."""

from playwright.sync_api import expect

from driver import Driver
from instructor import KEY


class ClassView(Driver):
    """Opens the instructor's link, and then the address of a class if one is given."""

    def __init__(self, page, server, link=None):
        page.goto(f"{server.url}/instructor#{KEY}")
        page.wait_for_url(lambda url: "instructor" not in url)
        super().__init__(page, link or page.url)
        self.pane = page.get_by_role("region", name="Class view")
        self.legend = page.get_by_role("group", name="Legend and replay")
        self.dialog = page.get_by_role("dialog")
        self.topic = page.locator(".class-topic")
        self.students = self.pane.get_by_role("listbox", name="Students")
        expect(self.pane).to_be_visible()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def figure(self, name):
        return self.topic.get_by_role("row", name=name)

    def colours(self, *topics):
        """The commonest colour around each topic's middle, as #rrggbb. A name may lie on the middle."""
        picture = self.picture()
        result = []
        for x, y in map(self.locate, topics):
            around = picture[round(y) - 12 : round(y) + 12, round(x) - 12 : round(x) + 12].reshape(-1, 3)
            names = [f"#{bytes(pixel).hex()}" for pixel in around.tolist()]
            result.append(max(set(names), key=names.count))
        return result
