"""From a class's log to its paths, groups and forecast. docs/path-methods.md explains the methods."""
