"""From a file to the first scene, with ten times the topics."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.options import Options
from benchmarks.support import generated_maps, timed_read
from benchmarks.table import Peer, Row, Target


def measure(options: Options) -> Iterator[Row]:
    few = 1_500 if options.quick else 10_000
    with TemporaryDirectory() as folder:
        paths = [generated_maps.write(Path(folder, f"{count}.xtm"), count) for count in (few, 10 * few)]
        small, large = timed_read.medians(options.runs, *(("idisc", path) for path in paths))
    for what, key, unit in (("File to first scene", "ms", "ms"), ("Memory", "added_mb", "MB")):
        peer = Peer(f"i-Disc on {few:,}", small[key])
        yield Row(f"{what}, {10 * few:,} topics", large[key], unit, peer, Target("≤", 12, of_ratio=True))
