"""The first disc, which a server shows while its worker is still reading."""

from __future__ import annotations

import secrets
from typing import TYPE_CHECKING, Any

from idisc import replies
from idisc.disc.prisms import Prism
from topicmaps.courses.concepts.terms import Concepts
from topicmaps.courses.outline import Outline
from topicmaps.courses.to_topic_map import to_topic_map
from topicmaps.packing import pack_map, unpack_map

if TYPE_CHECKING:
    from idisc.maps.editing import EditedMap
    from idisc.queries import MapQueries

Preview = dict[str, Any]


def of_outline(outline: Outline) -> Preview:
    """Of a course. It has only chapters and sections."""
    topic_map = to_topic_map(outline, Concepts({}, []), "urn:outline", lambda link: "", ())
    return {"outline": pack_map(topic_map)}


def of_map(queries: MapQueries) -> Preview:
    """Of a large map, which takes seconds to hand over. It is the scene that the server will have."""
    return {"scene": queries.meshless_scene(), "prisms": list(map(list, queries.drawing().prisms()))}


def scene_of(preview: Preview, edited: EditedMap) -> replies.Scene:
    """Raises `TopicMapError`."""
    from idisc.queries.scene import with_mesh

    if "scene" in preview:
        return with_mesh(preview["scene"], list(map(Prism._make, preview["prisms"])))
    # Another server may show something else for the same files, so the revision is not made from them.
    return edited.queries_of(unpack_map(preview["outline"]), {}, secrets.token_hex(8)).scene()
