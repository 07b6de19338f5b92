"""One reader for each kind of file, and the registry that chooses among them."""
