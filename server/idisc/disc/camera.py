"""The one fixed perspective on the disc. The viewer's twin of this is viewer/src/geometry/camera.ts."""

from __future__ import annotations

from dataclasses import dataclass
from math import cos, radians, sin, sqrt

DISTANCE = 3.6
"""From the disc's centre to the eye, in radii of the handle."""


@dataclass(frozen=True, slots=True)
class Camera:
    """Lengths are pixels from the picture's top left corner; angles are radians."""

    width: float
    height: float
    elevation: float
    focal: float
    x: float
    y: float
    """`x` and `y` are where the disc's centre appears."""

    @classmethod
    def fit(cls, width: float, height: float) -> Camera:
        """The largest view of the whole disc. A tall picture looks down more steeply, to use its height."""
        margin = min(width, height) * 0.035
        elevation = radians(min(62, max(40, 64 * height / width)))
        near = sin(elevation) / (DISTANCE - cos(elevation))
        far = sin(elevation) / (DISTANCE + cos(elevation))
        side = 1 / sqrt(DISTANCE**2 - cos(elevation) ** 2)
        focal = min((width / 2 - margin) / side, (height - 2 * margin) / (near + far))
        return cls(width, height, elevation, focal, width / 2, height / 2 - focal * (near - far) / 2)

    def project(self, angle: float, radius: float, height: float) -> tuple[float, float]:
        """Where a point appears. `angle` includes the disc's turn."""
        across, away = radius * sin(angle), radius * cos(angle)
        scale = self.focal / (DISTANCE + away * cos(self.elevation) - height * sin(self.elevation))
        up = away * sin(self.elevation) + height * cos(self.elevation)
        return self.x + across * scale, self.y - up * scale
