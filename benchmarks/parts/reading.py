"""From a file to the first scene, beside a bare XML parse."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.options import Options
from benchmarks.support import timed_read
from benchmarks.support.starts import unpacked
from benchmarks.table import Peer, Row, Target

_LXML = "lxml.etree.parse"
_RELEASED_MEMORY_SHARE = 0.45
"""Of the peer's. That is what reading freedb in a single process takes, and a worker must not add to it."""


def measure(options: Options) -> Iterator[Row]:
    for name in ("mondial", "freedb"):
        with TemporaryDirectory() as folder:
            # Unpacking would add the same to both, and flatter the ratio.
            path = unpacked(options.map(name), Path(folder, "maps"))
            ours, peer = timed_read.medians(options.runs, ("idisc", path), ("lxml", path))
        target = Target("≤", 4 if name == "freedb" else 8, of_ratio=True)
        yield Row(f"File to first scene, {name}", ours["ms"], "ms", Peer(_LXML, peer["ms"]), target)
    yield Row("File to first answer, freedb", ours["answering_ms"], "ms", Peer(_LXML, peer["ms"]))
    target = Target("≤", _RELEASED_MEMORY_SHARE, of_ratio=True)
    yield Row("Peak memory, freedb", ours["peak_mb"], "MB", Peer(_LXML, peer["peak_mb"]), target)
