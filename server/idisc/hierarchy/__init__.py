"""From associations to rings: parents, groups, ranges and folding."""
