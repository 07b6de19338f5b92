import numpy as np

from generated_classes import MONDAY
from idisc.classes.logs.own_map import arrivals, own_map, own_topics
from idisc.classes.logs.topics import MapTopics
from idisc.classes.paths.log import DAY_S


def test_one_early_bird_does_not_move_a_topic():
    student, entry = np.array([0, 0, 0, 1, 1, 2, 2]), np.array([1, 1, 0, 0, 1, 0, 1])
    assert arrivals(student, entry, np.array([1, 99, 10, 11, 20, 12, 21]), 2).tolist() == [11, 20]


def test_every_entry_is_a_topic_of_the_map_however_it_is_named():
    entries = [
        "C",
        "C++",
        "c",
        "Week 1",
        "1",
        "n1",
        "…",
        "?",
        "한글",
        "İß ﬁ",
        "x" * 90,
        "x" * 91,
        "Quiz: A",
        "Quiz: A",
    ]
    entries += ["Page: A", "idisc-this-course", "~vocabulary", "<b>&", "a-" * 29, "½ é́"]
    topics = own_topics(entries, [MONDAY + at * 2 * DAY_S for at in range(len(entries))], has_kinds=True)
    known = MapTopics(own_map("Odd", topics, "odd")).by_id
    orders = [known[topic.id] for topic in topics]
    assert orders == sorted(set(orders))
    assert [topic.name for topic in topics[12:15]] == ["Quiz: A", "Quiz: A (2)", "Page: A"]


def test_chapters_are_days_or_weeks_or_several_weeks():
    def chapters(count, step_s):
        topics = own_topics(
            list(map(str, range(count))), [MONDAY + at * step_s for at in range(count)], False
        )
        return list(dict.fromkeys(topic.chapter for topic in topics))

    assert chapters(5, DAY_S) == [None]
    assert chapters(12, DAY_S / 4) == ["Day 1", "Day 2", "Day 3"]
    assert chapters(21, DAY_S) == ["Week 1", "Week 2", "Week 3"]
    assert chapters(210, DAY_S)[:2] == ["Weeks 1–2", "Weeks 3–4"]
