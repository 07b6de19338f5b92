import shutil

import pytest
from playwright.sync_api import sync_playwright

QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# A key that closes a frame in a process of its own may never be acknowledged, and Playwright waits for ever.
FRAMES_IN_PROCESS = "--disable-site-isolation-trials"
PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="session")
def launch():
    """Starts a Chromium with further flags: the system's if there is one, else Playwright's own."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield lambda *flags: playwright.chromium.launch(
            executable_path=path, args=[*QUIET, FRAMES_IN_PROCESS, *flags]
        )


@pytest.fixture(scope="session")
def browser(launch):
    return launch()


@pytest.fixture
def new_page(browser):
    """Opens a page in a profile of its own. An uncaught error in any of them fails the test."""
    contexts, errors = [], []

    def open_page(phone=False, browser=browser, **options):
        desktop = {"viewport": {"width": 1280, "height": 720}}
        context = browser.new_context(
            **{"reduced_motion": "reduce", **(PHONE if phone else desktop), **options}
        )
        context.set_default_timeout(30_000)
        context.on("weberror", lambda event: errors.append(event.error))
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def page(new_page):
    return new_page()
