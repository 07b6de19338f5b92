import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idisc.classes.monitoring.spreadsheets import cell, totals_csv


def read(text, delimiter=","):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


@pytest.mark.parametrize(
    "text",
    [
        "=1+1",
        "+A1",
        "-x",
        "@SUM(A1)",
        "\t=1",
        " =1",
        "007",
        "3.10",
        "1-2",
        "1e5",
        "march-1",
        "TRUE",
        "#N/A",
        "'twas",
    ],
)
def test_what_a_spreadsheet_would_compute_or_convert_is_marked_as_text(text):
    assert read(cell(text))[0][0].startswith("'" + text[:1])


@pytest.mark.parametrize(
    "text", ["sets", "1-seeds", "Amber Owl 2", "may", "t1", "e2", 'a, "b"', "größe", "a\nb"]
)
def test_other_text_is_left_as_it_is(text):
    assert read(cell(text)) == [[text]]


@given(st.text('a1=+-@;,"\t\r\n ', min_size=1), st.sampled_from(",;\t"))
def test_no_cell_is_a_formula_whichever_separator_a_spreadsheet_expects(text, delimiter):
    for row in read(f"first,{cell(text)},last", delimiter):
        assert not any(re.match(r" *[=+\-@]", each) for each in row)


def test_totals_list_every_lesson_and_leave_small_figures_empty(plants, figures_of):
    events = [(f"S{who}", "cans", "done" if who < 2 else "opened", 1) for who in range(6)]
    survey = figures_of(plants, events).survey
    whole, rounded = (
        {row[0]: row[2:] for row in read("".join(totals_csv(survey, only)))} for only in (False, True)
    )
    assert list(whole) == list(rounded) and len(whole) == 10
    assert (whole["cans"], whole["harvest"]) == (["6", "6", "2", "0"], ["6", "0", "0", "0"])
    assert (rounded["cans"], rounded["harvest"]) == (["5", "5", "", ""], ["5", "", "", ""])
