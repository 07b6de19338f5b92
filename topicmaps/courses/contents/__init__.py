"""Which files make a course, and in which order: from a table of contents, or from their names."""
