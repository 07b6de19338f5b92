"""A topic map as arrays: its topics, names, languages and association types."""
