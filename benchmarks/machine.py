"""The machine that the figures come from."""

import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks import peers
from benchmarks.chromium import EXECUTABLE

_SPIN = """
import os, sys
os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
while os.getppid() == int(sys.argv[1]):
    sum(range(100_000))
"""


def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.machine()


def withheld_percent() -> float:
    """The share of processor time that a virtual machine's host has kept back since the last call."""
    return float(getattr(psutil.cpu_times_percent(), "steal", 0.0))


@contextmanager
def wakeful() -> Iterator[None]:
    """On Linux, keeps every processor from sleeping, with a loop that gives way to any other work.

    A virtual processor that sleeps has to queue at its host when it wakes, for longer than a hover takes.
    """
    with ExitStack() as loops:
        for _ in os.sched_getaffinity(0) if sys.platform == "linux" else ():
            loop = loops.enter_context(subprocess.Popen([sys.executable, "-c", _SPIN, str(os.getpid())]))
            loops.callback(loop.terminate)
        yield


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
