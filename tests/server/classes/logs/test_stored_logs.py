from datetime import UTC

import numpy as np
import pytest

import moodle_logs as moodle
from idisc.classes.logs import placing, stored, worker
from idisc.classes.logs.reading.events import read_events
from idisc.classes.logs.reading.grades import match_grades, read_grade_table
from idisc.classes.logs.reading.questions import Answers
from idisc.classes.record.database import Database
from idisc.maps.limits import Limits
from topicmaps.errors import TopicMapError


@pytest.fixture
def file(tmp_path):
    (tmp_path / "log.csv").write_bytes(moodle.as_csv(moodle.term()))
    return tmp_path / "log.csv"


def test_a_log_comes_out_of_the_record_as_it_went_in_and_takes_grades(database_url, file, tmp_path):
    events = read_events(file, Answers())
    placed = placing.place(events, None)
    (grades := tmp_path / "grades.csv").write_bytes(moodle.grade_export())
    database = Database(database_url).open()
    try:
        with database.writing() as connection:
            class_ = stored.keep(connection, events, placed, "garden", "Autumn", None)
            roster = stored.roster(connection, class_)
            stored.set_grades(
                connection, class_, match_grades(read_grade_table(grades, Answers()), roster, Answers())
            )
            kept = stored.log_of(connection, class_, placed.queries, UTC)
    finally:
        database.close()

    def rows(log):
        return sorted(np.column_stack((log.student, log.topic, log.time)).tolist())

    read = placing.log_of(events, placed, kept.students)
    assert (kept.topics, rows(kept)) == (read.topics, rows(read))
    assert kept.grades.values.tolist() == [50 + moodle.NAMES.index(names[0]) for names in events.students]


def test_a_reading_that_needs_too_much_is_ended(file):
    with pytest.raises(TopicMapError, match=r"log\.csv: Reading this takes more time or memory"):
        worker.events_in(file, Answers(), Limits(60, 1_000_000))
