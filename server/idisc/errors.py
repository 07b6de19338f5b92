"""What can be wrong with a request. The messages are fit to show to whoever made it."""


class QueryError(Exception):
    """The request cannot be answered as it stands."""


class NotFound(QueryError):
    """The request names a topic or a file that the map does not have."""
