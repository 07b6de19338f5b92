"""The numbers in the names of files."""

import re

from topicmaps.courses.encodings import readable
from topicmaps.courses.text import natural

_NUMERALS = {numeral: str(value) for value, numeral in enumerate("一二三四五六七八九", 1)}
_ROMAN = re.findall(r"\w+", "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI")


def by_number(name: str) -> list[tuple[int, str]]:
    """The natural order, whatever joins a word to its number."""
    return natural(re.sub(r"(?<=[^\W\d])[ _-]+(?=\d)", "", with_digits(name)))


def with_digits(name: str) -> str:
    """In place of Roman and Chinese numerals."""
    name = re.sub(
        r"(?<=[ _-])[IVX]+(?![^\W_])",
        lambda match: str(_ROMAN.index(match[0]) + 1) if match[0] in _ROMAN else match[0],
        readable(name),
    )
    return re.sub("(?<=第)[零一二三四五六七八九十]+|^[一二三四五六七八九十]+(?=、)", _chinese_number, name)


def _chinese_number(match: re.Match[str]) -> str:
    tens, ten, ones = match[0].rpartition("十")
    return (_NUMERALS.get(tens, "1") if ten else "") + _NUMERALS.get(ones, "0")
