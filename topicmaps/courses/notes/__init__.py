"""Text documents, once they are HTML: their units, definitions and links."""
