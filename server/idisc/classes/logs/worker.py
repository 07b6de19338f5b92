"""Reads an uploaded file in a process of its own, which ends with the file and is held to limits."""

import os
import subprocess
import sys
import time
from dataclasses import asdict
from pathlib import Path
from typing import Any

from idisc.classes.logs.reading.events import Events, read_events
from idisc.classes.logs.reading.grades import Graded, match_grades, read_grade_table
from idisc.classes.logs.reading.people import Roster
from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.errors import QueryError
from idisc.maps.limits import Limits, enforced
from topicmaps.errors import TopicMapError
from topicmaps.packing import pack, unpack


def events_in(file: Path, answers: Answers, limits: Limits) -> Events:
    """Raises as `read_events` does."""
    return Events(**_ask(file, answers, None, limits))


def grades_in(file: Path, answers: Answers, roster: Roster, limits: Limits) -> Graded:
    """Raises as `match_grades` does."""
    return Graded(**_ask(file, answers, asdict(roster), limits))


def _ask(file: Path, answers: Answers, roster: object, limits: Limits) -> Any:
    command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    # What a crash prints could quote the file, and so stays out of the server's log.
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        try:
            with enforced(limits, process.pid, time.monotonic()):
                said, _ = process.communicate(pack([file, asdict(answers), roster]))
        except TopicMapError:
            message = "Reading this takes more time or memory than an upload may. Give it to `idisc paths`."
            raise TopicMapError(message, str(file)) from None
    match unpack(said) if said and not process.returncode else None:
        case ["read", result]:
            return result
        case ["unclear", questions, line]:
            raise Unclear(questions, str(file), line)
        case ["problem", problem]:
            raise TopicMapError(problem.message, str(file), problem.line)
    raise TopicMapError("i-Disc failed on this file. Save it again as CSV.", str(file))


def _answer(file: Path, answers: Answers, roster: dict[str, Any] | None) -> list[Any]:
    try:
        if roster is None:
            return ["read", vars(read_events(file, answers))]
        return ["read", vars(match_grades(read_grade_table(file, answers), Roster(**roster), answers))]
    except Unclear as unclear:
        return ["unclear", unclear.questions, unclear.line]
    except TopicMapError as error:
        return ["problem", error.problem]
    except QueryError as error:
        return ["problem", TopicMapError(str(error)).problem]


if __name__ == "__main__":
    path, answered, known = unpack(sys.stdin.buffer.read())
    sys.stdout.buffer.write(pack(_answer(path, Answers(**answered), known)))
