"""What a server shows until a whole course has been read: its outline."""

import secrets
from typing import Any

from topicmaps.courses import Course
from topicmaps.courses.concepts.terms import Concepts
from topicmaps.courses.outline import Outline
from topicmaps.courses.to_topic_map import to_topic_map
from topicmaps.packing import pack_map


def of_outline(outline: Outline) -> dict[str, Any]:
    """Packed as a reading is. It has only chapters and sections, and is good for nothing but a first disc."""
    topic_map = to_topic_map(outline, Concepts({}, []), "urn:outline", lambda link: "", ())
    # Another server may show something else for the same files, so the revision is not made from them.
    return {"revision": secrets.token_hex(8), "map": pack_map(topic_map), "course": None}


def pack_course(course: Course) -> list[Any]:
    return [dict(course.files), course.read, course.left_out]
