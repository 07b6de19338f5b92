"""What can go wrong with a map: warnings, and the root of the errors."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Problem:
    """One thing wrong with an input, with its remedy, and where it is."""

    message: str
    file: str | None = None
    line: int | None = None
    code: str = field(default="source", compare=False)
    """Names the kind of fault for programs. It stays the same when the wording changes."""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        return f"{place}: {self.message}" if place else self.message


class TopicMapError(Exception):
    """A map cannot be read or written."""

    def __init__(
        self, message: str, file: str | None = None, line: int | None = None, code: str = "unreadable"
    ) -> None:
        self.problem = Problem(message, file, line, code)
        super().__init__(str(self.problem))
