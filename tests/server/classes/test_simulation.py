from random import Random

import numpy as np
from click.testing import CliRunner

from classroom import Classroom, answered
from idisc.classes.monitoring.course import Course
from idisc.classes.paths.comparison import compare
from idisc.classes.paths.log import Log, Topic
from idisc.classes.simulation.term import Syllabus, simulate
from idisc.cli import main
from idisc.cli.serve import EXAMPLE
from idisc.maps.loading import load
from idisc.queries import Presentation
from instructor import BEARER, WITH_KEY
from servers import eventually


def test_one_command_shows_a_labelled_class_that_moves_and_leaves_nothing_behind(serve, tmp_path):
    server = serve("--simulate", env=WITH_KEY | {"TMPDIR": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)})
    listed = server.get("/api/maps/algorithms/classes", headers=BEARER).json()["classes"]
    assert [(each["kind"], each["link"]) for each in listed] == [("simulated", None)] * 2
    assert "simulated class" in server.log and all("Simulated" in each["name"] for each in listed)
    present, earlier = (Classroom(server, "algorithms", id_=each["id"]) for each in listed)

    def get(room, route):
        return answered(room.ask("GET", route))

    before = eventually(lambda: (reply := get(present, "presence"))["present"] > 10 and reply)
    assert get(present, "figures")["n"] == get(earlier, "figures")["n"] == 84
    assert all(len(entries) >= 3 for entries in get(present, "advice").values())
    assert not get(earlier, "presence")["present"]
    eventually(lambda: get(present, "presence")["students"] != before["students"])
    server.stop()
    assert not list(tmp_path.rglob("*.db"))


def test_a_simulation_is_refused_beside_a_real_record(tmp_path):
    result = CliRunner().invoke(main, ["serve", "--simulate", "--record", f"sqlite:///{tmp_path}/real.db"])
    assert result.exit_code == 2 and "apart from real ones" in result.output
    assert not list(tmp_path.iterdir())


def test_the_three_ways_through_the_example_are_found_as_groups():
    syllabus = Syllabus(Course(load(EXAMPLE), Presentation()))
    students = simulate(syllabus, Random(1))
    rows = [
        (who, syllabus.lessons.index(step.topic), step.time_ms // 1000)
        for who, student in enumerate(students)
        for step in student.steps
    ]
    log = Log(list(map(str, range(84))), [Topic(each, each) for each in syllabus.lessons], *np.array(rows).T)
    ways = [{int(who >= 38) + int(who >= 63) for who in group} for group in compare(log).groups]
    assert sorted(map(list, ways)) == [[0], [1], [2]]


def test_a_map_of_one_topic_can_be_simulated_too(draft):
    draft.teach("only")
    students = simulate(Syllabus(Course(draft.queries(), Presentation())), Random(1))
    assert {step.topic for student in students for step in student.steps} == {"only"}
