"""Read and write topic maps (ISO 13250)."""

from topicmaps.errors import TopicMapError
from topicmaps.model import TopicMap
from topicmaps.reading.loader import read
from topicmaps.writing import write

__all__ = ["TopicMap", "TopicMapError", "read", "write"]
