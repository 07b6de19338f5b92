"""How common a word is in general language, from the lists that `wordfreq` ships.

They are read directly, in their documented "cB" format: importing the package takes half a second, which is
longer than finding the concepts of most courses.
"""

import gzip
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import chain, islice
from pathlib import Path

import msgpack

RARE = 2.0
"""The Zipf value of a word that is not listed. The lists end at 3, which is once in a million words."""
_COMMONEST_WORDS = 100


@cache
def _files() -> dict[str, Path]:
    package = find_spec("wordfreq")
    assert package and package.origin
    found = sorted(Path(package.origin).parent.glob("data/small_*.msgpack.gz"))
    return {file.name.removeprefix("small_").partition(".")[0]: file for file in found}


def available() -> list[str]:
    return list(_files())


def _bands(tag: str) -> Iterator[list[str]]:
    """The words, the commonest first. Each band is a hundredth of a Zipf unit below the one before."""
    with gzip.open(_files()[tag]) as file:
        unpacker = msgpack.Unpacker(file, read_size=4096)
        length = unpacker.read_array_header()
        yield from islice(unpacker, 1, length)


@cache
def commonest(tag: str) -> frozenset[str]:
    return frozenset(islice(chain.from_iterable(_bands(tag)), _COMMONEST_WORDS))


@cache
def zipf(tag: str) -> dict[str, float]:
    """For each case-folded word, the decimal logarithm of its occurrences in a billion words."""
    return {word: 9 - index / 100 for index, band in enumerate(_bands(tag)) for word in band}


def is_personal_name(words: Sequence[str]) -> bool:
    """Unlike a word, a name is about as common in one language as in another."""
    if len(words) != 2 or not all(word[0].isupper() and word[1:2].islower() for word in words):
        return False
    first, last = ([zipf(tag).get(word.casefold(), RARE) for tag in ("en", "de", "es")] for word in words)
    return (
        min(first) > RARE and max(first) - min(first) < 1 and max(last) - min(last) < 1.9 and max(last) < 4.5
    )
