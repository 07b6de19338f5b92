"""What a generator does to a note's text before it reads it as Markdown."""
