"""For the tests of server-side drawing."""

from base64 import b64encode
from io import BytesIO
from struct import pack

import numpy as np
from PIL import Image

GL_LIBRARIES = {
    "EGL": ["libEGL.so", "libEGL.so.1"],
    "OSMesa": ["libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"],
}


def without(folder, *backends):
    """An environment in which these GL libraries cannot be loaded, as empty files are found first."""
    for backend in backends or GL_LIBRARIES:
        for name in GL_LIBRARIES[backend]:
            (folder / name).touch()
    return {"LD_LIBRARY_PATH": str(folder)}


def pixels(encoded):
    return np.asarray(Image.open(BytesIO(encoded)).convert("RGB")).astype(int)


def differing(one, other):
    """The share of pixels that differ plainly."""
    assert one.shape == other.shape
    return (np.abs(one - other).max(axis=2) > 48).mean()


def prisms(*shapes, colour=(255, 0, 0)):
    return b64encode(b"".join(pack("<6f3Bx", *shape, *colour) for shape in shapes)).decode()


def request(**changes):
    view = {"theme": "light", "width": 320, "height": 200, "turn": 0, "scale": 1, "encoding": "sharp"}
    return view | changes
