"""A worker's process: frame specs come in on standard input, and pictures go out. It ends with its input."""

import os
import pickle
import signal
import sys
from contextlib import suppress

from idisc.render.worker import HEADER

_NICENESS = 2


def _work() -> None:
    # Ctrl+C reaches the whole group, and the server ends its workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        # Pages and searches go first.
        os.nice(_NICENESS)
    # Whatever a driver prints must not get among the pictures.
    pictures = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    from idisc.render.window import Window

    window, picture = Window(), b""
    while True:
        pictures.write(HEADER.pack(len(picture)) + picture)
        pictures.flush()
        picture = window.draw(pickle.load(sys.stdin.buffer))


with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
    _work()
