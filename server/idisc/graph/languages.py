"""Which themes of a map are languages, and which of them a reader wishes for."""

import re
from collections.abc import Collection

from idisc.graph.normalisation import fold
from topicmaps.model import Topic

UNSCOPED = "und"
"""The tag of the names that no language scopes."""

# The tag, the language's own name, its English name, and its three-letter codes.
_KNOWN = [
    line.split()
    for line in """\
ar العربية Arabic ara; bg Български Bulgarian bul; ca Català Catalan cat; cs Čeština Czech ces cze
cy Cymraeg Welsh cym wel; da Dansk Danish dan; de Deutsch German deu ger; el Ελληνικά Greek ell gre
en English English eng; es Español Spanish spa; et Eesti Estonian est; fa فارسی Persian fas per
fi Suomi Finnish fin; fr Français French fra fre; he עברית Hebrew heb; hi हिन्दी Hindi hin
hr Hrvatski Croatian hrv; hu Magyar Hungarian hun; id Indonesia Indonesian ind; is Íslenska Icelandic isl ice
it Italiano Italian ita; ja 日本語 Japanese jpn; ko 한국어 Korean kor; la Latina Latin lat
lt Lietuvių Lithuanian lit; lv Latviešu Latvian lav; nl Nederlands Dutch nld dut; no Norsk Norwegian nor nob
pl Polski Polish pol; pt Português Portuguese por; ro Română Romanian ron rum; ru Русский Russian rus
sk Slovenčina Slovak slk slo; sl Slovenščina Slovenian slv; sv Svenska Swedish swe; th ไทย Thai tha
tr Türkçe Turkish tur; uk Українська Ukrainian ukr; zh 中文 Chinese zho chi""".replace("\n", ";").split(";")
]
_OWN_NAMES = {tag: name for tag, name, *_ in _KNOWN}
_BY_NAME = {fold(name): tag for tag, *names in _KNOWN for name in names[:2]}
_BY_CODE = {code: tag for tag, _, _, *codes in _KNOWN for code in codes} | {"nb": "no", "nn": "no"}
_IDENTIFIER = re.compile(r"(?:\blang|639|bcp47).*[#/:]([a-z]{2,3}(?:-[a-z0-9]{2,4})?)/?$")


def tag_of(theme: Topic) -> str | None:
    """By its subject identifier or, in a map that gives none, by its name or id."""
    codes = [match[1] for iri in theme.subject_identifiers if (match := _IDENTIFIER.search(iri.lower()))]
    if codes:
        return min((_BY_CODE.get(code, code) for code in codes), key=len)
    for word in (*(name.value for name in theme.names), theme.id):
        if tag := _BY_NAME.get(fold(word.strip())):
            return tag
    return theme.id if theme.id in _OWN_NAMES and not theme.names else None


def own_name(tag: str) -> str | None:
    return "Default" if tag == UNSCOPED else _OWN_NAMES.get(tag)


def choose(wishes: str, offered: Collection[str]) -> str | None:
    """The best offered tag for a list such as `de-CH, de;q=0.9, en;q=0.5`."""
    weighted = []
    for wish in wishes.lower().replace("_", "-").split(",")[:32]:
        tag, _, weight = wish.partition(";")
        match = re.fullmatch(r"\s*q\s*=\s*([01](?:\.[0-9]*)?)\s*", weight)
        weighted.append((float(match[1]) if match else 1.0, tag.strip()))
    for quality, tag in sorted(weighted, key=lambda pair: -pair[0]):
        if not quality:
            break
        if tag in offered:
            return tag
        language = tag.partition("-")[0]
        language = _BY_CODE.get(language, language)
        if related := [each for each in offered if each.partition("-")[0] == language]:
            return min(related)
        # Where English is not among the translations, it is most likely what they were made from.
        if language == "en" and UNSCOPED in offered:
            return UNSCOPED
    return None
