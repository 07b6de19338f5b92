"""The terms that a student meets within a lesson, as opposed to those that are lessons themselves."""

from weakref import WeakKeyDictionary

from cachetools import cached

from idisc.graph.graph import Graph
from topicmaps import psi
from topicmaps.model import Topic


def _pages(topic: Topic) -> set[str]:
    return {each.value.partition("#")[0] for each in topic.occurrences if each.datatype == psi.ANY_URI}


@cached(WeakKeyDictionary[Graph, set[int]](), key=lambda graph: graph)
def terms_within_lessons(graph: Graph) -> set[int]:
    """Terms whose material lies in a page of the unit that holds them.

    The type alone does not tell, since the innermost rows of a table are terms too.
    """
    term, topics = graph.subject(psi.TERM), graph.everything
    return {
        part
        for part, whole in graph.containments
        if part < graph.count
        and not term.isdisjoint(topics[part].types)
        and _pages(topics[part]) & _pages(topics[whole])
    }
