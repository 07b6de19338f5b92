"""Reads one file, in a process of its own: `python -m benchmarks.once idisc|lxml FILE`."""

import gzip
import json
import resource
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path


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
