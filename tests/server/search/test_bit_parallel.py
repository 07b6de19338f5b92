import random

import pytest

from idisc.search.bit_parallel import Bitstreams
from idisc.search.patterns import compile_pattern

ATOMS = [
    *"aab1 .^$]}жé",
    r"\b",
    r"\d",
    r"\W",
    r"\S",
    r"\.",
    "[ab]",
    "[^a]",
    "[]a]",
    r"\p{Han}",
    "[[:digit:]_]",
    "B",
    *[r"\B", r"\pL", r"\PL", r"\pN", r"\x41", r"\142", r"\t", r"\n", r"(?i)", r"(?s)"],
]
TIMES = ["", "", "", "", "*", "+", "?", "*?", "{2}", "{0}", "{2,}", "{1,3}", "{01}", "{,2}"]


def pattern(chance, depth=2):
    def atom():
        nested = depth and chance.random() < 0.2
        opening = chance.choice(["(", "(", "(?:", "(?i:", "(?P<n>", "(?<n>"])
        return f"{opening}{pattern(chance, depth - 1)})" if nested else chance.choice(ATOMS)

    def branch():
        return "".join(atom() + chance.choice(TIMES) for _ in range(chance.randint(0, 4)))

    return "|".join(branch() for _ in range(chance.choice([1, 1, 2])))


def test_every_pattern_that_is_taken_on_matches_the_lines_that_re2_does():
    chance = random.Random(0)
    lines = ["".join(chance.choices("aaabe1_ .]ж中😀", k=chance.randint(0, 9))) for _ in range(40)]
    lines += ["a" * 200 + "b", "b" + "1" * 130, "".join(map(chr, range(0x4E00, 0x4F40)))]
    streams, compared = Bitstreams("\n".join([*lines, ""])), 0
    for _ in range(600):
        compiled = compile_pattern(pattern(chance))
        if compiled.runs and (found := streams.lines(compiled.source)) is not None:
            expected = [bool(compiled.runs.match(f"{line}\n".encode())) for line in lines]
            assert found.tolist() == expected, compiled.source
            compared += 1
    assert compared > 200


@pytest.mark.parametrize("source", [r"\0", "a{", "a{900}", "a*(?i)*", "(" * 400])
def test_rare_or_long_patterns_are_left_to_re2(source):
    assert Bitstreams("a\n").lines(source) is None


@pytest.mark.parametrize(
    "source",
    [r"\pL+ \pL+$", r"\x61", r"\Bb", "(?i)AB", "(?P<n>a)", "|".join(["ab"] * 40), "(" * 99 + "a" + ")" * 99],
)
def test_flags_named_groups_escapes_and_long_lists_are_taken_on(source):
    assert Bitstreams("ab cd\n1\n").lines(source).tolist() == [True, False]


def test_a_text_without_lines_has_no_hits():
    assert Bitstreams("").lines("a.*").tolist() == []
