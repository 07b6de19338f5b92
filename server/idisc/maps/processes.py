"""Starts a worker's process. This imports little, so that a server can do it before anything else."""

import os
import subprocess
import sys

CORES = min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
_ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # After Ctrl+C in mid-course, it would tell the terminal of the locks that it tidies up.
    "PYTHONWARNINGS": "ignore:resource_tracker",
}

Process = subprocess.Popen[bytes]


def start_worker(module: str = "idisc.maps.worker") -> Process:
    return subprocess.Popen(
        # Without -P, modules in the folder of somebody's course would be imported.
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ENVIRONMENT,
        # Ctrl+C is for the server, whose end ends its workers.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
