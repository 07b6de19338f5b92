"""A small flat picture of a scene, by which a map is recognised in the list."""

from collections import defaultdict
from math import cos, sin

from idisc import replies

_RADIUS = 100
_TILT = 0.62
_GAP = 0.012
"""Radians between two segments wide enough to spare them."""


def thumbnail(scene: replies.Scene) -> bytes:
    scale = _RADIUS / max((ring["outer"] for ring in scene["rings"]), default=1)
    outlines: dict[int, list[str]] = defaultdict(list)
    for segment in scene["segments"]:
        ring = scene["rings"][segment["ring"]]
        gap = _GAP if segment["end"] - segment["start"] > 5 * _GAP else 0
        outlines[segment["tint"]].append(
            _sector(ring["inner"] * scale, ring["outer"] * scale, segment["start"] + gap, segment["end"])
        )
    light = "".join(f".t{tint}{{fill:{scene['tints'][tint]['light'][0]}}}" for tint in outlines)
    dark = "".join(f".t{tint}{{fill:{scene['tints'][tint]['dark'][0]}}}" for tint in outlines)
    paths = "".join(f'<path class="t{tint}" d="{"".join(parts)}"/>' for tint, parts in outlines.items())
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-104 -66 208 132">'
        f"<style>{light}@media(prefers-color-scheme:dark){{{dark}}}</style>"
        f'<g transform="scale(1 {_TILT})">{paths}</g></svg>'
    ).encode()


def _sector(inner: float, outer: float, start: float, end: float) -> str:
    def point(radius: float, angle: float) -> str:
        return f"{radius * sin(angle):.1f} {-radius * cos(angle):.1f}"

    def arc(radius: float, sweep: int, *stops: float) -> str:
        return "".join(f"A{radius:.1f} {radius:.1f} 0 0 {sweep} {point(radius, stop)}" for stop in stops)

    # In thirds, because one arc command cannot draw a full circle, nor a half one exactly.
    thirds = [start + (end - start) * part / 3 for part in (1, 2)] if end - start > 2 else []
    return (
        f"M{point(outer, start)}{arc(outer, 1, *thirds, end)}"
        f"L{point(inner, end)}{arc(inner, 0, *reversed(thirds), start)}Z"
    )
