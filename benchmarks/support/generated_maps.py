"""Maps of any size and one shape: a deep hierarchy, a few large types, and associations that favour hubs."""

import random
from pathlib import Path

from topicmaps import psi

_TYPES = 12
_KINDS = 6
_WORDS = 50_000
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]
_ROOT = '<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.0">\n'


def _ref(holder: str, id_: str) -> str:
    return f'<{holder}><topicRef href="#{id_}"/></{holder}>'


def _topic(id_: str, name: str, before: str = "", after: str = "") -> str:
    return f'<topic id="{id_}">{before}<name><value>{name}</value></name>{after}</topic>\n'


def _association(kind: str, **players: int) -> str:
    roles = (f'<role>{_ref("type", role)}<topicRef href="#t{n}"/></role>' for role, n in players.items())
    return f"<association>{_ref('type', kind)}{''.join(roles)}</association>\n"


def write(path: Path, topics: int) -> Path:
    chance = random.Random(0)

    vocabulary = ["".join(chance.choices(_SYLLABLES, k=chance.randint(2, 3))) for _ in range(_WORDS)]

    def words(count: int) -> str:
        return " ".join(chance.choices(vocabulary, k=count))

    with path.open("w", encoding="utf-8") as file:
        file.write(_ROOT)
        for id_, subject in (
            ("is-a", psi.SUPERTYPE_SUBTYPE),
            ("above", psi.SUPERTYPE),
            ("below", psi.SUBTYPE),
        ):
            file.write(_topic(id_, id_, f'<subjectIdentifier href="{subject}"/>'))
        types, kinds = [f"type{n}" for n in range(_TYPES)], [f"kind{n}" for n in range(_KINDS)]
        file.writelines(_topic(id_, id_) for id_ in ("note", "source", "target", *types, *kinds))
        for number in range(topics):
            note = f"<occurrence>{_ref('type', 'note')}<resourceData>{words(8)}</resourceData></occurrence>"
            file.write(_topic(f"t{number}", words(2), _ref("instanceOf", chance.choice(types)), note))
        for number in range(1, topics):
            if number < topics // 2:
                file.write(_association("is-a", above=(number - 1) // 8, below=number))
            hub = int(number * chance.random() ** 3)
            file.write(_association(chance.choice(kinds), source=number, target=hub))
        file.write("</topicMap>\n")
    return path
