"""A process that reads maps and courses for a server. `workers.py` starts it, and is its other end."""

import gc
import os
import time
import traceback
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO

from idisc.maps import previews, reading
from idisc.maps.options import Options
from idisc.maps.processes import CORES
from idisc.maps.workers import INTERRUPT, connect, problem_of, send
from topicmaps.courses.outline import Outline

_PROGRESS_S = 0.1


class _Interrupted(BaseException):
    """Not an `Exception`, which would count as the fault of the file that is being read."""


def main() -> None:
    jobs, replies = connect()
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
        # The map itself is freed only once the server has it, which takes a while for a large one.
        _read, packed = reading.read(
            path, options, progress, earlier, helpers=CORES - 1, crashing=crashing, outlined=outlined
        )
    except _Interrupted:
        send(replies, ["interrupted"])
        return
    except Exception as error:
        send(replies, ["problem", problem_of(error, path), traceback.format_exc()])
    else:
        send(replies, ["read", packed])
        del _read, packed
    gc.collect()


if __name__ == "__main__":
    main()
