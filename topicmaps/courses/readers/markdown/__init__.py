"""Markdown and its dialects."""

from topicmaps.courses.readers.markdown.document import load

__all__ = ["load"]
