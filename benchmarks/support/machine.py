"""The machine that the figures come from."""

import os
import platform
import re
import subprocess
from contextlib import suppress
from datetime import date
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks.support import peers
from benchmarks.support.chromium import EXECUTABLE


def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.machine()


def stolen_percent() -> float:
    """The share of processor time that a virtual machine's host has kept back since the last call."""
    return float(getattr(psutil.cpu_times_percent(), "steal", 0.0))


def describe() -> str:
    software = {"Python": platform.python_version(), "lxml": version("lxml"), "VTK": version("vtk")}
    if EXECUTABLE:
        said = subprocess.run([EXECUTABLE, "--version"], capture_output=True, text=True).stdout
        software["Chromium"] = next(iter(re.findall(r"\d+", said)), "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return (
        f"{date.today()}: {_processor()}, {cores} cores, {psutil.virtual_memory().total / 2**30:.0f} GiB, "
        f"{platform.system()}, load {psutil.getloadavg()[0]:.1f} at the start.\n"
        + ", ".join(f"{name} {number}" for name, number in (software | peers.versions()).items())
        + "."
    )
