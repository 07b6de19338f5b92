"""The rows of `audience` and `streaming`."""

from collections.abc import Iterator
from importlib.util import find_spec

from benchmarks.audience import measure as measure_audience
from benchmarks.plan import Plan, Unable
from benchmarks.streaming import measure as measure_streaming
from benchmarks.table import Peer, Row, Target

_GROWTH_NOISE_MB = 2
"""The resident size of a server that keeps nothing still wanders by about this much."""


def audience(plan: Plan) -> Iterator[Row]:
    seconds = 10 if plan.quick else 600
    figures = measure_audience(plan.map("xmltools"), seconds=seconds)
    viewers, above_mb = figures["viewers"], figures["above_idle_mb"]
    what = f"{viewers} viewers for {seconds} s"
    yield Row(f"{what}: processes", figures["processes"], target=Target("≤", 1))
    yield Row(f"{what}: memory above idle", above_mb, "MB", target=Target("≤", 50))
    peer = Peer("stock trame", figures["stock_trame_mb_per_viewer"])
    yield Row(f"{what}: all memory, per viewer", (figures["idle_mb"] + above_mb) / viewers, "MB", peer)
    growth_mb = figures["growth_in_second_half_mb"]
    yield Row(f"{what}: growth in the second half", growth_mb, "MB", target=Target("≤", _GROWTH_NOISE_MB))
    yield Row(f"{what}: reply, 99th percentile", figures["p99_ms"], "ms", target=Target("<", 100))
    yield Row(f"{what}: processor time that the host withheld", figures["stolen_percent"], "%")
    yield Row(f"{what}: errors in {figures['requests']:,} requests", figures["errors"], target=Target("≤", 0))


def streaming(plan: Plan) -> Iterator[Row]:
    if not find_spec("trame_vtk"):
        raise Unable("trame-vtk is missing. Run: pip install -e '.[benchmark]'")
    figures = measure_streaming(plan.map("xmltools"), seconds=2 if plan.quick else 10)
    rate, what = figures["frames_per_s"], "Streamed frames, one viewer"
    stock = Peer("VtkRemoteView", figures["stock_frames_per_s"])
    yield Row(f"{what}, moving", rate, "a second", stock, Target("≥", 1, of_ratio=True))
    peer = Peer("the same without multisampling", figures["unsmoothed_stock_frames_per_s"])
    yield Row(f"{what}, moving", rate, "a second", peer)
    yield Row(f"{what}, sharp", figures["sharp_frames_per_s"], "a second", stock)
    peer = Peer("one viewer", figures["one_viewer_mb"])
    yield Row("Memory, 20 streaming viewers", figures["crowd_mb"], "MB", peer, Target("≤", 2, of_ratio=True))
