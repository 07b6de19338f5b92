"""Servers in processes of their own: i-Disc's, or a peer's."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any
from urllib.parse import quote
from urllib.request import urlopen

import psutil

from benchmarks.options import CannotMeasure
from idisc.maps.loading import map_name

_LOADING_MOST_S = 600


@dataclass(frozen=True)
class Server:
    process: psutil.Process
    url: str

    def processes(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def resident_mb(self) -> float:
        total = 0
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total / 1e6

    def page(self, path: Path) -> str:
        return f"{self.url}maps/{quote(map_name(path))}/"

    def api(self, path: Path) -> str:
        return f"{self.url}api/maps/{quote(map_name(path))}/"


@contextmanager
def running(arguments: Sequence[str], environment: Mapping[str, str] | None = None) -> Iterator[Server]:
    """Python with these arguments, which must make it print its address."""
    with (
        TemporaryFile("w+", errors="replace") as errors,
        subprocess.Popen(
            [sys.executable, *arguments],
            stdout=subprocess.PIPE,
            stderr=errors,
            env={**os.environ, **(environment or {})},
            text=True,
        ) as process,
    ):
        try:
            addresses = (re.search(r"http://\S+/", line) for line in process.stdout or ())
            if not (address := next(filter(None, addresses), None)):
                errors.seek(0)
                raise CannotMeasure(f"A server did not start:\n{errors.read()}")
            yield Server(psutil.Process(process.pid), address[0])
        finally:
            process.terminate()


@contextmanager
def serving(
    *paths: Path, flags: Sequence[str] = (), environment: Mapping[str, str] | None = None
) -> Iterator[Server]:
    """`idisc serve`, once it has loaded the maps and built their indexes."""
    arguments = ["-m", "idisc", "serve", "--no-browser", "--port", "0", *flags, *map(str, paths)]
    with running(arguments, environment) as server:
        deadline_s = time.monotonic() + _LOADING_MOST_S
        while len(_get(server.url + "api/maps")["maps"]) < len(paths):
            if time.monotonic() > deadline_s:
                raise CannotMeasure(
                    f"The server did not load {', '.join(map(str, paths))}. Try `idisc check`."
                )
            time.sleep(0.5)
        for api in map(server.api, paths):
            # These wait for the indexes, which would otherwise be built in the midst of a measurement.
            for topic in _get(api + "search?q=.&limit=1")["results"]:
                for route in ("", "/similar"):
                    _get(f"{api}topics/{quote(topic['id'], safe='')}{route}")
        yield server


def _get(url: str) -> Any:
    with urlopen(url) as reply:
        return json.load(reply)
