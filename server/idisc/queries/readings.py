"""Where each topic is to be read, so that the reading pane can tell the topic from the place."""

from idisc import replies
from idisc.graph.graph import Graph
from idisc.graph.names import Names
from idisc.queries.lesson_terms import terms_within_lessons
from idisc.queries.occurrences import Occurrences
from topicmaps import psi


def readings(graph: Graph, names: Names, occurrences: Occurrences) -> replies.Readings:
    term, within = graph.subject(psi.TERM), terms_within_lessons(graph)
    linking = {graph.number[topic] for topic, _, _ in occurrences.published()}
    listed: list[replies.Reading] = []
    for number in sorted(linking, key=lambda each: (graph.positions.get(each, 0), each)):
        if number >= graph.count:
            continue
        topic = graph.topics[number]
        hrefs = [each.get("href", "") for each in occurrences.listed(topic, lambda each: each.id)]
        listed.append(
            {
                "id": topic.id,
                "names": names.base_names(topic, names.default),
                "hrefs": [href for href in hrefs if href.startswith("files/")],
                "term": not term.isdisjoint(topic.types),
                "section": number not in within and number not in graph.found,
            }
        )
    return {"topics": listed}
