"""What the commands print: results on standard output, warnings and progress on standard error."""

import json
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_QUIET_S = 0.5
"""What is over sooner shows no progress."""
_LOG_STEP = 0.25


def plain(text: object) -> str:
    """Text from a map, without the characters that would command the terminal."""
    return _CONTROLS.sub(" ", str(text))


def local(problem: object) -> str:
    """A message whose file is named from the working folder, if it lies there."""
    try:
        return plain(problem).removeprefix(f"{Path.cwd()}{os.sep}")
    except OSError:
        return plain(problem)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tell(text: object, colour: str | None = None) -> None:
    # The stream by name, because a progress bar stands in for it while it shows.
    click.secho(plain(text), file=sys.stderr, fg=colour)


def warn(problems: Iterable[object]) -> None:
    for problem in problems:
        click.echo(click.style("warning: ", fg="yellow") + local(problem), err=True)


def print_json(reply: object) -> None:
    click.echo(json.dumps(reply, indent=2))


class Bars:
    """Progress by name: bars on a terminal, and a line at every quarter in a log."""

    def __init__(self) -> None:
        self._began_s: dict[str, float] = {}
        self._logged: dict[str, int] = {}
        self._tasks: dict[str, TaskID] = {}
        self._display: Progress | None = None

    def update(self, name: str, fraction: float) -> None:
        if time.monotonic() - self._began_s.setdefault(name, time.monotonic()) < _QUIET_S:
            return
        if sys.stderr.isatty():
            self._draw(name, fraction)
        elif fraction < 1 and (step := int(fraction / _LOG_STEP)) > self._logged.get(name, -1):
            self._logged[name] = step
            tell(f"Reading {name}: {fraction:.0%}")

    def end(self, name: str) -> None:
        self._began_s.pop(name, None)
        self._logged.pop(name, None)
        if self._display and name in self._tasks:
            self._display.remove_task(self._tasks.pop(name))
            if not self._tasks:
                self._display.stop()
                self._display = None

    def close(self) -> None:
        for name in list(self._tasks):
            self.end(name)

    def _draw(self, name: str, fraction: float) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

        if not self._display:
            columns = (
                TextColumn("Reading {task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
            )
            self._display = Progress(
                *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
            )
            self._display.start()
        if name not in self._tasks:
            self._tasks[name] = self._display.add_task(plain(name), total=1)
        self._display.update(self._tasks[name], completed=fraction)


@contextmanager
def progress(name: str) -> Iterator[Callable[[float], None]]:
    bars = Bars()
    try:
        yield lambda fraction: bars.update(name, fraction)
    finally:
        bars.close()
