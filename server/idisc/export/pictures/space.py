"""Places on the disc and in its picture. Angles are radians, clockwise from the far side."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan2, cos, hypot, pi, sin, tau
from typing import NamedTuple

from idisc.disc.camera import DISTANCE, Camera

FRONT = pi


class Point(NamedTuple):
    """Pixels from the camera's top left corner."""

    x: float
    y: float


class Spot(NamedTuple):
    """A place on or above the disc. It turns with the disc."""

    angle: float
    radius: float
    height: float

    @property
    def xyz(self) -> tuple[float, float, float]:
        return self.radius * sin(self.angle), self.radius * cos(self.angle), self.height


@dataclass(frozen=True, slots=True)
class Eye:
    camera: Camera
    turn: float

    def show(self, angle: float, radius: float, height: float) -> Point:
        return Point(*self.camera.project(angle + self.turn, radius, height))

    def spot(self, x: float, y: float, height: float) -> Spot:
        """The spot at a given height that appears at a point."""
        camera = self.camera
        sine, cosine = sin(camera.elevation), cos(camera.elevation)
        up, depth = (camera.y - y) / camera.focal, DISTANCE - height * sine
        away = (up * depth - height * cosine) / (sine - up * cosine)
        across = (x - camera.x) / camera.focal * (depth + away * cosine)
        return Spot((atan2(across, away) - self.turn) % tau, hypot(across, away), height)


def between(start: float, end: float) -> float:
    """The shorter way round from one direction to another."""
    return (end - start + pi) % tau - pi


def mix(start: float, end: float, share: float) -> float:
    return start + (end - start) * share


def clamp(value: float, least: float, most: float) -> float:
    return min(most, max(least, value))


def above(spots: Sequence[Spot], height: float) -> Spot:
    """The spot over the middle of some others."""
    x, y = (sum(spot.xyz[axis] for spot in spots) / len(spots) for axis in (0, 1))
    return Spot(atan2(x, y), hypot(x, y), height)
