"""What a class that shows totals only keeps back."""

FEWEST = 5
"""A figure for fewer students than this is withheld."""
