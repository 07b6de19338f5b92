"""What can be wrong with a request. The messages are fit to show to whoever made it."""

from idisc.replies import ErrorCode


class QueryError(Exception):
    """The request cannot be answered as it stands."""

    def __init__(self, message: str, code: ErrorCode = "bad-request") -> None:
        super().__init__(message)
        self.code = code


class NotFound(QueryError):
    """The request names a topic or a file that the map does not have."""

    def __init__(self, message: str, code: ErrorCode = "not-found") -> None:
        super().__init__(message, code)
