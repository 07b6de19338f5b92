"""Found concepts and YAKE's, against authors' indexes: `python -m benchmarks.concepts.evaluate BOOKS`."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import yake

from benchmarks.concepts.books import BOOKS, Book, Index, sections, without_index
from topicmaps.courses.concepts.collect import collect
from topicmaps.courses.concepts.corpus import passages_of
from topicmaps.courses.course import read_outline

_RUNS = 2
_HEAD = (
    "| Book | Entries | Found | In the index (≥ 65%) | YAKE | Index covered (≥ 30%) | YAKE "
    "| In a named section (≥ 80%) | Time added (≤ 50%) |\n|---|" + "--:|" * 8
)


def _percent(share: float, is_met: bool = True) -> str:
    return f"{share:.0%}" + ("" if is_met else ", **missed**")


def _agreement(names: Sequence[str], index: Index) -> tuple[float, float]:
    """The share of the names that are in the index, and the share of the index that they cover."""
    matches = [index.matches(name) for name in names]
    return sum(map(bool, matches)) / len(matches), len(set[str]().union(*matches)) / len(index.entries)


def _build_s(main: Path, concepts: str) -> float:
    """The processor time of `idisc build`, in a new process."""
    before = os.times()
    command = ["build", main, "--concepts", concepts, "-o", main.parents[1] / concepts / "course.xtm"]
    subprocess.run([sys.executable, "-m", "idisc", *command], check=True, capture_output=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def _row(book: Book, main: Path) -> str:
    index = Index(read_outline(main)[0])
    with without_index(main) as bare:
        outline = read_outline(bare)[0]
        runs = [(_build_s(bare, "auto"), _build_s(bare, "marked")) for _ in range(_RUNS)]
    added = min(auto_s for auto_s, _ in runs) / min(marked_s for _, marked_s in runs) - 1
    terms = list(dict.fromkeys(collect(outline, find=True, warn=print).terms.values()))

    places = sections(outline)
    placed = [
        any(places[term.home] in index.entries[entry] for entry in entries)
        for term in terms
        if (entries := index.matches(term.name))
    ]
    text = "\n".join(passage.paragraph.text for passage in passages_of(outline))
    keywords = [keyword for keyword, _ in yake.KeywordExtractor(n=3, top=len(terms)).extract_keywords(text)]
    (precision, coverage), peer = (
        _agreement([term.name for term in terms], index),
        _agreement(keywords, index),
    )
    cells = (
        book.title + " (held out)" * book.is_held_out,
        len(index.entries),
        len(terms),
        _percent(precision, precision >= 0.65),
        _percent(peer[0]),
        _percent(coverage, coverage >= 0.3),
        _percent(peer[1]),
        _percent(sum(placed) / len(placed), sum(placed) >= 0.8 * len(placed)),
        _percent(added, added <= 0.5),
    )
    return "| " + " | ".join(map(str, cells)) + " |"


if __name__ == "__main__":
    print(_HEAD)
    for each in BOOKS:
        print(_row(each, Path(sys.argv[1], each.main)), flush=True)
