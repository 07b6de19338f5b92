import base64
import gzip
import json
import re
from datetime import datetime, timedelta

import pytest
from click.testing import CliRunner

import generated_classes
import moodle_logs as moodle
from idisc.cli import main

MONDAY = datetime(2025, 9, 8, 9)


def idisc(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def as_json(*arguments):
    result = idisc("paths", *arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def plain_log(path, paths, step=timedelta(7)):
    """A path such as "A-BC-D" for each student, or a list of lists."""
    rows = [
        f"{student},{topic},{MONDAY + at * step}"
        for student, steps in paths.items()
        for at, together in enumerate(steps.split("-") if isinstance(steps, str) else steps)
        for topic in together
    ]
    path.write_text("\n".join(["student,topic,time", *rows]), encoding="utf-8")
    return path


def unpacked(report):
    text = report.read_text("utf-8")
    blocks = re.findall(r'id="part-([^"]+)">([^<]*)<', text)
    parts = {name: gzip.decompress(base64.b64decode(part)).decode() for name, part in blocks}
    return json.loads(re.search(r'id="index">(.*?)</script>', text)[1]), parts, text + "".join(parts.values())


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log.csv").write_bytes(moodle.as_csv(moodle.term()))
    return tmp_path / "log.csv"


@pytest.fixture
def course(tmp_path):
    chapters = {
        "Ground": ["Soil", "Water"],
        "Plants": ["Seeds", "Roots", "Stems"],
        "Care": ["Pests", "Tools"],
    }
    (folder := tmp_path / "growing").mkdir()
    summary = []
    for chapter, pages in chapters.items():
        summary += [f"- [{chapter}]({chapter}.md)", *(f"  - [{page}]({page}.md)" for page in pages)]
        (folder / f"{chapter}.md").write_text(f"# {chapter}\n\nAn introduction.")
        for page in pages:
            text = f"# {page}\n\nZymurgy is secret.\n\n## Why {page}\n\nSo.\n\n## Summary\n\nThus."
            (folder / f"{page}.md").write_text(text)
    (folder / "SUMMARY.md").write_text("\n".join(summary))
    return folder


def test_the_distances_are_those_of_the_worked_examples(tmp_path):
    found = as_json(plain_log(tmp_path / "log.csv", {"s1": "A-BC-D", "s2": "D-BC-E", "s3": "W-X"}))
    assert (found["students"], found["events"], found["groups"]) == (["s1", "s2", "s3"], 10, [])
    assert found["distances"] == [[0, 0.75, 1], [0.75, 0, 1], [1, 1, 0]]


def test_the_interval_says_what_is_opened_together(tmp_path):
    log = plain_log(tmp_path / "log.csv", {"s1": "A-B", "s2": "B-A"}, timedelta(hours=1))
    assert [as_json(log, "--interval", each)["distances"][0][1] for each in ("visit", "day")] == [1, 0]


def test_generated_groups_come_back_under_the_ids_that_were_given(tmp_path):
    weeks = generated_classes.four_groups("middle", 1)
    paths = {
        f"s{at}": [[f"t{t}" for t in (row == week).nonzero()[0]] for week in range(8)]
        for at, row in enumerate(weeks)
    }
    groups = as_json(plain_log(tmp_path / "log.csv", paths))["groups"]
    assert set(map(frozenset, groups)) == {frozenset(f"s{24 * g + at}" for at in range(24)) for g in range(4)}


def test_names_become_pseudonyms_whose_first_lines_are_told(tmp_path):
    found = as_json(plain_log(tmp_path / "log.csv", {"Ada Quill": "A-B", "bo1@example.edu": "B"}))
    assert not re.search("Quill|example", json.dumps(found))
    assert (len(set(found["students"])), found["lines"]) == (2, [2, 4])


def test_an_ambiguous_date_is_refused_with_the_options_that_settle_it(tmp_path):
    (log := tmp_path / "log.csv").write_text("student,topic,time\ns1,A,03/04/2025\ns1,B,05/04/2025\n")
    result = idisc("paths", log)
    assert result.exit_code == 1
    assert re.search(r"log\.csv:2: .*03/04/2025.*--dates dmy \(2025-04-03 to .*--dates mdy", result.stderr)
    assert as_json(log, "--dates", "mdy")["reading"]["dates"] == "mdy"


def test_entries_are_matched_to_the_map_and_the_rest_is_listed(log, course):
    result = idisc("paths", log, "--map", course)
    assert "5 of 10 entries did not match" in result.stderr
    assert "Page: Leaves (8 events)" in result.stderr
    # Water and Tools count though nobody opened them. The sections within pages do not.
    assert "8 students opened on average 71% of 7 topics" in result.stdout


def test_a_name_that_several_topics_have_matches_none(tmp_path, course):
    log = plain_log(tmp_path / "log.csv", {"s1": [["2.1 SEEDS", "Summary", "File: Roots.pdf"]]})
    assert as_json(log, "--map", course)["reading"]["unmatched"] == [{"name": "Summary", "events": 1}]


def test_a_log_of_another_course_gets_its_own_map(tmp_path, course):
    result = idisc("paths", plain_log(tmp_path / "log.csv", {"s1": "A-B"}), "--map", course)
    assert (result.exit_code, "a map was made from the log" in result.stderr) == (0, True)


def test_the_exports_actions_count_only_where_they_open_a_topic(tmp_path):
    rows = [
        f"Jade Owl,{topic},2025-09-08T09:00:00Z,{action}"
        for topic, action in (("A", "opened"), ("B", "selected"))
    ]
    (log := tmp_path / "log.csv").write_text("\n".join(["student,topic,time,action", *rows]))
    found = as_json(log)
    assert (found["students"], found["events"]) == (["Jade Owl"], 1)


def test_until_counts_that_day_too(log):
    assert as_json(log, "--until", "2025-09-09")["events"] == 16


def test_the_report_has_the_paths_on_a_map_of_weeks_but_no_name_or_address(log, tmp_path):
    (grades := tmp_path / "grades.csv").write_bytes(moodle.grade_export())
    assert idisc("paths", log, "--grades", grades, "-o", tmp_path / "report.html").exit_code == 0
    index, parts, everything = unpacked(tmp_path / "report.html")
    assert (index["report"]["format"], len(index["report"]["settings"])) == (1, 6)
    paths = json.loads(parts["paths-0"])
    assert [topic["name"] for topic in paths["topics"]] == moodle.PAGES
    assert [topic["section"] for topic in paths["topics"]][::2] == [f"Week {week}" for week in range(1, 6)]
    assert {topic["id"] for topic in paths["topics"]} <= set(json.loads(parts["ids"]))
    coverage = {student["grade"]: student["coverage"] for student in paths["analysis"]["students"]}
    assert coverage == {50 + place: 1 - place % 3 / 10 for place in range(8)}
    assert not [each for each in (*moodle.NAMES, moodle.ADDRESS, "Quill") if each in everything]


def test_the_report_has_none_of_the_material_and_an_export_none_of_the_paths(log, course, tmp_path):
    idisc("paths", log, "--map", course, "-o", tmp_path / "report.html")
    idisc("export", course, "-o", tmp_path / "course.html")
    _, parts, everything = unpacked(tmp_path / "report.html")
    assert "feature-paths" in parts
    assert "zymurg" not in everything.lower()
    index, parts, everything = unpacked(tmp_path / "course.html")
    assert "zymurg" in everything.lower()
    assert not ("report" in index or [name for name in parts if "paths" in name])


def test_an_earlier_class_is_read_for_the_forecast(log, tmp_path):
    (earlier := tmp_path / "earlier.csv").write_bytes(moodle.as_csv(moodle.term(moodle.PAGES[::-1])))
    result = idisc("paths", log, "--earlier", earlier)
    assert "The earlier class has 8 students" in result.stderr
    assert "no forecast, since the earlier class is too small" in result.stdout


def test_the_report_never_replaces_an_input(log):
    renamed = log.rename(log.with_suffix(".html"))
    assert idisc("paths", renamed, "-o", renamed).exit_code == 2


def test_a_real_log_is_read_whole(real_data):
    folder = real_data / "classes"
    result = idisc(
        "paths", folder / "moodle-events.xlsx", "--grades", folder / "moodle-results.xlsx", "--json"
    )
    reading = json.loads(result.stdout)["reading"]
    assert (reading["rows"], reading["events"], reading["students"], reading["topics"]) == (
        95626,
        62800,
        130,
        70,
    )
    assert '130 of 130 students have a grade in "Final_grade"' in result.stderr


def test_a_course_that_was_used_again_gives_the_term_that_is_chosen(log):
    alone = as_json(log)
    log.write_bytes(moodle.as_csv(moodle.two_years()))
    asked = idisc("paths", log)
    assert asked.exit_code == 1
    assert "--term 1 (2024-09-09 to 2024-09-30) or --term 2 (2025-09-08 to 2025-10-07)" in asked.stderr
    later = as_json(log, "--term", 2)
    assert later["distances"] == alone["distances"]
    assert {"reason": "term", "events": 25} in later["reading"]["left_out"]
    assert [len(as_json(log, "--term", term)["students"]) for term in (1, "all")] == [6, 14]
    assert "Choose one of 1, 2, all." in idisc("paths", log, "--term", 3).stderr
    both = ("paths", log, "--term", 2, "--earlier", log)
    assert "Give --earlier-term 1" in idisc(*both).stderr
    assert "The earlier class has 6 students." in idisc(*both, "--earlier-term", 1).stderr


def test_a_few_who_come_back_a_year_later_make_no_term(log):
    late = [
        moodle.viewed(MONDAY + timedelta(400), f"Late Comer{each}", 300 + each, "Soil") for each in (1, 2)
    ]
    log.write_bytes(moodle.as_csv([*late, *moodle.term()]))
    assert len(as_json(log)["students"]) == 10


def test_the_findings_say_how_many_have_stopped(tmp_path):
    log = plain_log(tmp_path / "log.csv", {"s1": "A-B-C-D-E", "s2": "A-B-C-D-E", "s3": "A-B"})
    assert "1 had topics left, and opened nothing in the last 14 days." in idisc("paths", log).stdout
