"""What the readers of all syntaxes share: from a file's bytes to a merged map with its warnings."""
