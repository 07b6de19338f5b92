"""What a view comes to on one map, as the viewer would open it."""

from dataclasses import dataclass
from math import radians

from idisc.disc.colours import Theme
from idisc.export.pictures.arcs import Arc, associations
from idisc.export.pictures.disc import Disc
from idisc.export.pictures.emphasis import Emphasis
from idisc.export.pictures.space import FRONT
from idisc.export.pictures.text import counted, tidy
from idisc.export.view import View
from idisc.hierarchy.presented import Reply
from idisc.queries import MapQueries

_MOST_NAMED = 3
_MOST_HITS = 500
_MOST_PARTNERS = 100_000


@dataclass(frozen=True)
class Subject:
    emphasis: Emphasis
    arcs: list[Arc]
    turn: float
    title: str
    subtitle: str
    selected: list[str]
    search: str
    found: int


def subject(queries: MapQueries, view: View, theme: Theme, title: str | None) -> Subject:
    locked = [queries.topic(id_, presentation=view.presentation, limit=_MOST_PARTNERS) for id_ in view.topics]
    disc = Disc(queries, view.root, view.presentation)
    turn = disc.home if view.turn_degrees is None else radians(view.turn_degrees)
    if locked and view.turn_degrees is None:
        if locked[-1]["id"] not in disc.indices and view.root is None:
            disc = Disc(queries, locked[-1]["home"], view.presentation)
        if (facing := disc.angle(locked[-1]["order"])) is not None:
            turn = FRONT - facing
    scene = disc.scene
    found: Reply = {"total": 0, "results": [], "counts": {}}
    if view.search:
        found = queries.search(
            view.search, root=scene["root"], presentation=view.presentation, limit=_MOST_HITS
        )
    emphasis = Emphasis(disc, locked, found, theme)

    facts = scene["map"]
    subtitle = " › ".join(tidy(place["name"]) for place in scene["trail"]) or (
        f"{counted(facts['topics'], 'topic')} · {counted(facts['associations'], 'association')}"
    )
    names = [tidy(place["name"]) for place in locked]
    return Subject(
        emphasis,
        associations(emphasis),
        turn,
        title=tidy(facts["title"] if title is None else title),
        subtitle=subtitle if title is None or (title and scene["trail"]) else "",
        selected=names if len(names) <= _MOST_NAMED else [f"{len(names):,} selected topics"],
        search=tidy(view.search),
        found=found["total"],
    )
