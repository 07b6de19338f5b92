"""Times the reading of a file, each time in a fresh process that runs this module."""

import gzip
import json
import os
import resource
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median
from subprocess import PIPE
from tempfile import TemporaryDirectory

import psutil

from benchmarks.options import CannotMeasure

_PROJECT = Path(__file__).parents[2]
_SAMPLING_S = 0.05


def medians(runs: int, *readings: tuple[str, Path]) -> list[dict[str, float]]:
    """A reading is "idisc" or "lxml", and a file. They take turns, so that a busy moment falls on all."""
    rounds = [[_in_process(*reading) for reading in readings] for _ in range(runs)]
    return [{key: median(run[key] for run in each) for key in each[0]} for each in zip(*rounds, strict=True)]


def _in_process(reader: str, path: Path) -> dict[str, float]:
    command = [sys.executable, "-m", __name__, reader, str(path)]
    with TemporaryDirectory() as cache:
        environment = os.environ | {"IDISC_CACHE": cache}
        child = psutil.Popen(command, cwd=_PROJECT, env=environment, stdout=PIPE, stderr=PIPE, text=True)
        sampled_mb = 0.0
        while child.poll() is None:
            with suppress(psutil.Error):
                together = sum(each.memory_info().rss for each in (child, *child.children()))
                sampled_mb = max(sampled_mb, together / 1e6)
            time.sleep(_SAMPLING_S)
        output, errors = child.communicate()
    if child.returncode:
        last_line = errors.strip().rpartition("\n")[2]
        raise CannotMeasure(f"{reader} could not read {path.name}: {last_line}")
    figures = json.loads(output)
    # Both processes hold a map while it is handed over, which neither's own peak tells.
    peak_mb = max(figures["peak_mb"], sampled_mb)
    return {**figures, "peak_mb": peak_mb, "added_mb": peak_mb - figures["before_mb"]}


def _peak_mb() -> float:
    # On Linux, getrusage would give the parent's peak if that is higher.
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _idisc() -> Callable[[str], object]:
    import idisc.disc.mesh
    import idisc.queries.storing  # noqa: F401 (a server imports these while its worker starts)
    from idisc.maps.catalog import Catalog
    from idisc.maps.options import Options
    from idisc.web.transport.reply import to_json

    def first_scene(path: str) -> object:
        """As a server gets it, through a worker and into an empty cache."""
        catalog = Catalog([Path(path)], Options())
        catalog.open()
        (entry,) = catalog.entries
        while not (scene := entry.first_scene or (entry.queries and entry.queries.scene())):
            if entry.problem:
                sys.exit(str(entry.problem))
            time.sleep(0.005)
        gzip.compress(to_json(scene), 6)
        return entry

    return first_scene


def _lxml() -> Callable[[str], object]:
    from lxml import etree

    return etree.parse


if __name__ == "__main__":
    reader, path = sys.argv[1:]
    read = {"idisc": _idisc, "lxml": _lxml}[reader]()
    before_mb, began_s = _peak_mb(), time.perf_counter()
    result = read(path)
    spent_s = answering_s = time.perf_counter() - began_s
    if reader == "idisc":
        while result.loading:
            time.sleep(0.01)
        answering_s = time.perf_counter() - began_s
        result.queries.warm()
    # A large map's worker has ended before the map is unpacked, so its peak adds to what was there before.
    unit_bytes = 1 if sys.platform == "darwin" else 1024
    worker_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit_bytes / 1e6
    waiting_mb = sum(each.memory_info().rss for each in psutil.Process().children()) / 1e6
    peak_mb = max(_peak_mb() + waiting_mb, before_mb + worker_mb)
    times = {"ms": 1000 * spent_s, "answering_ms": 1000 * answering_s}
    print(json.dumps(times | {"peak_mb": peak_mb, "before_mb": before_mb}))
