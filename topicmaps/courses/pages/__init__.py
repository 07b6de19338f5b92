"""The readable pages of a course."""
