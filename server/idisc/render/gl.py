"""Which GL the workers draw with."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

REMEDY = (
    "Install libegl1 and libgl1-mesa-dri, or libosmesa6 (on Fedora, mesa-libEGL and mesa-dri-drivers)."
    if sys.platform == "linux"
    else "Install a graphics driver with OpenGL 3.2."
)

_WINDOW_VARIABLE = "VTK_DEFAULT_OPENGL_WINDOW"
_WINDOWS = {"EGL": "vtkEGLRenderWindow", "OSMesa": "vtkOSOpenGLRenderWindow"}
_PROBE_TIMEOUT_S = 30


@dataclass(frozen=True, slots=True)
class GL:
    description: str
    environment: dict[str, str]
    """What makes VTK use it."""


def find() -> list[GL]:
    """The best GL that works here, then those to try if VTK cannot use it. Empty if there is none."""
    if sys.platform != "linux":
        return [GL("the system's OpenGL", {})]
    wanted = os.environ.get(_WINDOW_VARIABLE)
    backends = [name for name, window in _WINDOWS.items() if window == wanted] or list(_WINDOWS)
    for position, backend in enumerate(backends):
        if best := _probe(backend):
            rest = backends[position + 1 :]
            return [best, *(GL(f"software GL through {name}", _choosing(name, 0)) for name in rest)]
    return []


def _choosing(backend: str, device: int) -> dict[str, str]:
    return {_WINDOW_VARIABLE: _WINDOWS[backend], "VTK_DEFAULT_EGL_DEVICE_INDEX": str(device)}


def _probe(backend: str) -> GL | None:
    command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("probe.py")), backend.lower()]
    with suppress(OSError, subprocess.SubprocessError, ValueError, IndexError):
        printed = subprocess.run(command, capture_output=True, timeout=_PROBE_TIMEOUT_S, check=True).stdout
        found = json.loads(printed.splitlines()[-1])
        kind = "software GL" if found["software"] else "the GPU"
        return GL(f"{kind} through {backend}, {found['renderer']}", _choosing(backend, found["device"]))
    return None
