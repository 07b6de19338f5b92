"""What a course teaches, and where."""
