"""Make a topic map of lecture material: notes, slides, a book, a portal's export or a table."""

from topicmaps.courses.course import Course, build
from topicmaps.courses.saving import save
from topicmaps.courses.sources import is_source

__all__ = ["Course", "build", "is_source", "save"]
