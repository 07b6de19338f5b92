"""Shows a saved note at once, while its whole course is read again."""
