"""What the editor shows of a map: its outline, a topic's parts, the findings, and what was found."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from urllib.parse import unquote

from idisc import replies
from idisc.edits import links, wording
from idisc.edits.draft import is_a, means
from idisc.errors import NotFound
from idisc.graph.normalisation import fold
from idisc.hierarchy.presented import PresentedMap
from idisc.queries import MapQueries
from idisc.queries.problems import problem_reply, without_folders
from idisc.replies import editor
from topicmaps import psi
from topicmaps.courses.folder import LeftOut
from topicmaps.courses.left_out import passed_over
from topicmaps.errors import Problem
from topicmaps.model import Association, Topic

_CASES_MOST = 200
_LINKS_MOST = 1000
_NAMESAKES_MOST = 3
_STEM_CHARS = 3
_ALIKE_SCORE = 84


def outline(queries: MapQueries, hidden: Collection[str]) -> list[editor.OutlineRow]:
    graph, tree = queries.graph, queries.presented().tree
    term = graph.subject(psi.TERM)
    rows: list[editor.OutlineRow] = []
    listed: list[str | None] = []
    for order, (node, id_, above) in enumerate(zip(tree.nodes, tree.ids, tree.parents, strict=True)):
        parent = listed[above] if above >= 0 else None
        listed.append(parent if tree.kinds[order] == "range" else id_)
        if tree.kinds[order] != "range":
            rows.append(
                {
                    "id": id_,
                    "name": tree.names[order],
                    "parent": parent,
                    "kind": "topic" if node < graph.count else "group",
                    "hidden": id_ in hidden,
                    "found": order in tree.found,
                    "term": node < graph.count and not term.isdisjoint(graph.topics[node].types),
                }
            )
    return rows


def link_types(queries: MapQueries) -> list[replies.Ref]:
    graph, presented = queries.graph, queries.presented()
    built_in = graph.subject(*links.BUILT_IN.values())
    own = [
        presented.ref(kind.topic)
        for at, kind in enumerate(graph.kinds)
        if kind.topic not in built_in | graph.system
        and not is_a(kind.topic, psi.FOUND)
        and (graph.arity[graph.kind == at] == 2).any()
    ]
    names = (id_[1:].capitalize() for id_ in links.BUILT_IN)
    return [*(replies.Ref(id=id_, name=name) for id_, name in zip(links.BUILT_IN, names, strict=True)), *own]


def topic(whole: MapQueries, shown: MapQueries, id_: str) -> editor.EditorTopic:
    graph, presented = whole.graph, whole.presented()
    if (number := presented.tree.nodes[presented.tree.find(id_)]) >= graph.count:
        raise NotFound("This group was made by i-Disc, and cannot be edited.", "no-such-topic")
    subject, served = graph.topics[number], {f"files/{path}" for path in shown.materials()}
    played = dict.fromkeys(graph.owner[graph.player == number][:_LINKS_MOST].tolist())

    def href(key: str) -> str | None:
        if key.lower().startswith(("http://", "https://", "mailto:")):
            return key
        return f"files/{key}" if "files/" + unquote(key.partition("#")[0]) in served else None

    return {
        "id": id_,
        "name": presented.label(subject),
        "description": _description(subject),
        "attachments": [
            {"key": key, "name": presented.label(each.type), "href": href(key)}
            for key, each in wording.attachments(subject, graph.map.base).items()
        ],
        "links": [_link(presented, graph.associations[at], subject) for at in played],
    }


def findings(queries: MapQueries, left_out: Sequence[tuple[str, str]]) -> editor.Findings:
    presented = queries.presented()
    missed = [
        Problem(f"This was left out: {why.rstrip('.')}.", file, code="left-out")
        for file, why in passed_over(map(LeftOut._make, left_out))
    ]
    # These warnings only count the files, and point to the terminal for their names.
    warnings = (each for each in queries.warnings if not (missed and "`idisc check` lists" in each.message))
    found: list[editor.Finding] = [
        {**problem_reply(each), "topics": []}
        for each in (*map(without_folders, warnings), *missed[:_CASES_MOST])
    ]
    for code, heading, cases, remedy in queries.faults():
        for text, place, topics in cases[:_CASES_MOST]:
            problem = without_folders(Problem(f"{heading}: {text}. {remedy}", place.file, place.line, code))
            drawn = (each for each in topics if queries.graph.number[each] < queries.graph.count)
            found.append({**problem_reply(problem), "topics": list(map(presented.ref, drawn))})
        if len(cases) > _CASES_MOST:
            rest = Problem(f"{heading}: {len(cases) - _CASES_MOST:,} more, once these are mended.", code=code)
            found.append({**problem_reply(rest), "topics": []})
    return {"findings": found}


def found(queries: MapQueries) -> editor.FoundReview:
    graph, presented = queries.graph, queries.presented()
    numbers = [presented.tree.nodes[order] for order in sorted(presented.tree.found)]
    alike, parents = _alike(presented, numbers), presented.hierarchy.parents
    return {
        "concepts": [
            {
                **presented.ref(graph.topics[number]),
                "home": presented.ref(graph.topics[parents[number]])
                if 0 <= parents[number] < graph.count
                else None,
                "description": _description(graph.topics[number]),
                "mentions": int(graph.degree[number]),
                "similar": [presented.ref(graph.topics[each]) for each in alike[number]],
            }
            for number in numbers
        ],
        "links": [_link(presented, each) for each in graph.associations if means(each.type, psi.BUILDS_ON)],
    }


def _alike(presented: PresentedMap, numbers: list[int]) -> dict[int, list[int]]:
    """For each of these concepts, the terms whose names differ from its own by little more than endings."""
    from rapidfuzz import fuzz, process

    terms = [number for number, each in enumerate(presented.graph.topics) if is_a(each, psi.TERM)]
    names = [fold(presented.labels[number]) for number in terms]
    alike = defaultdict(list)
    for number in numbers:
        name = fold(presented.labels[number])
        hits = process.extract(
            name, names, scorer=fuzz.token_sort_ratio, limit=_NAMESAKES_MOST + 1, score_cutoff=_ALIKE_SCORE
        )
        alike[number] = [
            terms[at] for other, _, at in hits if terms[at] != number and _stems(other) == _stems(name)
        ]
    return alike


def _stems(name: str) -> list[str]:
    return sorted(word[:_STEM_CHARS] for word in re.findall(r"\w+", name))


def _description(subject: Topic) -> str:
    return each.value if (each := wording.description_of(subject)) else ""


def _link(
    presented: PresentedMap, association: Association, subject: Topic | None = None
) -> editor.EditorLink:
    source, target = links.ends(association)
    # Of an association between more than two, it may be in the middle.
    source = subject if subject and subject not in (source, target) else source
    link: editor.EditorLink = {
        "type": presented.ref(association.type),
        "from": presented.ref(source),
        "to": presented.ref(target),
    }
    side = next(role.type for role in links.directed(association) if role.player is source)
    if presented.graph.number[association.type] < presented.graph.count:
        phrase = presented.names.from_side(association.type, side, presented.language)
        link["type"]["name"] = phrase or link["type"]["name"]
    if means(association.type, psi.BUILDS_ON):
        link["concepts"] = sorted(map(presented.ref, association.scope), key=lambda each: each["name"])
    return link
