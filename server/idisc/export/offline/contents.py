"""What an export holds of a map: the shared tables, and as many presentations as it has room for."""

from dataclasses import dataclass
from operator import ne
from typing import Any
from urllib.parse import parse_qs

from idisc.export.offline import scenes
from idisc.export.offline.parts import FORMAT, Parts, differences, pack, size_bytes
from idisc.queries import MapQueries, Presentation

_TOPICS_IN_PART = 1000
_FURTHER_PRESENTATIONS_BYTES = 2_000_000
_BRANCH_BYTES = 800
"""About what the scene of a small branch takes."""
_TRANSLATED_SHARE = 0.05
"""A language in which fewer names differ comes after the arrangements."""


@dataclass(frozen=True, slots=True)
class Contents:
    index: dict[str, Any]
    parts: Parts
    warnings: list[str]


def gather(queries: MapQueries, view: str) -> Contents:
    asked = {name: values[-1] for name, values in parse_qs(view.lstrip("?")).items()}
    presentations = _Presentations(queries)
    parts = _shared(queries)
    for presentation in dict.fromkeys(
        (Presentation(), queries.presentation(asked.get("by"), asked.get("lang")))
    ):
        parts |= presentations.parts(presentation)
        presentations.taken.append(presentation)

    room = _FURTHER_PRESENTATIONS_BYTES
    # Trying a presentation takes long on a large map, so none is tried that is unlikely to fit.
    usual = ("scenes-0-", "presentation-0", "tree-0")
    usual_bytes = size_bytes({name: part for name, part in parts.items() if name.startswith(usual)})
    for presentation in presentations.further() if usual_bytes <= room else ():
        if usual_bytes > room:
            break
        if _BRANCH_BYTES * sum(size > 1 for size in queries.guide(presentation)["sizes"]) > room:
            continue
        more = presentations.parts(presentation)
        if size_bytes(more) > room:
            break
        room -= size_bytes(more)
        parts |= more
        presentations.taken.append(presentation)

    summary = queries.summary()
    index = {
        "format": FORMAT,
        # Neither the revision nor the file's place, which change when a course is exported again.
        # Many courses come from a folder called "notes", so the name alone would not do.
        "key": f"export:{summary['name']}:{summary['title']}",
        "start": view,
        "topicsInPart": _TOPICS_IN_PART,
        "presentations": [presentations.spelled(presentation) for presentation in presentations.taken],
    }
    return Contents(index, parts, presentations.warnings())


def _shared(queries: MapQueries) -> Parts:
    tables = queries.tables()
    bags = tables.bags()
    return {
        "ids": pack(tables.ids()),
        "associations": pack(tables.associations()),
        "searched": pack(tables.searched()),
        "readings": pack(queries.readings()),
        "text": pack(queries.text_table()),
        "bags": pack(bags | {"used": differences(bags["used"])}),
        **_divided("holdings", tables.holdings()),
    }


def _divided(name: str, by_topic: list[Any]) -> Parts:
    starts = range(0, len(by_topic), _TOPICS_IN_PART)
    return {
        f"{name}-{at}": pack(by_topic[start : start + _TOPICS_IN_PART]) for at, start in enumerate(starts)
    }


class _Presentations:
    def __init__(self, queries: MapQueries) -> None:
        self._queries = queries
        self._facts = queries.scene()["map"]
        self.taken: list[Presentation] = []

    def spelled(self, presentation: Presentation) -> dict[str, Any]:
        return {
            "by": presentation.by or self._facts["arrangement"],
            "lang": presentation.lang or self._facts["language"],
        }

    def parts(self, presentation: Presentation) -> Parts:
        """Numbered as the next to be taken. A language's parts come with its first presentation."""
        queries, number = self._queries, len(self.taken)
        tables = queries.tables(presentation)
        tree = tables.tree()
        tree |= {key: differences(tree[key]) for key in ("topics", "homes", "roles")}
        parts = scenes.parts(queries, presentation, number)
        guide = queries.guide(presentation)
        tree |= {"terms": differences(guide["terms"]), "nested": guide["nested"]}
        tree |= {"requires": guide["requires"], "inherits": guide["inherits"]}
        parts[f"tree-{number}"] = pack(tree)
        if all(presentation.lang != each.lang for each in self.taken):
            wording = tables.wording()
            pairs = zip(wording.pop("names"), wording["labels"], strict=False)
            parts |= _divided(f"names-{number}", [None if own == [label] else own for own, label in pairs])
            parts[f"wording-{number}"] = pack(wording)
        return parts

    def further(self) -> list[Presentation]:
        """Those not yet taken, the most useful first."""
        queries = self._queries
        arrangements = [queries.presentation(each["id"]).by for each in self._facts["arrangements"]]
        tags = [each["id"] for each in self._facts["languages"] if each["id"] != self._facts["language"]]
        usual = self._labels(None)
        changed = {tag: sum(map(ne, usual, self._labels(tag))) for tag in tags}
        tags.sort(key=lambda tag: -changed[tag])
        major = [tag for tag in tags if changed[tag] >= _TRANSLATED_SHARE * len(usual)]
        wished = [
            *(Presentation(None, tag) for tag in major),
            *(Presentation(by, tag) for tag in (None, *major) for by in arrangements),
            *(Presentation(by, tag) for by in arrangements for tag in tags),
        ]
        return [presentation for presentation in dict.fromkeys(wished) if presentation not in self.taken]

    def warnings(self) -> list[str]:
        spelled = [self.spelled(presentation) for presentation in self.taken]
        warnings = []
        facts = self._facts
        for what, option, offered in (
            ("arrangements", "by", facts["arrangements"]),
            ("languages", "lang", facts["languages"]),
        ):
            taken = {presentation[option] for presentation in spelled}
            if missing := [each["id"] for each in offered if each["id"] not in taken]:
                warnings.append(
                    f"To keep it small, the export leaves out these {what}: {'; '.join(missing)}. "
                    f"Name one with --{option} to have it included."
                )
        return warnings

    def _labels(self, language: str | None) -> list[str]:
        return list(self._queries.tables(Presentation(None, language)).wording()["labels"])
