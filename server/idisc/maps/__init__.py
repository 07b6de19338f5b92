"""Loading maps and courses, checking them, and following changes to their files."""
