"""From a file to the first scene: beside a bare XML parse, and with ten times the topics."""

import gzip
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import generated
from benchmarks.plan import Plan, Unable
from benchmarks.table import Peer, Row, Target

_LXML = "lxml.etree.parse"


def _once(reader: str, path: Path) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.once", reader, str(path)]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    if done.returncode:
        last_line = done.stderr.strip().rpartition("\n")[2]
        raise Unable(f"{reader} could not read {path.name}: {last_line}")
    return dict(json.loads(done.stdout))


def _medians(plan: Plan, *readings: tuple[str, Path]) -> list[dict[str, float]]:
    """They take turns, so that a busy moment falls on all alike."""
    rounds = [[_once(*reading) for reading in readings] for _ in range(plan.runs)]
    return [{key: median(run[key] for run in runs) for key in runs[0]} for runs in zip(*rounds, strict=True)]


def reading(plan: Plan) -> Iterator[Row]:
    for name in ("mondial", "freedb"):
        with TemporaryDirectory() as folder:
            # Unpacking would add the same to both, and flatter the ratio.
            source, path = plan.map(name), Path(folder, f"{name}.xtm")
            content = source.read_bytes()
            path.write_bytes(gzip.decompress(content) if source.suffix == ".gz" else content)
            ours, peer = _medians(plan, ("idisc", path), ("lxml", path))
        target = Target("≤", 8, of_ratio=True)
        yield Row(f"File to first scene, {name}", ours["ms"], "ms", Peer(_LXML, peer["ms"]), target)
    target = Target("<", 1, of_ratio=True)
    yield Row("Peak memory, freedb", ours["peak_mb"], "MB", Peer(_LXML, peer["peak_mb"]), target)


def scaling(plan: Plan) -> Iterator[Row]:
    few = 1_500 if plan.quick else 10_000
    with TemporaryDirectory() as folder:
        paths = [generated.write(Path(folder, f"{count}.xtm"), count) for count in (few, 10 * few)]
        small, large = _medians(plan, *(("idisc", path) for path in paths))
    for what, key, unit in (("File to first scene", "ms", "ms"), ("Memory", "added_mb", "MB")):
        peer = Peer(f"i-Disc on {few:,}", small[key])
        yield Row(f"{what}, {10 * few:,} topics", large[key], unit, peer, Target("≤", 12, of_ratio=True))
