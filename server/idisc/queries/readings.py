"""Where each topic is to be read, so that the reading pane can tell the topic from the place."""

import posixpath
from urllib.parse import unquote

from idisc import replies
from idisc.graph.graph import Graph
from idisc.graph.names import Names
from idisc.queries.lesson_terms import terms_within_lessons
from idisc.queries.occurrences import Occurrences
from topicmaps import psi


def readings(graph: Graph, names: Names, occurrences: Occurrences, file: str | None) -> replies.Readings:
    """For one `file`, only the topics that link to it, and the other terms without their links."""
    term, within, asked = graph.subject(psi.TERM), terms_within_lessons(graph), graph.topics
    if file is not None:
        name = posixpath.basename(file) or "\0"
        asked = [topic for topic in asked if not term.isdisjoint(topic.types)]
        asked += [
            topic
            for topic in graph.topics
            for each in topic.occurrences
            if each.datatype == psi.ANY_URI and name in unquote(each.value)
        ]
    links = [(graph.number[topic], path) for topic, _, path in occurrences.published(asked)]
    here = {number for number, path in links if file in (None, path)}
    listed: list[replies.Reading] = []
    for number in sorted(dict(links), key=lambda each: (graph.positions.get(each, 0), each)):
        topic = graph.topics[number]
        is_term = not term.isdisjoint(topic.types)
        if is_term or number in here:
            own = occurrences.listed(topic, lambda each: each.id) if number in here else []
            listed.append(
                {
                    "id": topic.id,
                    "names": names.base_names(topic, names.default),
                    "hrefs": [href for each in own if (href := each.get("href", "")).startswith("files/")],
                    "term": is_term,
                    "section": number not in within and number not in graph.found,
                }
            )
    return {"topics": listed} if file is None else {"topics": listed, "partial": True}
