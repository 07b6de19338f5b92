"""Times `idisc serve` from the command to the first disc, and `mkdocs build` as its peer."""

import gzip
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError
from urllib.request import urlopen

import psutil

from benchmarks.options import CannotMeasure
from benchmarks.support.servers import Server, running

MKDOCS = "mkdocs build"
_POLL_S = 0.02
_STILL_LOADING = 202


@dataclass
class Start:
    server: Server
    path: Path
    began_s: float
    disc_ms: float = 0
    peak_mb: float = 0
    """Of all its processes together, so far."""

    def ask_ms(self, route: str) -> float:
        began_s = time.perf_counter()
        _status(self.server.api(self.path) + route)
        return 1000 * (time.perf_counter() - began_s)

    def answering_ms(self) -> float:
        """Waits until the map answers queries, and gives the time since the command."""
        _wait_for(self.server.url + "healthz")
        return 1000 * (time.perf_counter() - self.began_s)


@contextmanager
def started(path: Path, cache: Path) -> Iterator[Start]:
    """A server that has sent the map's first scene."""
    began_s, ended = time.perf_counter(), threading.Event()
    arguments = ["-m", "idisc", "serve", "--no-browser", "--port", "0", str(path)]
    with running(arguments, {"IDISC_CACHE": str(cache)}) as server:
        start = Start(server, path, began_s)

        def sample() -> None:
            while not ended.wait(0.2):
                with suppress(psutil.Error):
                    start.peak_mb = max(start.peak_mb, server.resident_mb())

        threading.Thread(target=sample, daemon=True).start()
        try:
            _wait_for(server.api(path) + "scene")
            start.disc_ms = 1000 * (time.perf_counter() - began_s)
            yield start
        finally:
            ended.set()


def _status(url: str) -> int:
    try:
        with urlopen(url) as reply:
            reply.read()
            return int(reply.status)
    except HTTPError as error:
        if error.code != 503:
            raise CannotMeasure(f"{url} answered {error.code}: {error.read()[:300]!r}") from None
        return _STILL_LOADING
    except OSError as error:
        raise CannotMeasure(f"{url} did not answer: {error}. Try `idisc check` on the map.") from None


def _wait_for(url: str) -> None:
    began_s = time.monotonic()
    while _status(url) == _STILL_LOADING:
        time.sleep(max(_POLL_S, (time.monotonic() - began_s) / 100))


def mkdocs_ms(course: Path) -> float:
    if not find_spec("mkdocs"):
        raise CannotMeasure("mkdocs is missing. Run: pip install -e '.[benchmark]'")
    with TemporaryDirectory() as site:
        began_s = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-m", "mkdocs", "build", "-q", "-d", site],
            cwd=course,
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise CannotMeasure(f"mkdocs failed:\n{done.stderr}")
        return 1000 * (time.perf_counter() - began_s)


def unpacked(source: Path, folder: Path) -> Path:
    """A map's plain file, in a folder of its own."""
    folder.mkdir()
    path, content = folder / source.name.removesuffix(".gz"), source.read_bytes()
    path.write_bytes(gzip.decompress(content) if source.suffix == ".gz" else content)
    return path
