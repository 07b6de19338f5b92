"""A process that reads saved notes for a server. `process.py` starts it, and is its other end."""

import gc
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from cachetools import LRUCache

from idisc.maps import inputs
from idisc.maps.workers import connect, send
from topicmaps import garbage_collection
from topicmaps.courses.notes.loader import is_plain_note
from topicmaps.courses.previews.rereading import Rereader
from topicmaps.packing import unpack

_MOST_COURSES = 4
_MOST_NOTES = 10
"""More are not a person's saves, and wait for the whole course."""
_GIT_INDEX = str(Path(".git/index"))


class KnownCourse:
    def __init__(self, skeleton: bytes) -> None:
        as_read, self._until_s, course = unpack(skeleton)
        self._inputs = self._now = inputs.from_plain(as_read)
        self._rereader = Rereader(course)

    def warm(self) -> None:
        """Imports the readers' libraries, and reads the site's settings."""
        for path in list(self._rereader.places)[-1:]:
            with suppress(Exception):
                self._rereader.reread(path)

    def saved(self, known: bytes) -> list[Any] | None:
        """A digest of what has been saved since the course was read, the files' stamps, and the notes.

        None if that digest is `known`, or if more has changed than the text of a few notes.
        """
        now = self._now = inputs.survey(self._inputs, self._now)
        changed = [name for name, state in now.items() if not state.equals(self._inputs[name])]
        changed = [name for name in changed if not name.endswith(_GIT_INDEX)]
        if time.time() >= self._until_s or not all(map(is_plain_note, changed)):
            return None
        now |= inputs.survey(changed, now, whole=True)
        saved = {name: now[name] for name in changed if not now[name].equals(self._inputs[name])}
        digests = [(name, state.digest) for name, state in saved.items()]
        digest = sha256(ascii(digests).encode()).digest() if saved else b""
        if digest == known or len(saved) > _MOST_NOTES:
            return None
        try:
            notes = [self._rereader.reread(Path(name)) for name in saved]
        except Exception:  # The whole reading will tell what is wrong.
            return None
        return [digest, {name: state.stamp for name, state in saved.items()}, notes] if all(notes) else None


def main() -> None:
    jobs, replies = connect()
    courses: LRUCache[str, tuple[str, KnownCourse]] = LRUCache(_MOST_COURSES)
    while True:
        name, token, skeleton, known = jobs.get()
        if skeleton:
            with garbage_collection.paused(), suppress(Exception):
                courses[name] = token, KnownCourse(skeleton)
            # Now rather than in the midst of a save.
            gc.unfreeze()
            gc.collect()
            gc.freeze()
        course = courses[name][1] if name in courses and courses[name][0] == token else None
        if course and known is None:
            course.warm()
        send(replies, [bool(course), course.saved(known) if course and known is not None else None])


if __name__ == "__main__":
    main()
