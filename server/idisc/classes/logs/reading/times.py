"""A column of times, however they are spelled, as seconds by the class's own clock."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from idisc.classes.logs.reading import months
from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.classes.logs.reading.tables import Table
from idisc.classes.paths.log import DAY_S
from idisc.errors import QueryError
from idisc.replies.logs import DateOrder, LogChoice, LogQuestion

_LEAP_YEAR = 2000
ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_ONE_SPELLING = "Spell all dates in one order, or name the right one."
_EPOCH = date(1970, 1, 1)
YEARS = range(1990, 2099)
_EXCEL_EPOCH_DAYS = 25569
_LONGEST = 80
_MORNING, _AFTERNOON = (
    r"a\.? ?m\.?|vorm\.?|上午|午前|오전|ص|π\.?μ\.?",
    r"p\.? ?m\.?|nachm\.?|下午|午後|오후|م|μ\.?μ\.?",
)
_HALF = rf"(?<![^\W\d])(?:{_MORNING}|{_AFTERNOON})(?![^\W\d])"
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2}
_ZONE_HOURS |= {"mesz": 2, "eet": 2, "eest": 3, "msk": 3, "jst": 9, "aest": 10, "aedt": 11, "est": -5}
_ZONE_HOURS |= {"edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_ZONE = rf"(?: ?(?P<zone>{'|'.join(_ZONE_HOURS)})\b)?"
_ZONE += r"(?: ?(?P<sign>[-+−])(?P<hours>\d\d?):?(?P<minutes>\d\d)?(?![\d/.-]))?"
_CLOCKS = [
    re.compile(
        rf"(?P<before>{_HALF})? ?{clock}(?: ?(?P<after>{_HALF}))?{_ZONE}(?: ?[(\[].*[)\]])?", re.IGNORECASE
    )
    for clock in (
        # The second colon is that of a web server's log, after the year.
        r"(?:(?<=\d)[t:])?(?<!\d)(?P<h>\d\d?) ?[:h时時시] ?(?P<m>\d\d?)(?!\d)"
        r"(?:[:分분] ?(?P<s>\d\d?)(?:[.,]\d+)?)?[分秒분초]?",
        r"(?<=[ t])(?P<h>\d\d?)\.(?P<m>\d\d)(?:\.(?P<s>\d\d))?(?![\d.])",
        rf"(?<= )(?P<h>\d\d?)(?P<m>)(?P<s>)(?= ?{_HALF})",
        r"(?<=\d{8})[t _](?P<h>\d\d)(?P<m>\d\d)(?P<s>\d\d)?",
    )
]
_NUMBER = re.compile(r"\d+([.,]\d+)?(e\+?\d\d?)?", re.IGNORECASE)
_ISO = re.compile(r"(\d{4}-\d\d-\d\d)[ T]([01]\d|2[0-3]):([0-5]\d):([0-5]\d)")


class _Spelled(NamedTuple):
    day: str
    seconds: int
    offset_s: int | None = None
    """From UTC, where the time says."""


class _Day(NamedTuple):
    numbers: tuple[str, ...]
    month: int | None
    """If it is given by name."""
    is_year_first: bool


@dataclass(frozen=True, slots=True)
class Times:
    values: list[int | None]
    """None for a cell that holds no time."""
    order: DateOrder | None
    """How dates were read that can be spelled in several orders."""


def is_time(cell: str) -> bool:
    """Whether it looks like a date. A bare number does not, as it may be anything."""
    if _NUMBER.fullmatch(cell) or not (spelled := _spelled(cell)):
        return False
    numbers = len(re.findall(r"\d+", spelled.day))
    return bool(re.fullmatch(r"\d+([-./]) ?\d+\1 ?\d+\W*", spelled.day)) or (
        spelled.day != cell and numbers > 0
    )


def is_clock(cell: str) -> bool:
    """Whether it is a time of day without a date."""
    spelled = _spelled(f" {cell}")
    return bool(spelled and not re.search(r"\d", spelled.day) and re.search(r"\d", cell))


def zone_named(name: str) -> tzinfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise QueryError(f'There is no time zone "{name[:80]}". Name one such as Europe/Berlin.') from None


def local_offset_s(utc_s: int, zone: tzinfo) -> int:
    return int((datetime.fromtimestamp(utc_s, zone).utcoffset() or timedelta()).total_seconds())


def read_times(cells: list[str], table: Table, answers: Answers) -> Times:
    """`cells` has one for each of the table's rows. Raises `Unclear`."""
    spelled = {cell: _spelled(cell) for cell in dict.fromkeys(cells)}
    examples = {each.day: cell for cell, each in reversed(spelled.items()) if each}
    days, order = _Calendar(dict(reversed(examples.items())), cells, table, answers).read()
    offsets = Counter(each.offset_s for each in spelled.values() if each and each.offset_s is not None)
    usual_s = offsets.most_common(1)[0][0] if offsets else 0
    zone = zone_named(answers.zone) if answers.zone else None

    def seconds(each: _Spelled | None) -> int | None:
        if not each or each.day not in days:
            return None
        written = (days[each.day] - _EPOCH).days * DAY_S + each.seconds
        if each.offset_s is None:
            return written
        utc_s = written - each.offset_s
        return utc_s + (local_offset_s(utc_s, zone) if zone else usual_s)

    values = {cell: seconds(each) for cell, each in spelled.items()}
    return Times([values[cell] for cell in cells], order)


