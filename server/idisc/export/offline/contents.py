"""What an export holds of a map: the tables that all lenses share, and as many lenses as it can afford."""

from dataclasses import dataclass
from operator import ne
from typing import Any
from urllib.parse import parse_qs

from idisc.atlas import Atlas, Lens
from idisc.export.offline import scenes
from idisc.export.offline.parts import FORMAT, Parts, differences, pack, size_bytes

_TOPICS_IN_PART = 1000
_FURTHER_LENSES_BYTES = 2_000_000
_BRANCH_BYTES = 800
"""About what the scene of a small branch takes."""
_TRANSLATED_SHARE = 0.05
"""A language in which fewer names differ comes after the arrangements."""


@dataclass(frozen=True, slots=True)
class Contents:
    index: dict[str, Any]
    parts: Parts
    warnings: list[str]


def gather(atlas: Atlas, view: str) -> Contents:
    asked = {name: values[-1] for name, values in parse_qs(view.lstrip("?")).items()}
    lenses = _Lenses(atlas)
    parts = _shared(atlas)
    for lens in dict.fromkeys((Lens(), atlas.lens(asked.get("by"), asked.get("lang")))):
        parts |= lenses.parts(lens)
        lenses.taken.append(lens)

    room = _FURTHER_LENSES_BYTES
    # Trying a lens takes long on a large map, so none is tried that is unlikely to fit.
    usual = ("scenes-0-", "lens-0", "tree-0")
    usual_bytes = size_bytes({name: part for name, part in parts.items() if name.startswith(usual)})
    for lens in lenses.further() if usual_bytes <= room else ():
        if usual_bytes > room:
            break
        if _BRANCH_BYTES * sum(size > 1 for size in atlas.guide(lens)["sizes"]) > room:
            continue
        more = lenses.parts(lens)
        if size_bytes(more) > room:
            break
        room -= size_bytes(more)
        parts |= more
        lenses.taken.append(lens)

    summary = atlas.summary()
    index = {
        "format": FORMAT,
        # Neither the revision nor the file's place, which change when a course is exported again.
        # Many courses come from a folder called "notes", so the name alone would not do.
        "key": f"export:{summary['name']}:{summary['title']}",
        "start": view,
        "topicsInPart": _TOPICS_IN_PART,
        "lenses": [lenses.spelled(lens) for lens in lenses.taken],
    }
    return Contents(index, parts, lenses.warnings())


def _shared(atlas: Atlas) -> Parts:
    tables = atlas.tables()
    bags = tables.bags()
    return {
        "ids": pack(tables.ids()),
        "associations": pack(tables.associations()),
        "searched": pack(tables.searched()),
        "bags": pack(bags | {"used": differences(bags["used"])}),
        **_divided("holdings", tables.holdings()),
    }


def _divided(name: str, by_topic: list[Any]) -> Parts:
    starts = range(0, len(by_topic), _TOPICS_IN_PART)
    return {
        f"{name}-{at}": pack(by_topic[start : start + _TOPICS_IN_PART]) for at, start in enumerate(starts)
    }


class _Lenses:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self._facts = atlas.scene()["map"]
        self.taken: list[Lens] = []

    def spelled(self, lens: Lens) -> dict[str, Any]:
        return {"by": lens.by or self._facts["arrangement"], "lang": lens.lang or self._facts["language"]}

    def parts(self, lens: Lens) -> Parts:
        """As the next lens to be taken. A language's parts have the number of its first lens."""
        atlas, number = self._atlas, len(self.taken)
        tables = atlas.tables(lens)
        tree = tables.tree()
        tree |= {key: differences(tree[key]) for key in ("topics", "homes", "roles")}
        parts = scenes.parts(atlas, lens, number)
        guide = atlas.guide(lens)
        tree |= {"terms": differences(guide["terms"]), "requires": guide["requires"]}
        parts[f"tree-{number}"] = pack(tree)
        if all(lens.lang != each.lang for each in self.taken):
            wording = tables.wording()
            pairs = zip(wording.pop("names"), wording["labels"], strict=False)
            parts |= _divided(f"names-{number}", [None if own == [label] else own for own, label in pairs])
            parts[f"wording-{number}"] = pack(wording)
        return parts

    def further(self) -> list[Lens]:
        """Those not yet taken, the most useful first."""
        atlas = self._atlas
        arrangements = [atlas.lens(each["id"]).by for each in self._facts["arrangements"]]
        tags = [each["id"] for each in self._facts["languages"] if each["id"] != self._facts["language"]]
        usual = self._labels(None)
        changed = {tag: sum(map(ne, usual, self._labels(tag))) for tag in tags}
        tags.sort(key=lambda tag: -changed[tag])
        major = [tag for tag in tags if changed[tag] >= _TRANSLATED_SHARE * len(usual)]
        wished = [
            *(Lens(None, tag) for tag in major),
            *(Lens(by, tag) for tag in (None, *major) for by in arrangements),
            *(Lens(by, tag) for by in arrangements for tag in tags),
        ]
        return [lens for lens in dict.fromkeys(wished) if lens not in self.taken]

    def warnings(self) -> list[str]:
        spelled = [self.spelled(lens) for lens in self.taken]
        warnings = []
        for what, option in (("arrangements", "by"), ("languages", "lang")):
            taken = {lens[option] for lens in spelled}
            if missing := [each["id"] for each in self._facts[what] if each["id"] not in taken]:
                warnings.append(
                    f"To keep it small, the export leaves out these {what}: {'; '.join(missing)}. "
                    f"Name one with --{option} to have it included."
                )
        return warnings

    def _labels(self, language: str | None) -> list[str]:
        return list(self._atlas.tables(Lens(None, language)).wording()["labels"])
