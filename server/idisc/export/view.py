"""What an export shows. The viewer keeps the same in its address."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

import re2

from idisc.errors import NotFound, QueryError
from idisc.queries import MapQueries, Presentation
from idisc.replies import Hit

_SUGGESTIONS = 5


@dataclass(frozen=True, slots=True)
class View:
    root: str | None = None
    topics: tuple[str, ...] = ()
    search: str = ""
    presentation: Presentation = Presentation()  # noqa: RUF009
    turn_degrees: float | None = None
    """None turns the last of the topics to the front."""

    def query(self) -> str:
        """The view as the viewer's address spells it."""
        turn = None if self.turn_degrees is None else f"{self.turn_degrees % 360:g}"
        rest = {
            "q": self.search,
            "root": self.root,
            "by": self.presentation.by,
            "lang": self.presentation.lang,
            "turn": turn,
        }
        pairs = [*(("topic", topic) for topic in self.topics), *(pair for pair in rest.items() if pair[1])]
        return f"?{urlencode(pairs)}" if pairs else ""


def identify(queries: MapQueries, wanted: str, presentation: Presentation) -> str:
    """The id of the topic that has this id or, failing that, this name."""
    try:
        return str(queries.topic(wanted, presentation=presentation, limit=0)["id"])
    except NotFound:
        literal = re2.escape(wanted)
    named = (
        queries.search(f"^{literal}$", presentation=presentation, limit=_SUGGESTIONS)["results"]
        if wanted
        else []
    )
    exact = [hit for hit in named if hit["name"] == wanted] or named
    if len(exact) == 1:
        return str(exact[0]["id"])
    if exact:
        raise QueryError(f"Several topics are named “{wanted}”. Give one of their ids: {_listed(exact)}.")
    near = queries.search(literal, presentation=presentation, limit=_SUGGESTIONS)["results"] if wanted else []
    advice = f"These come close: {_listed(near)}." if near else "`idisc search` finds ids."
    raise NotFound(f"{queries.name} has no topic with the id or name “{wanted}”. {advice}")


def _listed(hits: Sequence[Hit]) -> str:
    return ", ".join(f"{hit['id']} ({' › '.join([*hit['path'][-1:], hit['name']])})" for hit in hits)
