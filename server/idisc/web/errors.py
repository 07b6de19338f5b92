"""The ways in which the server says no."""


class HttpError(Exception):
    """A request cannot be answered. The message is fit to show."""

    def __init__(self, status: int, title: str, message: str) -> None:
        super().__init__(message)
        self.status = status
        self.title = title


class Loading(Exception):
    """The map is still being read. The gateway asks again, so that no thread waits for it."""

    def __init__(self, name: str) -> None:
        super().__init__(f"The map {name} is still loading. Try again in a moment.")
