"""A map with nothing in it yet."""

from pathlib import Path

import topicmaps
from topicmaps import psi
from topicmaps.courses.vocabulary import CURRENT_VERSION, ID_PREFIX, VERSION, Vocabulary
from topicmaps.model import Name, Occurrence, Topic, TopicMap


def write_blank(path: Path, title: str) -> None:
    """It is a course, so that its topics stay in the order that they are given. Raises `TopicMapError`."""
    topic_map = TopicMap(path.absolute().as_uri())
    words, id_ = Vocabulary(topic_map), f"{ID_PREFIX}this-course"
    topic_map.reifier = Topic(
        id_,
        [f"{topic_map.base}#{id_}"],
        types=[words[psi.COURSE]],
        names=[Name(title, words[psi.TOPIC_NAME])],
        occurrences=[Occurrence(str(CURRENT_VERSION), psi.INTEGER, words[VERSION])],
        reified=topic_map,
    )
    topic_map.topics.append(topic_map.reifier)
    topicmaps.write(topic_map, path)