def _spelled(cell: str) -> _Spelled | None:
    if plain := _ISO.fullmatch(cell):
        return _Spelled(plain[1], int(plain[2]) * 3600 + int(plain[3]) * 60 + int(plain[4]))
    if not cell or len(cell) > _LONGEST:
        return None
    if _NUMBER.fullmatch(cell):
        return _from_number(cell)
    for pattern in _CLOCKS:
        if (clock := pattern.search(cell)) and (
            pattern is not _CLOCKS[1] or not re.search(r"\d", cell[clock.end() :])
        ):
            return _with_clock(f"{cell[: clock.start()]} {cell[clock.end() :]}".strip(), clock)
    return _Spelled(cell, 0)


def _with_clock(day: str, clock: re.Match[str]) -> _Spelled | None:
    hour, minute, second = (int(clock[part] or 0) for part in "hms")
    if (half := clock["before"] or clock["after"]) and hour <= 12:
        hour = hour % 12 + (12 if re.fullmatch(_AFTERNOON, half, re.IGNORECASE) else 0)
    if minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0):
        return None
    offset_s = _ZONE_HOURS[clock["zone"].lower()] * 3600 if clock["zone"] else None
    if clock["sign"]:
        offset_s = (int(clock["hours"]) * 60 + int(clock["minutes"] or 0)) * (
            60 if clock["sign"] == "+" else -60
        )
    return _Spelled(day, hour * 3600 + minute * 60 + second, offset_s)


def _from_number(cell: str) -> _Spelled | None:
    """A date without separators, Excel's count of days, or Unix time in any unit."""
    if packed := re.fullmatch(r"((?:199|20\d)\d[01]\d[0-3]\d)(?:(\d\d)(\d\d)(\d\d)?)?", cell):
        hour, minute, second = (int(part or 0) for part in packed.groups()[1:])
        return _Spelled(packed[1], hour * 3600 + minute * 60 + second)
    number = float(cell.replace(",", "."))
    readings = [
        ((number - _EXCEL_EPOCH_DAYS) * DAY_S, None),
        *((number / 1000**power, 0) for power in range(4)),
    ]
    for seconds, offset_s in readings:
        if 1970 + seconds // (365.25 * DAY_S) in YEARS:
            days, rest = divmod(round(seconds) if offset_s is None else int(seconds), DAY_S)
            return _Spelled(str(_EPOCH + timedelta(days)), rest, offset_s)
    return None


