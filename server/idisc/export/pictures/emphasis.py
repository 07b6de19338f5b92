"""What stands out from the disc at rest. The viewer's twins are disc/emphasis.ts and disc/solids.ts."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from math import pi

from idisc.disc.colours import Theme
from idisc.disc.layout import HANDLE, THICKNESS
from idisc.disc.mesh import Prism
from idisc.export.pictures.disc import Disc, Link, Place
from idisc.export.pictures.inks import INKS, blend
from idisc.export.pictures.space import Spot, mix
from idisc.hierarchy.presented import Reply

_SEAM = 0.0032
_LEAST_REACH, _MOST_REACH = 0.012, 0.15
_HALF_REACH_COUNT = 7
"""The number of associations at which a topic protrudes half as far as it can."""
_MOST_LIFT = 0.015
_FOUND_EDGE = 0.028
_PIN_HALF_WIDTH = 0.005


class Rank(IntEnum):
    """Why a segment stands out. A higher reason overrules a lower one; 3 is the viewer's hover."""

    CHILD = 0
    PARTNER = 1
    FOUND = 2
    LOCKED = 4


@dataclass(frozen=True, slots=True)
class Raised:
    prism: Prism
    rank: Rank
    free: bool
    """Whether it grows outwards; else it is lifted."""
    associations: int


class Emphasis:
    def __init__(self, disc: Disc, locked: Sequence[Reply], found: Reply, theme: Theme) -> None:
        """`locked` and `found` are the queries's replies for the selected topics and the search."""
        self.disc = disc
        self.theme = theme
        self.inks = INKS[theme]
        self.prisms: list[Prism] = []
        self.colours: list[str] = []
        """One for each prism, whose tint is its own index."""
        self.sources = [disc.indices[place["id"]] for place in locked if place["id"] in disc.indices]
        self.links: dict[Link, int] = {}
        """Each with the segment from which it is seen."""
        self.hits: dict[int, int] = {}
        """Search hits within folded wedges."""
        self.pins: list[tuple[str, Spot]] = []
        """The locked topics that are no segments."""
        self.found_within = disc.folded_over(found["results"])
        self._partners_within = disc.folded_over(
            other
            for topic in locked
            for association in topic["associations"]
            for other in association["others"]
        )

        ranks = {child: Rank.CHILD for source in self.sources for child in disc.children[source]}
        for source in self.sources:
            for link in disc.links[source]:
                self.links.setdefault(link, source)
                ranks.update((end, Rank.PARTNER) for end in link.ends if end >= 0)
        for id_, count in found["counts"].items():
            if disc.segments[index := disc.indices[id_]].folded:
                self.hits[index] = count
            else:
                ranks[index] = Rank.FOUND
        ranks.update((source, Rank.LOCKED) for source in self.sources)

        self.raised = {index: self._raise(index, rank) for index, rank in ranks.items()}
        for index in self.hits:
            self._mark_found(index)
        for place in locked:
            if place["id"] not in disc.indices:
                self._pin(place)

    def name(self, index: int) -> str:
        """What to call a segment. A folded wedge that stands for partners goes by their names."""
        partners = self._partners_within.get(index)
        if not partners or index not in self.raised or self.raised[index].rank != Rank.PARTNER:
            return self.disc.segments[index].name
        both = " and ".join(partners)
        return both if len(partners) < 3 else f"{partners[0]} and {len(partners) - 1:,} more"

    def tip(self, index: int) -> Spot:
        """The middle of a segment's outer edge."""
        solid = self.raised[index].prism if index in self.raised else self.disc.band(index)
        return Spot(self.disc.segments[index].middle, solid.outer, solid.top)

    def anchor(self, index: int) -> Spot:
        """Where a segment's arcs start and end: towards the inner edge, clear of the name."""
        band = self.disc.band(index)
        return self.tip(index)._replace(radius=mix(band.inner, band.outer, 0.14))

    def colour(self, index: int) -> str:
        if index in self.raised:
            return self.colours[self.raised[index].prism.tint]
        return self.disc.drawing.tints[self.disc.segments[index].tint].rest(self.theme)

    def ink(self, index: int) -> str:
        """The colour of text on a segment."""
        if index not in self.raised:
            return self.inks.text
        return self.inks.found_text if self.raised[index].rank == Rank.FOUND else self.inks.inverse

    def _add(
        self, start: float, end: float, inner: float, outer: float, bottom: float, top: float, colour: str
    ) -> Prism:
        self.prisms.append(Prism(start, end, inner, outer, bottom, top, len(self.colours)))
        self.colours.append(colour)
        return self.prisms[-1]

    def _raise(self, index: int, rank: Rank) -> Raised:
        disc = self.disc
        segment, band, free = disc.segments[index], disc.band(index), disc.is_free(index)
        associations = sum(link.count for link in disc.links[index])
        # A folded wedge protrudes as its average topic would.
        each = associations / (1 + segment.topics) if segment.folded else associations
        share = each / (each + _HALF_REACH_COUNT)
        half, radii = segment.span / 2, band.inner + band.outer
        seam = _SEAM / radii if half * radii > 6 * _SEAM and half < pi else 0
        least_half = {Rank.LOCKED: 0.0045, Rank.CHILD: 0}.get(rank, 0.003) / band.outer
        # A hair wider than the segment at rest, whose walls would otherwise show through.
        wide = max(half - seam + (0.0004 if seam else 0), least_half)
        tint = disc.drawing.tints[segment.tint]
        active = tint.active(self.theme)
        if rank == Rank.CHILD and not seam:
            # Slots too thin for seams alternate, or they would be one blot.
            active = blend(tint.rest(self.theme), active, 0.5 if index % 2 else 0.78)
        prism = self._add(
            segment.middle - wide,
            segment.middle + wide,
            band.inner - 0.001,
            band.outer + (mix(_LEAST_REACH, _MOST_REACH, share) if free else 0.001),
            band.top - THICKNESS,
            band.top + 0.002 + 0.0015 * rank + (0 if free else _MOST_LIFT * share),
            {Rank.LOCKED: self.inks.locked, Rank.FOUND: self.inks.found}.get(rank, active),
        )
        return Raised(prism, rank, free, associations)

    def _mark_found(self, index: int) -> None:
        segment, (_, outer, top) = self.disc.segments[index], self.tip(index)
        seam, bottom = min(_SEAM / 2 / outer, segment.span / 8), self.disc.band(index).top - THICKNESS
        self._add(
            segment.start + seam, segment.end - seam, outer, outer + _FOUND_EDGE, bottom, top, self.inks.found
        )

    def _pin(self, place: Place) -> None:
        """On the wedge that holds the topic, or on the handle if none does."""
        order = place["order"]
        angle, band, reach = self.disc.angle(order), HANDLE, 0.006
        if angle is not None:
            band, reach = self.disc.band(self.disc.holder(order)), 0.06
        else:
            for patch in self.disc.scene["overview"]:
                if 0 <= order - patch["order"] < patch["size"]:
                    angle = mix(patch["start"], patch["end"], (order - patch["order"] + 0.5) / patch["size"])
        if angle is None:
            return
        outer, top, bottom = band.outer + reach, band.top + 0.02, max(0, band.top - THICKNESS)
        half = _PIN_HALF_WIDTH / outer
        self._add(angle - half, angle + half, band.outer - 0.045, outer, bottom, top, self.inks.locked)
        self.pins.append((place["name"], Spot(angle, outer, top)))
