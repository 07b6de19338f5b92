"""A class as CSV, in which text stays text when a spreadsheet opens it."""

import re
from collections.abc import Iterator

import numpy as np

from idisc.classes.monitoring.changes import stable_order
from idisc.classes.monitoring.headcounts import told
from idisc.classes.monitoring.survey import Shown, Survey
from idisc.classes.record.schema import ACTIONS

_ROWS_AT_ONCE = 10_000
_SIGN = "=+\\-@\uff1d\uff0b\uff0d\uff20"
_MONTH = (
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
)
_NUMERAL = rf"(?:[\d\s.,:/%()$€£¥+\-]|(?<=\d)[etz]|[ap]m|{_MONTH})"
_NO_TEXT = re.compile(rf"[\s'#{_SIGN}]|(?:true|false)\s*$|(?=.*\d){_NUMERAL}+$", re.IGNORECASE)
"""A formula, an error, a truth value, a number or a date. Also an apostrophe, so that one can be dropped."""
_FORMULA_WITHIN = re.compile(rf'([;\t\r\n])(?=[ "]*[{_SIGN}])')
"""A spreadsheet that expects semicolons or tabs begins a cell there, within quotation marks too."""
_TO_QUOTE = re.compile(r'[",;\t\r\n]')


def cell(text: str) -> str:
    text = _FORMULA_WITHIN.sub(r"\1'", f"'{text}" if _NO_TEXT.match(text) else text)
    return '"' + text.replace('"', '""') + '"' if _TO_QUOTE.search(text) else text


def events_csv(survey: Survey) -> Iterator[str]:
    """The earliest first."""
    yield "student,topic,time,action\r\n"
    ids = survey.course.tree.ids
    students = [cell(name) for name in survey.history.pseudonyms]
    topics = {order: cell(ids[order]) for order in np.flatnonzero(np.bincount(survey.events.topic)).tolist()}
    by_time = stable_order(survey.events.time_ms)
    for first in range(0, len(by_time), _ROWS_AT_ONCE):
        some = survey.events[by_time[first : first + _ROWS_AT_ONCE]]
        times = np.datetime_as_string(some.time_ms.astype("datetime64[ms]"), timezone="UTC")
        rows = zip(*(each.tolist() for each in (some.student, some.topic, times, some.action)), strict=True)
        yield "".join(
            [
                f"{students[who]},{topics[what]},{time},{ACTIONS[action]}\r\n"
                for who, what, time, action in rows
            ]
        )


def totals_csv(survey: Survey, totals_only: bool) -> Iterator[str]:
    """In the disc's order: each lesson of a course, and whatever else has been opened or holds what has."""
    yield "topic,name,students,opened,done,stuck\r\n"
    course, tree = survey.course, survey.course.tree
    weights = np.bincount(survey.states().opened.node, minlength=len(course.ends)) + (
        course.is_lesson & course.nested
    )
    before = np.concatenate(([0], np.cumsum(weights)))
    nodes = np.flatnonzero(before[course.ends] > before[:-1])
    shown = Shown(survey.states(), course, nodes)
    counts = [each.by_node(shown.count)[at] for each, at in zip(shown.states, shown.columns, strict=True)]
    rows = told(np.column_stack((np.full(len(nodes), survey.size), *counts)), totals_only)
    for order, row in zip(nodes.tolist(), rows, strict=True):
        # That a topic is listed at all would tell that somebody has opened it.
        if tree.kinds[order] == "topic" and (
            row[1] or (course.nested and course.lessons_in(np.array(order)))
        ):
            figures = ("" if count is None else str(count) for count in row)
            yield ",".join((cell(tree.ids[order]), cell(tree.names[order]), *figures)) + "\r\n"
