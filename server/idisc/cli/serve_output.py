"""A run of `idisc serve`, as the terminal sees it."""

import asyncio
import errno
import os
import shlex
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from urllib.parse import quote

import click

from idisc.cli.terminal import Bars, counted, tell
from idisc.maps.catalog import Catalog
from idisc.maps.entry import Entry
from idisc.web.pages.assets import UNBUILT, VIEWER
from idisc.web.server import assemble, host
from idisc.web.settings import Settings

_BROWSER_DELAY_S = 0.7
"""Time for a broken file to end the run before a browser is opened on it."""


class _Reporter:
    def __init__(self, catalog: Catalog, give_up: Callable[[], object] | None) -> None:
        self._catalog = catalog
        self._give_up = give_up
        self._lock = threading.Lock()
        self._served: set[str] = set()
        self.bars = Bars()
        self.hopeless = False

    def progressed(self, entry: Entry) -> None:
        with self._lock:
            self.bars.update(entry.name, entry.fraction or 0)

    def finished(self, entry: Entry) -> None:
        with self._lock:
            self.bars.end(entry.name)
            if entry.problem:
                kept = " The last good revision is still shown." if entry.queries else ""
                tell(f"error: {entry.problem}{kept}", "red")
            elif entry.queries:
                facts = entry.queries.summary()
                counts = (
                    f"{counted(facts['topics'], 'topic')}, {counted(facts['associations'], 'association')}"
                )
                again = " (read again)" if entry.name in self._served else ""
                tell(f"{entry.name}: {counts}{again}")
                if entry.queries.warnings:
                    listing = f"idisc check {shlex.quote(str(entry.path))}"
                    tell(f"  {counted(len(entry.queries.warnings), 'warning')}; see {listing}", "yellow")
                self._served.add(entry.name)
            if self._give_up and not self._served and all(other.problem for other in self._catalog.entries):
                self.hopeless = True
                self._give_up()

    def removed(self, entry: Entry) -> None:
        with self._lock:
            reason = "it was deleted" if entry.is_uploaded else "its file is gone"
            tell(f"{entry.name}: no longer served, as {reason}")


def run(catalog: Catalog, settings: Settings, *, open_browser: bool, simulate: bool = False) -> None:
    if not VIEWER.is_file():
        tell(UNBUILT, "yellow")
    asyncio.run(_run(catalog, settings, open_browser, simulate))


async def _run(catalog: Catalog, settings: Settings, open_browser: bool, simulate: bool) -> None:
    context, app = assemble(settings, catalog)
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    reporter = _Reporter(catalog, None if settings.uploads else lambda: loop.call_soon_threadsafe(stop.set))
    catalog.observers.append(reporter)
    if simulate and context.record:
        from idisc.classes.simulation.running import Simulation

        Simulation(context.record, list(catalog.entries))

    def listening(port: int) -> None:
        name = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
        url = f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"
        click.echo(f"i-Disc is at {url}")
        if settings.key:
            link = f"instructor#{quote(settings.key, safe='')}"
            click.echo(
                f"The instructor's link, to keep to yourself: {context.settings.public_url or url}{link}"
            )
            url += link
        if simulate:
            tell(
                "That link shows a simulated class. Its students are made up, and nothing is kept afterwards."
            )
        elif context.record:
            tell(f"Classes are recorded in {context.record.name}")
        tell("Press Ctrl+C to stop.")
        if open_browser and _has_desktop():
            opener = threading.Thread(target=webbrowser.open, args=(url,), daemon=True)
            loop.call_later(_BROWSER_DELAY_S, opener.start)

    try:
        await host(context, app, listening, tell, stop)
    except OSError as error:
        raise click.ClickException(_cannot_listen(error, settings)) from None
    finally:
        catalog.observers.clear()
        reporter.bars.close()
    if reporter.hopeless:
        raise click.ClickException("There is no map to show.")


def _has_desktop() -> bool:
    """Without one, Python would start a text browser in this very terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))


def _cannot_listen(error: OSError, settings: Settings) -> str:
    if error.errno == errno.EADDRINUSE:
        return f"Port {settings.port} is already in use. Choose another with --port; 0 takes a free one."
    if error.errno == errno.EACCES:
        return f"Port {settings.port} is reserved. Choose one above 1023 with --port."
    if isinstance(error, socket.gaierror) or error.errno in (errno.EADDRNOTAVAIL, None):
        return (
            f"{settings.host} is not an address of this machine. Leave out --host, or give 0.0.0.0 for all."
        )
    return f"Cannot listen on {settings.host}, port {settings.port}: {error.strerror}."
