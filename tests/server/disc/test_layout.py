from itertools import pairwise
from math import tau

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idisc.disc import layout
from idisc.disc.piece import Piece


def pieces_of(forest):
    """A tree is a list of trees, or the number of topics that a wedge is folded over."""
    pieces = []

    def size(tree):
        return tree if isinstance(tree, int) else sum(1 + size(child) for child in tree)

    def add(tree, parent, ring, branch):
        index = len(pieces)
        folded = isinstance(tree, int)
        pieces.append(Piece(f"t{index}", f"t{index}", "topic", parent, ring, size(tree), folded, branch))
        for child in [] if folded else tree:
            add(child, index, ring + 1, branch)

    for number, tree in enumerate(forest):
        add(tree, -1, 0, number - 1 if len(forest) > 3 else number)
    return pieces


def leaves(count):
    return [[] for _ in range(count)]


def width(span):
    return span.end - span.start


trees = st.recursive(
    st.just([]) | st.integers(1, 5000) | st.integers(1, 80).map(leaves),
    lambda subtrees: st.lists(subtrees, max_size=6),
    max_leaves=30,
)
slices = st.lists(trees, min_size=1, max_size=6).map(pieces_of)


@given(slices)
def test_every_ring_is_filled_all_round_without_gap_or_overlap(pieces):
    spans = layout.spans(pieces)
    for ring in range(max(piece.ring for piece in pieces) + 1):
        row = sorted((span for span in spans if span.ring == ring), key=lambda span: span.start)
        assert (row[0].start, row[-1].end) == (0, tau)
        assert all(span.start < span.end for span in row)
        assert all(before.end == after.start for before, after in pairwise(row))


@given(slices)
def test_every_piece_has_one_span_on_its_ring_and_siblings_keep_their_order(pieces):
    spans = layout.spans(pieces)[: len(pieces)]
    assert [(span.piece, span.ring, span.parent) for span in spans] == [
        (index, piece.ring, piece.parent) for index, piece in enumerate(pieces)
    ]
    for ring in {piece.ring for piece in pieces}:
        starts = [span.start for span in spans if span.ring == ring]
        assert starts == sorted(starts)


@given(slices)
def test_children_stay_close_to_their_parent(pieces):
    spans = layout.spans(pieces)
    for span in spans[: len(pieces)]:
        if span.parent >= 0:
            parent = spans[span.parent]
            assert parent.start - 0.13 * tau <= span.start and span.end <= parent.end + 0.13 * tau


@given(slices)
def test_the_layout_is_the_same_each_time(pieces):
    assert layout.spans(pieces) == layout.spans(list(pieces))


@given(slices)
def test_rings_lie_one_outside_the_other_within_the_handle(pieces):
    bands = layout.bands(pieces, layout.spans(pieces))
    radii = [radius for band in [*bands, layout.HANDLE] for radius in (band.inner, band.outer)]
    assert radii == sorted(radii)


def test_parents_span_their_children_and_leaves_are_equally_wide():
    spans = layout.spans(pieces_of([leaves(3), leaves(1)]))
    assert [width(span) / tau for span in spans] == pytest.approx([0.75, 0.25, 0.25, 0.25, 0.25, 0.25])


def test_a_childless_inner_topic_has_a_minimum_width_and_leaves_no_gap_beyond_it():
    pieces = pieces_of([leaves(900), []])
    spans = layout.spans(pieces)
    assert width(spans[901]) >= tau / 250
    assert len(spans) == len(pieces)


def test_many_childless_inner_topics_get_an_apron_rather_than_displace_the_others_children():
    pieces = pieces_of([[leaves(2), *leaves(40)]])
    spans = layout.spans(pieces)
    [apron] = spans[len(pieces) :]
    assert (apron.ring, apron.parent) == (2, 0)
    assert (spans[2].start, spans[3].end) == (spans[1].start, spans[1].end)


def test_a_larger_branch_is_wider_whether_it_is_folded_or_drawn():
    pieces = pieces_of([[91], leaves(30), [20]])
    widths = [width(span) for span in layout.spans(pieces)[: len(pieces)] if span.ring == 0]
    assert widths == sorted(widths, reverse=True)


def test_nothing_is_laid_out_as_nothing():
    assert layout.spans([]) == []
    assert layout.bands([], []) == []