class _Calendar:
    """Settles for a whole column which number is the day, which the month, and which the year."""

    def __init__(self, examples: dict[str, str], cells: list[str], table: Table, answers: Answers) -> None:
        self._examples, self._cells, self._table, self._answers = examples, cells, table, answers
        words = {text: months.words(text) for text in examples}
        named, *others = months.months_of(words.values())
        if others:
            text = next(text for text in examples if named.get(words[text]) != others[0].get(words[text]))
            raise self._fault(
                text, "names a month that differs from language to language. Write it as 2026-10-26."
            )
        self._days = {
            text: _Day(_numbers(text), named.get(words[text]), bool(re.search("[年년]", text)))
            for text in examples
        }

    def read(self) -> tuple[dict[str, date], DateOrder | None]:
        readings = {order: self._read(order) for order in get_args(DateOrder)}
        open_ = [text for text in self._days if len({each.get(text) for each in readings.values()}) > 1]
        order = self._answers.dates
        fitting = self._fitting(readings, open_) if not order else {order: readings[order]}
        order, days = next(iter(fitting.items()))
        if misfit := next((text for text in open_ if text not in days), None):
            raise self._fault(misfit, f"is no date in the order {ORDERS[order]}. {_ONE_SPELLING}")
        questions: list[LogQuestion] = []
        if len(fitting) > 1:
            text = next(text for text in open_ if len({each[text] for each in fitting.values()}) > 1)
            choices = [_choice(each, reading) for each, reading in fitting.items()]
            questions.append({"option": "dates", "example": self._examples[text], "choices": choices})
        if not self._answers.year and (bare := next((text for text in days if self._lacks_year(text)), None)):
            this_year = datetime.now(UTC).year
            choices = [
                _choice(str(year), self._read(order, year)) for year in range(this_year, this_year - 15, -1)
            ]
            questions.append({"option": "year", "example": self._examples[bare], "choices": choices})
        if questions:
            raise Unclear(questions, self._table.file, self._line(questions[0]["example"]))
        self._check_converted(open_, days)
        is_in_figures = any(not self._days[text].month for text in open_)
        return days, order if is_in_figures else None

    def _fitting(
        self, readings: dict[DateOrder, dict[str, date]], open_: list[str]
    ) -> dict[DateOrder, dict[str, date]]:
        most = max(map(len, readings.values()))
        fitting = {order: days for order, days in readings.items() if len(days) == most}
        # Days taken for years spread a course over decades, or put it in the future.
        spans = {
            order: _span_days([days[text] for text in open_ if text in days])
            for order, days in fitting.items()
        }
        for order in list(fitting):
            rivals = [other for other in fitting if (other == "ymd") != (order == "ymd")]
            if any(spans[order] >= 360 and spans[order] > 2 * spans[other] for other in rivals):
                del fitting[order]
        soon = datetime.now(UTC).date() + timedelta(366)
        past = {order: days for order, days in fitting.items() if max(days.values(), default=soon) <= soon}
        if ("ymd" in past) != ("ymd" in fitting) or list(past) == ["ymd"]:
            fitting = past or fitting
        if any(text not in next(iter(fitting.values())) for text in open_):
            return dict([next(iter(fitting.items()))])
        distinct = {tuple(days.values()): order for order, days in reversed(fitting.items())}
        return {order: days for order, days in fitting.items() if order in distinct.values()}

    def _check_converted(self, open_: list[str], days: dict[str, date]) -> None:
        """A spreadsheet that expects the other order swaps what it can, and leaves the rest as text."""
        texts = [days[text] for text in open_ if not self._days[text].month]
        converted = [text for text in days if re.fullmatch(r"\d{4}-\d\d-\d\d", text)]
        if not (texts and converted) or min(each.day for each in texts) <= 12:
            return
        if max((taken := [days[text] for text in converted]), key=lambda each: each.day).day <= 12:
            swapped = [date(each.year, each.day, each.month) for each in taken]
            if _span_days(texts + swapped) < _span_days(texts + taken):
                message = "seems to have had its day and month swapped by a spreadsheet."
                raise self._fault(converted[0], f"{message} Use the log as it was downloaded.")

    def _lacks_year(self, text: str) -> bool:
        day = self._days[text]
        return len(day.numbers) + bool(day.month) == 2

    def _read(self, order: DateOrder, year: int | None = None) -> dict[str, date]:
        found = {text: each for text, day in self._days.items() if (each := _date(day, order))}
        bare = sorted({each for text, each in found.items() if self._lacks_year(text)})
        if not bare or not (year := year or self._answers.year):
            return found
        # A term may run over New Year, so it is taken to begin after its longest pause.
        gaps = [(later - earlier, later) for earlier, later in pairwise([bare[-1] - timedelta(366), *bare])]
        first = max(gaps)[1]
        for text in filter(self._lacks_year, list(found)):
            each = found.pop(text)
            try:
                found[text] = each.replace(year=year + (each < first))
            except ValueError:
                if self._answers.year:
                    raise self._fault(
                        text, "is no day of that year. Give the year of the first event."
                    ) from None
        return found

    def _line(self, cell: str) -> int:
        return self._table.rows[self._cells.index(cell)][0]

    def _fault(self, text: str, message: str) -> Exception:
        cell = self._examples[text]
        return self._table.fault(f'"{cell}" {message}', self._line(cell))


def _numbers(text: str) -> tuple[str, ...]:
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1 and len(packed := numbers[0]) == 8:
        return packed[:4], packed[4:6], packed[6:]
    return tuple(numbers)


def _date(day: _Day, order: DateOrder) -> date | None:
    """A date without a year gets `_LEAP_YEAR`."""
    numbers = day.numbers
    if not numbers or len(numbers) + bool(day.month) not in (2, 3):
        return None
    parts: str = "ymd" if len(numbers[0]) == 4 or day.is_year_first else order
    if len(numbers[-1]) == 4 and parts == "ymd":
        # With the month's name, there is nothing left to choose.
        parts = "dmy" if day.month else ""
    parts = parts.replace("m", "") if day.month else parts
    parts = parts.replace("y", "") if len(numbers) < len(parts) else parts
    if len(parts) != len(numbers):
        return None
    given = dict(zip(parts, map(int, numbers), strict=True))
    year = given.get("y", _LEAP_YEAR)
    year += 0 if year > 99 else 1900 if year + 1900 in YEARS else 2000
    try:
        return date(year, day.month or given["m"], given["d"]) if year in YEARS else None
    except (ValueError, OverflowError):
        return None


def _span_days(days: list[date]) -> int:
    return (max(days) - min(days)).days if days else 0


def _choice(value: str, days: dict[str, date]) -> LogChoice:
    return {"value": value, "examples": [str(min(days.values())), str(max(days.values()))] if days else []}
