"""A process that reads maps and courses for a server. `workers.py` starts it, and is its other end."""

import gc
import os
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, BinaryIO

from idisc.maps import previews, reading
from idisc.maps.options import Options
from idisc.maps.processes import CORES
from idisc.maps.workers import INTERRUPT, problem_of, receive, send
from topicmaps.courses.outline import Outline

_PROGRESS_S = 0.1
_PAUSE_S = 1
"""After a preview, so that the server and the browser have the cores to show it."""


class _Interrupted(BaseException):
    """Not an `Exception`, which would count as the fault of the file that is being read."""


def main() -> None:
    # Whatever a library prints, or a program that it starts reads, must not be taken for a message.
    jobs_in, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDWR), 0)
    os.dup2(0, 1)
    jobs: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(jobs_in, jobs), daemon=True).start()
    source, earlier = None, reading.Earlier()
    while True:
        if (job := jobs.get()) == INTERRUPT:
            continue
        path, options, crashing, wants_outline = job
        if source != (path, options):
            source, earlier = (path, options), reading.Earlier()
        try:
            _answer(path, Options(**options), crashing, wants_outline, earlier, jobs, replies)
        except BrokenPipeError:
            os._exit(0)


def _listen(stream: BinaryIO, jobs: SimpleQueue[Any]) -> None:
    """Ends the process with its server, in mid-file if need be."""
    while job := receive(stream):
        jobs.put(job)
    os._exit(0)


def _answer(
    path: Path,
    options: Options,
    crashing: list[Path],
    wants_outline: bool,
    earlier: reading.Earlier,
    jobs: SimpleQueue[Any],
    replies: BinaryIO,
) -> None:
    told_s, told_file = 0.0, None

    def progress(done: float, file: Path | None) -> None:
        nonlocal told_s, told_file
        if not jobs.empty():
            raise _Interrupted
        if file != told_file or time.monotonic() - told_s > _PROGRESS_S:
            told_s, told_file = time.monotonic(), file
            send(replies, ["progress", done, file])

    def send_outline(outline: Outline) -> None:
        send(replies, ["outline", previews.of_outline(outline)])

    gc.disable()
    outlined = send_outline if wants_outline else None
    try:
        if preview := earlier.previews and earlier.previews.next():
            send(replies, ["preview", preview])
            with suppress(Empty):
                jobs.get(timeout=_PAUSE_S)
                raise _Interrupted
            gc.collect()
        else:
            earlier.previews = None
        # The map itself is freed only once the server has it, which takes a while for a large one.
        _read, packed = reading.read(
            path, options, progress, earlier, helpers=CORES - 1, crashing=crashing, outlined=outlined
        )
    except _Interrupted:
        send(replies, ["interrupted"])
        return
    except Exception as error:
        earlier.previews = None
        send(replies, ["problem", problem_of(error, path), traceback.format_exc()])
    else:
        send(replies, ["read", packed])
        del _read, packed
    gc.collect()


if __name__ == "__main__":
    main()
