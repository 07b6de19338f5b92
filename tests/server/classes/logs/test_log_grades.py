import pytest

import moodle_logs as moodle
from idisc.classes.logs.reading.grades import match_grades, read_grade_table
from idisc.classes.logs.reading.people import Roster
from idisc.classes.logs.reading.questions import Answers, Unclear
from topicmaps.errors import TopicMapError

STUDENTS = [["Ada Quill", "1"], ["Bo Renner", "2"], ["Cyd Marsh", "3"]]


@pytest.fixture
def read(tmp_path):
    def read(content, students=STUDENTS, **answers):
        (path := tmp_path / "grades.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return match_grades(read_grade_table(path, Answers()), Roster.of(students), Answers(**answers))

    return read


def test_moodles_export_gives_the_course_total_and_offers_the_other_grades(read):
    graded = read(moodle.grade_export())
    assert graded.values == {0: 50, 1: 51, 2: 52}
    columns = ["Quiz: Roots (Real)", "Course total (Real)"]
    assert graded.reply == {"column": columns[1], "columns": columns, "graded": 3, "strangers": 5}
    assert read(moodle.grade_export(), grade=columns[0]).values == {1: 1, 2: 2}


def test_names_may_be_turned_round_and_grades_have_commas_or_per_cent(read):
    assert read('Wer;Note\n"Quill, Ada";1,7\nRENNER Bo;85,5 %\nCyd Marsh;5,25E+01\n').values == {
        0: 1.7,
        1: 85.5,
        2: 52.5,
    }


def test_a_quiz_does_not_stand_in_for_a_total_in_letters(read):
    with pytest.raises(Unclear):
        read("student,Quiz,Course total\nAda Quill,1,B\n")


def test_grades_are_not_taken_for_the_students_numbers(read):
    assert read("Grade,Id\n1,3\n2,2\n3,9\n").values == {2: 1, 1: 2}


def test_namesakes_get_no_grade_by_their_name(read):
    students = [["Ada Quill", "1"], ["Ada Quill", "4"], ["Bo Renner", "2"]]
    assert read("name,grade\nAda Quill,5\nBo Renner,6\n", students).values == {2: 6}


def test_the_column_is_asked_for_where_none_is_the_total(read):
    with pytest.raises(Unclear) as raised:
        read("student,Essay,Exam\nAda Quill,1,2\n")
    assert [each["value"] for each in raised.value.questions[0]["choices"]] == ["Essay", "Exam"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("student,grade\nZed Unseen,5\n", ":1: Nobody in this table"),
        ("student,grade\nAda Quill,B\n", ":1: No column holds grades as numbers"),
        ("student,grade\nAda Quill,5\nAda Quill,6\n", ":3: This student has another grade"),
        ("student,grade\nAda Quill,5\nBo Renner,6\nCyd Marsh,5 or 6\n", ':4: "5 or 6" is no grade'),
        ("student,grade\nAda Quill,5\nBo Renner,6,5\n", ":3: This row has more cells"),
    ],
)
def test_bad_grades_are_refused_with_their_place(read, content, message):
    with pytest.raises(TopicMapError) as raised:
        read(content)
    assert f"grades.csv{message}" in str(raised.value)
