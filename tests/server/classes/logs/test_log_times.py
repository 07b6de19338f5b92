from datetime import UTC, datetime

import pytest

from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.classes.logs.reading.tables import Table
from idisc.classes.logs.reading.times import read_times
from topicmaps.errors import TopicMapError


def read(*cells, **answers):
    table = Table("log.csv", 1, ["time"], [(line, [cell]) for line, cell in enumerate(cells, 2)])
    values = read_times(table.column(0), table, Answers(**answers)).values
    return [each and f"{datetime.fromtimestamp(each, UTC):%Y-%m-%d %H:%M}" for each in values]


def questions(*cells, **answers):
    with pytest.raises(Unclear) as raised:
        read(*cells, **answers)
    return {each["option"]: each["choices"] for each in raised.value.questions}


@pytest.mark.parametrize(
    "spelled",
    [
        "2019-10-26 14:07:12",
        "2019-10-26T14:07:12.345678",
        "2019-10-26T14:07:12Z",
        "2019-10-26 14:07:12+02:00",
        "2019-10-26 14:07:12 -0500",
        "2019-10-26T14:07:12+02:00[Europe/Berlin]",
        "2019/10/26 2:07 PM",
        "26/10/2019, 14:07",
        "26.10.2019 14:07 Uhr",
        "26. 10. 2019 14:07",
        "26.10.2019 klo 14.07",
        "26/10/2019 14h07",
        "10/26/2019 2:07:12 p.m.",
        "10/26/2019 2:07\u202fPM",
        "26 October 2019, 2:07:12 PM",
        "Saturday, October 26th, 2019 at 2:07 pm",
        "Sat, 26 Oct 2019 14:07:12 GMT",
        "Sat Oct 26 14:07:12 CEST 2019",
        "Sat Oct 26 2019 14:07:12 GMT+0200 (Central European Summer Time)",
        "26/Oct/2019:14:07:12 +0200",
        "26-Oct-2019 14:07",
        "2019 October 26 14:07",
        "Samstag, 26. Oktober 2019, 14:07",
        "samedi 26 octobre 2019 à 14 h 07",
        "26 de octubre de 2019, 2:07 p. m.",
        "26 out 2019 14:07",
        "26 ottobre 2019, 14:07",
        "26 października 2019, 14:07",
        "26 октября 2019 г., 14:07",
        "2019年10月26日 下午2:07",
        "19年 10月 26日 14:07",
        "2019. 10. 26. 오후 2:07",
        "20191026140712",
        "20191026T140712Z",
        "43764.58833",
        "43764,58833",
        "1572098832",
        "1572098832.5",
        "1572098832000",
        "1.572098832E+09",
    ],
)
def test_a_time_is_read_however_it_is_spelled(spelled):
    assert read(spelled) == ["2019-10-26 14:07"]


def test_twelve_is_midnight_in_the_morning_and_noon_in_the_afternoon():
    cells = "2019-10-26 12:05 AM", "2019-10-26 12:05 PM", "2019-10-26 3 PM", "2019-10-26"
    assert [each[11:] for each in read(*cells)] == ["00:05", "12:05", "15:00", "00:00"]


def test_a_weekday_that_looks_like_a_month_is_not_taken_for_one():
    assert read("mar., 3 dic. 2019 9:00", "mar., 5 mar. 2019 9:00") == [
        "2019-12-03 09:00",
        "2019-03-05 09:00",
    ]


def test_one_day_above_twelve_settles_the_order_for_all():
    assert read("03/04/19, 09:00", "13/04/19, 09:00")[0] == "2019-04-03 09:00"
    assert read("03/04/19, 09:00", "03/13/19, 09:00")[0] == "2019-03-04 09:00"
    assert read("19/10/03, 09:00", "19/10/26, 09:00")[0] == "2019-10-03 09:00"


def test_day_and_month_are_asked_for_where_both_orders_fit():
    cells = "03/04/2019 09:00", "05/04/2019 09:00"
    assert questions(*cells)["dates"] == [
        {"value": "dmy", "examples": ["2019-04-03", "2019-04-05"]},
        {"value": "mdy", "examples": ["2019-03-04", "2019-05-04"]},
    ]
    assert read(*cells, dates="mdy")[1] == "2019-05-04 09:00"


def test_a_short_year_is_asked_for_where_it_could_be_the_day():
    assert [each["value"] for each in questions("18/10/19, 09:00")["dates"]] == ["dmy", "ymd"]


def test_nothing_is_asked_where_the_orders_agree():
    assert read("04/04/2019 09:00") == ["2019-04-04 09:00"]


def test_a_missing_year_is_asked_for_and_may_turn_within_the_log():
    cells = "8 Jan, 10:00", "20 Dec, 10:00", "3 Oct, 10:00"
    assert list(questions(*cells)) == ["year"]
    assert [each[:10] for each in read(*cells, year=2015)] == ["2016-01-08", "2015-12-20", "2015-10-03"]


def test_a_leap_day_is_not_lost_to_the_wrong_year():
    with pytest.raises(TopicMapError, match=r"log\.csv:3: .*29 Feb.*year"):
        read("28 Feb, 10:00", "29 Feb, 10:00", year=2015)


def test_dates_in_two_orders_are_refused_with_the_line():
    with pytest.raises(TopicMapError, match=r'log\.csv:4: "04/15/2019" is no date in the order day, month'):
        read("13/04/2019", "14/04/2019", "04/15/2019")


def test_dates_that_a_spreadsheet_has_half_converted_are_refused():
    with pytest.raises(TopicMapError, match="spreadsheet"):
        read("2019-11-09 10:00:00", "2019-12-09 10:00:00", "13/09/2019 10:00", "14/09/2019 10:00")


def test_times_in_other_zones_are_brought_to_the_usual_one_or_to_the_one_that_is_named():
    cells = "2019-10-26T23:30:00+02:00", "2019-10-26T23:40:00+02:00", "2019-10-26T22:30:00Z"
    assert read(*cells) == ["2019-10-26 23:30", "2019-10-26 23:40", "2019-10-27 00:30"]
    assert read("1572098832", "1575000000", zone="Europe/Berlin") == ["2019-10-26 16:07", "2019-11-29 05:00"]


@pytest.mark.parametrize(
    "spelled", ["soon", "7", "2019-02-30", "2019-10-26 25:00", "1e99", "9" * 70, "14:07"]
)
def test_what_is_no_time_gives_none(spelled):
    assert read("2019-10-26", spelled)[1] is None
