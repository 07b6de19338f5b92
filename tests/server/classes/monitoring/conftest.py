import numpy as np
import pytest

from idisc.classes.monitoring.course import Course
from idisc.classes.monitoring.figures import Figures
from idisc.classes.monitoring.history import Events, History
from idisc.classes.monitoring.survey import Survey
from idisc.classes.record.schema import ACTIONS
from idisc.queries import Presentation


@pytest.fixture(scope="session")
def plants(new_draft):
    """Two chapters, one of which has a section in two parts."""
    draft = new_draft()
    draft.teach("seeds")
    draft.teach("sowing", "seeds")
    draft.teach("thinning", "seeds", requires=["sowing"])
    draft.teach("care", requires=["seeds"])
    draft.teach("water", "care")
    draft.teach("cans", "water")
    draft.teach("hoses", "water")
    draft.teach("pruning", "care")
    draft.teach("harvest")
    return draft.queries()


@pytest.fixture(scope="session")
def figures_of():
    """`figures_of(queries, events)`, where an event is a student, a topic, an action and a time."""

    def make(queries, events, root=None, totals_only=False, by=None):
        students, topics = (sorted({event[at] for event in events}) for at in (0, 1))
        rows = [
            (students.index(who), topics.index(what), ACTIONS.index(act), time)
            for who, what, act, time in events
        ]
        columns = np.array(rows, np.int64).reshape(-1, 4).T
        none = np.zeros(len(students), np.int64)
        history = History(0, students, none, topics, Events(*columns), none, none, 0)
        survey = Survey(history, Course(queries, Presentation(by)))
        return Figures(survey, queries.presented(Presentation(by)).slice(root), "", totals_only)

    return make
