"""What a server shows until a whole course has been read: at first its outline, and later a saved note."""

import secrets
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from idisc.maps import inputs
from idisc.maps.inputs import Inputs
from topicmaps import TopicMap
from topicmaps.courses import Course
from topicmaps.courses.concepts.terms import Concepts
from topicmaps.courses.course import Build
from topicmaps.courses.notes.loader import is_plain_note
from topicmaps.courses.outline import Outline
from topicmaps.courses.to_topic_map import to_topic_map
from topicmaps.packing import pack_map


def of_outline(outline: Outline) -> dict[str, Any]:
    """Packed as a reading is. It has only chapters and sections, and is good for nothing but a first disc."""
    topic_map = to_topic_map(outline, Concepts({}, []), "urn:outline", lambda link: "", ())
    return _packed(topic_map, None)


def _packed(topic_map: TopicMap, course: Course | None) -> dict[str, Any]:
    # Another server may show something else for the same files, so the revision is not made from them.
    return {
        "revision": secrets.token_hex(8),
        "map": pack_map(topic_map),
        "course": course and pack_course(course),
    }


def pack_course(course: Course) -> list[Any]:
    return [dict(course.files), course.read, course.left_out]


@dataclass
class Previews:
    build: Build
    inputs: Inputs
    """The files as the build has them."""
    until_s: float

    def next(self) -> dict[str, Any] | None:
        """Packed as a reading is. None if more has changed than a note's text; then this is of no use."""
        now = inputs.survey(self.inputs, self.inputs)
        saved = [name for name, state in now.items() if not state.equals(self.inputs[name])]
        if time.time() >= self.until_s or not all(map(is_plain_note, saved)):
            return None
        try:
            if not self.build.reread(map(Path, saved)):
                return None
            course = self.build.course()
        except Exception:  # The whole reading will tell what is wrong.
            return None
        self.inputs = now
        return _packed(course.topic_map, course)
