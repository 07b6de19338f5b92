from datetime import timedelta

import pytest
import xlsxwriter

import moodle_logs as moodle
from idisc.classes.logs.reading.events import read_events
from idisc.classes.logs.reading.questions import Answers, Unclear
from moodle_logs import START
from topicmaps.errors import TopicMapError

PLAIN = [("s1", "Seeds", "2025-09-08 09:00"), ("s2", "Wurzelhärchen, fein", "2025-09-09 10:00")]


@pytest.fixture
def read(tmp_path):
    def read(content, name="log.csv", **answers):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_events(tmp_path / name, Answers(**answers))

    return read


def opened(events):
    pairs = zip(events.student, events.entry, strict=True)
    return [(events.students[student][0], events.redacted[entry]) for student, entry in pairs if entry >= 0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_a_table_is_read_in_any_order_encoding_and_delimiter(read, encoding, delimiter, end):
    rows = [
        ("Exported today",),
        (),
        ("Timestamp", "User ID", "Page"),
        *((t, s, f'"{p}"') for s, p, t in PLAIN),
    ]
    events = read(end.join(map(delimiter.join, rows)).encode(encoding))
    assert opened(events) == [row[:2] for row in PLAIN]
    assert (events.lines, events.time[1] - events.time[0]) == ([4, 5], 25 * 3600)


def test_names_and_times_may_each_take_two_columns(read):
    events = read("Time,Date,First name,Last name,Topic\n09:30,2025-09-08,Ada,Quill,Seeds\n")
    assert (opened(events), events.time[0] % 86400) == ([("Ada Quill", "Seeds")], 34200)


def test_an_id_goes_before_a_name_which_still_finds_grades_and_leaves_the_entries(read):
    rows = ["Ada Quill,7,Notes by Ada Quill", "Ada Quill,8,Seeds"]
    events = read("Full name,User ID,Page,Time\n" + "".join(f"{row},2025-09-08\n" for row in rows))
    assert (events.students, events.redacted) == (
        [["7", "Ada Quill"], ["8", "Ada Quill"]],
        ["Notes by …", "Seeds"],
    )


def test_three_columns_cut_from_moodles_log_lose_the_front_page_and_profiles_too(read):
    entries = ["Course: Growing things", "User: Zed Unseen", "Page: Seeds", "Roots"]
    events = read("student,topic,time\n" + "".join(f"s1,{each},2025-09-08\n" for each in entries))
    assert events.entries == entries[2:]


def test_a_column_of_time_spent_is_not_taken_for_the_time(read):
    assert read("student,topic,time,started\ns1,Seeds,12,2025-09-08 09:30\n").time[0] % 86400 == 34200


def test_columns_that_cannot_be_told_are_asked_for(read):
    content = "who,what,moment\ns1,Seeds,2025-09-08 09:00\n"
    with pytest.raises(Unclear) as raised:
        read(content)
    assert [each["option"] for each in raised.value.questions] == ["student", "topic"]
    assert raised.value.questions[0]["choices"][0] == {"value": "who", "examples": ["s1"]}
    assert opened(read(content, student="who", topic="What")) == [("s1", "Seeds")]


def test_the_columns_of_a_table_without_a_header_go_by_their_numbers(read):
    events = read("s1,Seeds,2025-09-08 09:00\ns2,Roots,2025-09-08 09:00\n", student="1", topic="2")
    assert opened(events) == [("s1", "Seeds"), ("s2", "Roots")]


def test_a_workbook_is_read_by_its_content_and_from_the_sheet_that_has_the_log(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "made.xlsx", {"default_date_format": "dd/mm/yy hh:mm"}) as workbook:
        workbook.add_worksheet().write("A1", "Notes")
        sheet = workbook.add_worksheet()
        for line, cells in enumerate([moodle.HEADINGS.split(","), *moodle.term()]):
            sheet.write_row(line, 0, cells)
    found, wanted = read((tmp_path / "made.xlsx").read_bytes(), "log.xls"), read(moodle.as_csv(moodle.term()))
    assert (opened(found), found.time) == (opened(wanted), wanted.time)


def test_a_further_sheet_of_events_is_not_passed_over_in_silence(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "made.xlsx") as workbook:
        for row in PLAIN:
            (sheet := workbook.add_worksheet()).write_row(0, 0, ("student", "topic", "time"))
            sheet.write_row(1, 0, row)
    assert "Several sheets" in str(read((tmp_path / "made.xlsx").read_bytes(), "log.xlsx").warnings)


@pytest.mark.parametrize(
    "headings",
    [
        "Hora,Nombre completo del usuario,Usuario afectado,Contexto del evento,Componente,Nombre evento,"
        "Descripción,Origen,Dirección IP",
        "Aika,Koko nimi,Kohde,Tapahtuman konteksti,Osa,Tapahtuma,Kuvaus,Lähde,IP-osoite",
    ],
)
def test_moodles_log_is_read_in_any_language(read, headings):
    words = {moodle.COURSE: "Kurssi: Kasvit", "System": "Järjestelmä", "Course viewed": "Kurssi katsottu"}
    rows = [[words.get(cell, cell) for cell in row] for row in moodle.term()]
    events = read(moodle.as_csv(rows, headings))
    assert (events.title, len(events.students), events.left_out) == ("Kasvit", 8, {"course": 8})
    assert sorted(events.entries) == sorted(f"Page: {page}" for page in moodle.PAGES)


def test_the_log_of_moodle_2_is_read(read):
    link = "(https://portal.example/view.php?id=3)"
    rows = [
        "Saved at: 9 September 2013, 10:00 AM",
        "Course\tTime\tIP address\tUser full name\tAction\tInformation",
        *(
            f"GT\t2013 September 9 9:0{minute}\t192.0.2.7\t{name}\t{action} {link}\t{information}"
            for minute, (name, action, information) in enumerate(
                [
                    ("Ada Quill", "course view", "Growing things"),
                    ("Ada Quill", "resource view", "Seeds"),
                    ("Ada Quill", "user view", "Zed Unseen"),
                    ("Tess Vale", "course update mod", "resource 3"),
                    ("Tess Vale", "resource view", "Seeds"),
                ]
            )
        ),
    ]
    events = read("\n".join(rows), "logs.txt")
    assert (opened(events), events.left_out) == ([("Ada Quill", "Seeds")], {"course": 2, "staff": 2})


@pytest.mark.parametrize("blank", ["", "-", "Anonymous User"])
def test_blanked_names_give_way_to_the_numbers_in_the_descriptions(read, blank):
    events = read(moodle.as_csv([[row[0], blank, *row[2:]] for row in moodle.term()]))
    assert sorted(names[-1] for names in events.students) == [str(100 + place) for place in range(8)]


def test_namesakes_among_students_and_among_activities_stay_apart(read):
    rows = [
        moodle.viewed(START, "Ada Quill", user, "Exercises", module) for user, module in ((5, 70), (6, 71))
    ]
    events = read(moodle.as_csv(rows, spelling="%Y-%m-%d %H:%M"))
    assert (events.student, events.entry) == ([0, 1], [0, 1])


def test_staff_and_the_system_are_left_out_and_counted(read):
    def enrolment(name, number, other):
        deed = (
            f"enrolled the user with id '{other}' using the enrolment method 'self' in the course with id '4'"
        )
        return moodle.row(START, name, number, moodle.COURSE, "System", "Nutzer eingeschrieben", deed)

    changed = "updated the 'page' activity with course module id '7'"
    completed = "updated the completion state for the course module with id '7' for the user with id '100'"
    rows = [
        moodle.row(START, "Tess Vale", 3, "Page: Soil", "System", "Kursmodul geändert", changed),
        moodle.viewed(START, "Tess Vale", 3, "Hidden answers"),
        moodle.viewed(START, "Tess Vale as Ada Quill", 100, "Compost"),
        moodle.viewed(START, "Una Quiet", 4, "Soil"),
        enrolment("Ada Quill", 100, 100),
        enrolment("Ola Clerk", 9, 101),
        moodle.row(START, "Ada Quill", 100, "Page: Soil", "System", "Completion updated", completed),
        moodle.row(START, "-", -1, "Quiz: Roots", "Quiz", "User graded", "updated the grade"),
        moodle.row(START, "Bo Renner", 101, "Quiz: Roots", "Quiz", "Overdue", "is overdue", origin="cli"),
    ]
    events = read(moodle.as_csv([*moodle.term(), *rows]), staff=("Quiet, Una",))
    assert (events.staff, events.left_out) == (3, {"staff": 5, "system": 3, "course": 9})
    assert opened(events) == opened(read(moodle.as_csv(moodle.term())))


def test_a_column_of_roles_tells_the_staff(read):
    events = read(
        "user,role,page,time\ns1,Student,Seeds,2025-09-08\nt1,Non-editing teacher,Seeds,2025-09-08\n"
    )
    assert (opened(events), events.left_out) == ([("s1", "Seeds")], {"staff": 1})


def test_no_name_or_address_stays_in_an_entry(read):
    pages = [
        "Feedback for RENNER, Bo",
        f"Ask ada@example.edu at {moodle.ADDRESS}",
        "Section 1.2.3.4 on Marsh",
    ]
    rows = [moodle.viewed(START + timedelta(20), "Ada Quill", 100, page) for page in pages]
    rows.append(
        moodle.row(START, "Ada Quill", 100, "User: Zed Unseen", "Forum", "User report viewed", "looked")
    )
    events = read(moodle.as_csv([*rows, *moodle.term()]))
    assert events.redacted[:3] == [
        "Page: Feedback for …",
        "Page: Ask … at …",
        "Page: Section 1.2.3.4 on Marsh",
    ]
    assert "Zed" not in str(events.entries)


def test_entities_and_garbled_letters_are_mended(read):
    events = read("student,topic,time\ns1,Roots &amp; shoots ‚Äì it‚Äôs easy&nbsp;,2025-09-08\n")
    assert events.entries == ["Roots & shoots – it’s easy"]


def test_a_few_bad_rows_are_left_out_with_a_warning_that_has_the_line(read):
    events = read(
        "student,topic,time\n" + "s1,Seeds,2025-09-08\n" * 9 + "s1,Seeds,soon\n" + "s1,A,2025-09-08\n"
    )
    assert events.left_out == {"unreadable": 1}
    assert 'log.csv:11: "soon" is no time. Write it as' in str(events.warnings[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ":1: The table is empty"),
        ("student,topic,time\n", ":1: There are no events"),
        ("student,topic\ns1,Seeds\n", ":1: No column holds the time"),
        ("student,topic,time\ns1,Seeds,1\ns1,Roots,2\n", ':2: "1" is no time'),
        ("student,topic,time\ns1,Seeds,2025-09-08\ns1,Roots,later\n", ':3: "later" is no time'),
        ("time,student,topic\n2025-09-08,s1,Seeds, big\n", ":2: This row has more cells"),
        (
            'student,topic,time\ns1,"Seeds,2025-09-08\ns1,A,2025-09-08\ns1,B,2025-09-08\n',
            ":2: A quotation mark",
        ),
        ('[[["8/09/25, 09:00","Ada Quill"]]]', ":1: This is no table"),
        (b"PK\3\4 and no more", ": This cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0 and no more", ": This cannot be read as a workbook"),
        (bytes(range(256)) * 20, ": This is not a text file"),
        (moodle.as_csv([moodle.entered(START, "Ada Quill", 5)], spelling="%Y-%m-%d"), ":1: No student opens"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_bad_input_is_refused_with_its_place(read, content, message):
    with pytest.raises(TopicMapError) as raised:
        read(content)
    assert f"log.csv{message}" in str(raised.value)


def test_a_csv_file_that_was_saved_again_with_each_row_in_one_cell_is_split(read):
    whole = moodle.as_csv(moodle.term())
    cells = (line.replace('"', '""') for line in whole.decode("utf-8-sig").splitlines())
    assert read("".join(f'"{cell}"\r\n' for cell in cells)) == read(whole)
