"""Showing a saved note in a course that was read before, while all other notes stay as they are."""
