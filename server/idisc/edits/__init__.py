"""An instructor's edits: the file that keeps them, and the map that results from them."""
