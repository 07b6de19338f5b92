"""What a page shows where no script runs: a picture of the disc, an outline, and a card for a topic.

A server and the exports put these together, and say where the links lead.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from html import escape
from importlib.resources import files
from itertools import accumulate
from typing import NamedTuple

from idisc import replies
from idisc.queries import MapQueries, Presentation
from idisc.queries.lesson_terms import terms_within_lessons

Link = Callable[[str], str | None]
"""Where a topic's id, or an occurrence's href, leads. None if nowhere."""

BRIEF = 150
"""The entries that a page can carry without its readers noticing, most of whom never see them."""
PICTURE_SIZE = 800, 600

_ADDRESS_LETTERS = 40
_FOUND = "found in the text"
_STYLE = " ".join(files(__package__).joinpath("outline.css").read_text("utf-8").split())


class Detail(NamedTuple):
    """How much a card shows."""

    related: int
    """Topics of each kind of association."""
    note_letters: int
    trail: bool = True


FULL = Detail(12, 500)


def entries(
    queries: MapQueries, presentation: Presentation, most: int, terms: bool = False
) -> list[replies.LayoutSegment]:
    """The author's topics on the disc, in preorder: the first ring, and as many more as fit whole.

    The `terms` that are met within a lesson would bury the lessons, and are left to its card.
    """
    graph, segments = queries.graph, queries.layout(None, presentation)["segments"]
    minor = set() if terms else {graph.topics[number].id for number in terms_within_lessons(graph)}
    own = [
        each
        for each in segments
        if each["kind"] != "apron" and "found" not in each and each["id"] not in minor
    ]
    depths: dict[str | None, int] = {None: -1}
    for each in own:
        if each["parent"] in depths:
            depths[each["id"]] = depths[each["parent"]] + 1
    del depths[None]
    rings = sum(total <= most for total in accumulate(Counter(depths.values()).values()))
    return [each for each in own if depths.get(each["id"], most) < max(1, rings)]


def tree(listed: Sequence[replies.LayoutSegment], link: Link, material: Link = lambda _: None) -> str:
    """Nested lists. `material` gives, for a topic's id, what there is to read on it."""
    parts, open_ids = ["<ul>"], list[str]()
    for entry, following in zip(listed, [*listed[1:], None], strict=False):
        while open_ids and open_ids[-1] != entry["parent"]:
            open_ids.pop()
            parts.append("</ul>")
        parts.append("<li>" + _anchor(entry["name"], link(entry["id"])))
        if href := material(entry["id"]):
            parts.append(f' <a class="read" href="{escape(href)}">Read</a>')
        if following and following["parent"] == entry["id"]:
            open_ids.append(entry["id"])
            parts.append("<ul>")
        elif entry["folded"]:
            parts.append(f" <small>{entry['topics']:,} more</small>")
    return "".join(parts) + "</ul>" * (len(open_ids) + 1)


def names(topics: Iterable[replies.Ref], link: Link) -> str:
    items = "".join(f"<li>{_named(topic, link)}" for topic in topics)
    return items and f"<ul>{items}</ul>"


def card(topic: replies.Topic, link: Link, material: Link, detail: Detail = FULL) -> str:
    """A topic's place, material and associations."""
    trail = " › ".join(_named(each, link) for each in topic["trail"] if detail.trail)
    related: dict[int, list[str]] = {}
    for association in topic["associations"] if detail.related else ():
        for other in association["others"] if "from" not in association else ():
            related.setdefault(association["group"], []).append(_named(other, link))
    found = {each["group"] for each in topic["associations"] if "concepts" in each}
    rows = [_occurrence(each, material, detail.note_letters) for each in topic["occurrences"]]
    for number, others in related.items():
        group = topic["association_groups"][number]
        more = " …" * (group["total"] > detail.related or len(others) > detail.related)
        wording = group["wording"] + f" ({_FOUND})" * (number in found)
        rows.append(_row(wording, ", ".join(others[: detail.related]) + more))
    heading = f"<h2>{escape(topic['name'])}{_origin(topic)}</h2>"
    return (f"<p>{trail}</p>" if trail else "") + f"{heading}<dl>{''.join(rows)}</dl>"


def page(title: str, image: str, contents: str, advice: str, dark_image: str | None = None) -> str:
    """For a page's body. `contents` and `advice` are HTML."""
    dark = (
        f'<source media="(prefers-color-scheme: dark)" srcset="{escape(dark_image)}">' if dark_image else ""
    )
    width, height = PICTURE_SIZE
    return (
        f'<main class="outline"><style>{_STYLE}</style>'
        f"<header><h1>{escape(title)}</h1>"
        f"<p>Scripts do not run here, so the disc cannot be turned or searched. {advice}</p></header>"
        f'<picture>{dark}<img loading="lazy" src="{escape(image)}" width="{width}" height="{height}" '
        'alt="The map as a disc, whose rings are the levels of the outline"></picture>'
        f'<nav aria-label="Outline">{contents}</nav></main>'
    )


def _occurrence(occurrence: replies.Occurrence, material: Link, letters: int) -> str:
    if href := occurrence.get("href"):
        own = href.startswith("files/")
        address = material(href) if own else href
        return (
            _row(
                occurrence["type"],
                _anchor(
                    "Read" if own else _shortened(href.partition("//")[2] or href, _ADDRESS_LETTERS), address
                ),
            )
            if address
            else ""
        )
    return (
        _row(occurrence["type"], escape(_shortened(occurrence.get("value", ""), letters))) if letters else ""
    )


def _shortened(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[:letters] + "…"


def _row(term: str, content: str) -> str:
    return f"<dt>{escape(term)}<dd>{content}"


def _named(topic: replies.Ref, link: Link) -> str:
    return _anchor(topic["name"], link(topic["id"])) + _origin(topic)


def _origin(topic: replies.Ref) -> str:
    return f" <small>{_FOUND}</small>" * ("found" in topic)


def _anchor(text: str, href: str | None) -> str:
    return f'<a href="{escape(href)}">{escape(text)}</a>' if href else escape(text)
