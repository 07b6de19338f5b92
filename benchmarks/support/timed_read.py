"""Times the reading of a file, each time in a fresh process that runs this module."""

import gzip
import json
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median

from benchmarks.options import CannotMeasure


def medians(runs: int, *readings: tuple[str, Path]) -> list[dict[str, float]]:
    """A reading is "idisc" or "lxml", and a file. They take turns, so that a busy moment falls on all."""
    rounds = [[_in_process(*reading) for reading in readings] for _ in range(runs)]
    return [{key: median(run[key] for run in each) for key in each[0]} for each in zip(*rounds, strict=True)]


def _in_process(reader: str, path: Path) -> dict[str, float]:
    command = [sys.executable, "-m", __name__, reader, str(path)]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    if done.returncode:
        last_line = done.stderr.strip().rpartition("\n")[2]
        raise CannotMeasure(f"{reader} could not read {path.name}: {last_line}")
    return dict(json.loads(done.stdout))


def _peak_mb() -> float:
    # On Linux, getrusage would give the parent's peak if that is higher.
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _idisc() -> Callable[[str], object]:
    from idisc.maps.loading import load
    from idisc.web.context import to_json

    def first_scene(path: str) -> object:
        queries = load(path)
        gzip.compress(to_json(queries.scene()), 6)
        return queries

    return first_scene


def _lxml() -> Callable[[str], object]:
    from lxml import etree

    return etree.parse


if __name__ == "__main__":
    reader, path = sys.argv[1:]
    read = {"idisc": _idisc, "lxml": _lxml}[reader]()
    before_mb, began_s = _peak_mb(), time.perf_counter()
    result = read(path)
    spent_s = time.perf_counter() - began_s
    if hasattr(result, "warm"):
        result.warm()
    print(json.dumps({"ms": 1000 * spent_s, "peak_mb": _peak_mb(), "added_mb": _peak_mb() - before_mb}))
