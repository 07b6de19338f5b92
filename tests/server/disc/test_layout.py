from dataclasses import replace
from itertools import pairwise
from math import tau

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idisc.disc import layout, rings
from idisc.disc.drawing import draw
from idisc.disc.slice_node import SliceNode


def pieces_of(forest):
    """A tree is a list of trees, or the number of topics that a wedge is folded over."""
    nodes = []

    def size(tree):
        return tree if isinstance(tree, int) else sum(1 + size(child) for child in tree)

    def add(tree, parent, ring, branch):
        index = len(nodes)
        folded = isinstance(tree, int)
        nodes.append(SliceNode(f"t{index}", f"t{index}", "topic", parent, ring, size(tree), folded, branch))
        for child in [] if folded else tree:
            add(child, index, ring + 1, branch)

    for number, tree in enumerate(forest):
        add(tree, -1, 0, number - 1 if len(forest) > 3 else number)
    return nodes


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
def test_every_ring_is_filled_all_round_without_gap_or_overlap(nodes):
    spans = layout.spans(nodes)
    for ring in range(max(node.ring for node in nodes) + 1):
        row = sorted((span for span in spans if span.ring == ring), key=lambda span: span.start)
        assert (row[0].start, row[-1].end) == (0, tau)
        assert all(span.start < span.end for span in row)
        assert all(before.end == after.start for before, after in pairwise(row))


@given(slices)
def test_every_node_has_one_span_on_its_ring_and_siblings_keep_their_order(nodes):
    spans = layout.spans(nodes)[: len(nodes)]
    assert [(span.node, span.ring, span.parent) for span in spans] == [
        (index, node.ring, node.parent) for index, node in enumerate(nodes)
    ]
    for ring in {node.ring for node in nodes}:
        starts = [span.start for span in spans if span.ring == ring]
        assert starts == sorted(starts)


@given(slices)
def test_children_stay_close_to_their_parent(nodes):
    spans = layout.spans(nodes)
    for span in spans[: len(nodes)]:
        if span.parent >= 0:
            parent = spans[span.parent]
            assert parent.start - 0.13 * tau <= span.start and span.end <= parent.end + 0.13 * tau


@given(slices)
def test_the_layout_is_the_same_each_time(nodes):
    assert layout.spans(nodes) == layout.spans(list(nodes))


@given(slices)
def test_rings_lie_one_outside_the_other_within_the_handle(nodes):
    bands = rings.bands(nodes, layout.spans(nodes))
    radii = [radius for band in [*bands, rings.HANDLE] for radius in (band.inner, band.outer)]
    assert radii == sorted(radii)


def test_parents_span_their_children_and_leaves_are_equally_wide():
    spans = layout.spans(pieces_of([leaves(3), leaves(1)]))
    assert [width(span) / tau for span in spans] == pytest.approx([0.75, 0.25, 0.25, 0.25, 0.25, 0.25])


def test_a_childless_inner_topic_has_a_minimum_width_and_leaves_no_gap_beyond_it():
    nodes = pieces_of([leaves(900), []])
    spans = layout.spans(nodes)
    assert width(spans[901]) >= tau / 250
    assert len(spans) == len(nodes)


def test_many_childless_inner_topics_get_an_apron_rather_than_displace_the_others_children():
    nodes = pieces_of([[leaves(2), *leaves(40)]])
    spans = layout.spans(nodes)
    [apron] = spans[len(nodes) :]
    assert (apron.ring, apron.parent) == (2, 0)
    assert (spans[2].start, spans[3].end) == (spans[1].start, spans[1].end)


def test_a_larger_branch_is_wider_whether_it_is_folded_or_drawn():
    nodes = pieces_of([[91], leaves(30), [20]])
    widths = [width(span) for span in layout.spans(nodes)[: len(nodes)] if span.ring == 0]
    assert widths == sorted(widths, reverse=True)


def test_nothing_is_laid_out_as_nothing():
    assert layout.spans([]) == []
    assert rings.bands([], []) == []


def test_a_few_deep_topics_take_no_radius_from_the_others_and_have_no_aprons_to_be_seen():
    def drawn(deep):
        return draw(pieces_of([[leaves(9) for _ in range(8)] for _ in range(12)] + [[[deep]]]), opened=False)

    flat, deep = drawn([]), drawn([[[]]])
    assert [band.sparse for band in deep.rings] == [False, False, False, True, True]
    assert [band.outer for band in deep.rings[:3]] == pytest.approx([band.outer for band in flat.rings])
    assert len(deep.prisms()) == len(flat.prisms()) + 2


def test_a_ring_of_long_names_is_deeper_than_one_of_short_names_or_of_thin_slots():
    def depths(name):
        nodes = [replace(node, name=name) for node in pieces_of([leaves(20) for _ in range(20)])]
        return [band.outer - band.inner for band in rings.bands(nodes, layout.spans(nodes))]

    short, long = depths("Lists"), depths("Variables, expressions and statements")
    assert long[0] > 1.3 * short[0]
    assert long[0] > 1.5 * long[1]


def test_a_small_chapter_among_large_ones_has_room_for_its_name():
    nodes = pieces_of([leaves(100) for _ in range(9)] + [leaves(1)])
    assert width(layout.spans(nodes)[909]) == pytest.approx(tau * 5.5 / 360)
