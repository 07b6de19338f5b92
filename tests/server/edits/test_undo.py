import random
import shutil
from contextlib import suppress

import pytest

import garden
import optics
import topicmaps
from edited import Edited
from idisc.edits.blank import write_blank
from idisc.errors import QueryError
from instructor import plant_course
from servers import ROOT


def blank(folder):
    write_blank(folder / "new.xtm", "New")
    return folder / "new.xtm"


def rivers(folder):
    return folder / shutil.copy(ROOT / "tests/topicmaps/fixtures/rivers.xtm", folder)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("make", [plant_course, optics.write, garden.plant, rivers, blank])
def test_undoing_any_series_of_edits_restores_the_canonical_map(make, seed, tmp_path):
    (folder := tmp_path / "maps").mkdir()
    edited, chance = Edited(make(folder)), random.Random(seed)

    def state(of=edited):
        return of.canonical(), of.queries.layout(), of.files()

    states = [state()]
    while len(states) < 16:
        with suppress(QueryError):
            edited.edit(*(edited.random_edit(chance) for _ in range(chance.choice([1, 1, 3]))))
            states.append(state())
        assert state() == states[-1], "a refused edit has left a trace"
    assert state(Edited(edited.path)) == states[-1] != states[0]
    topicmaps.write(edited.queries.graph.map, edited.path.with_name("written.xtm"))
    again = topicmaps.read(edited.path.with_name("written.xtm"))
    assert {each.id for each in edited.queries.graph.topics} <= {each.id for each in again.topics}
    assert len(again.associations) == len(edited.queries.graph.map.associations)

    for earlier in reversed(states[:-1]):
        edited.map.travel("undo", edited.queries.revision)
        assert state() == earlier
    for _ in states[1:]:
        edited.map.travel("redo", None)
    assert state() == states[-1]
