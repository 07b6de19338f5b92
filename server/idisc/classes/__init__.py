"""A class of students: its record, what its instructor sees of it, and the paths that it takes."""
