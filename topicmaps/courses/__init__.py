"""Make a topic map of lecture material: Markdown, LaTeX, PDF, PowerPoint, a Common Cartridge or a table."""

from topicmaps.courses.course import Course, build, save
from topicmaps.courses.readers.registry import is_source

__all__ = ["Course", "build", "is_source", "save"]
