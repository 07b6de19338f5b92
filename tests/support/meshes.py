"""A mesh's wire form, read as the viewer reads it."""

from base64 import b64decode

import numpy as np


def points_of(mesh):
    points = np.frombuffer(b64decode(mesh["points"]), "<i2").reshape(3, -1).T.copy()
    for lag in (2, 4, len(points) // 3):
        for first in range(lag):
            points[first::lag] = points[first::lag].cumsum(axis=0, dtype="i2")
    return points / 8192
