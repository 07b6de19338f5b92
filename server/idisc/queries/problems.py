"""A map's warnings and errors, as replies carry them."""

from dataclasses import replace
from pathlib import PurePath

from idisc import replies
from topicmaps.courses.encodings import readable
from topicmaps.errors import Problem


def problem_reply(problem: Problem) -> replies.Problem:
    return {"message": problem.message, "file": problem.file, "line": problem.line, "code": problem.code}


def without_folders(problem: Problem) -> Problem:
    """Visitors are not told where the server keeps its files."""
    name = problem.file and readable(PurePath(problem.file).name)
    return replace(problem, message=readable(problem.message), file=name)
