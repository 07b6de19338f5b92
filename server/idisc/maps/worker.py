"""A process that reads maps and courses for a server. `workers.py` starts it, and is its other end."""

import gc
import os
import time
import traceback
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO

from idisc.maps import previews, reading
from idisc.maps.disk_cache import DiskCache
from idisc.maps.editing import EditedMap
from idisc.maps.loading import map_name
from idisc.maps.options import Options
from idisc.maps.processes import CORES
from idisc.maps.workers import INTERRUPT, Wishes, connect, problem_of, send
from topicmaps import TopicMap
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
        path, options, crashing, wishes = job
        if source != (path, options):
            source, earlier = (path, options), reading.Earlier()
        try:
            _answer(path, Options(**options), crashing, Wishes(*wishes), earlier, jobs, replies)
        except BrokenPipeError:
            os._exit(0)


def _answer(
    path: Path,
    options: Options,
    crashing: list[Path],
    wishes: Wishes,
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
        send(replies, ["preview", previews.of_outline(outline)])

    def index(topic_map: TopicMap, revision: str) -> list[Any]:
        from idisc.queries.storing import store

        queries = EditedMap(path, map_name(path), options).queries_of(topic_map, None, revision)
        if wishes.preview:
            send(replies, ["preview", previews.of_map(queries)])
        return store(queries)

    def read() -> reading.Packed:
        """The map itself is freed, before the server takes room for its copy."""
        if wishes.only_indexes and (packed := reading.add_indexes(DiskCache(path, options), index)):
            return packed
        return reading.read(
            path,
            options,
            progress,
            earlier,
            helpers=CORES - 1,
            crashing=crashing,
            outlined=send_outline if wishes.preview else None,
            index=index if wishes.indexes else None,
        )[1]

    gc.disable()
    try:
        packed = read()
    except _Interrupted:
        send(replies, ["interrupted"])
        return
    except Exception as error:
        send(replies, ["problem", problem_of(error, path), traceback.format_exc()])
    else:
        send(replies, ["read", packed])
        del packed
    gc.collect()


if __name__ == "__main__":
    main()
