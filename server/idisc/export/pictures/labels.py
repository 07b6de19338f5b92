"""Which names are shown, and where. What is selected comes first."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import atan2, cos, sin

from idisc.disc.layout import THICKNESS
from idisc.export.pictures.arcs import Arc, along, exit_spot
from idisc.export.pictures.emphasis import Emphasis, Rank
from idisc.export.pictures.fan import fan
from idisc.export.pictures.inscriptions import Inscription, inscriptions
from idisc.export.pictures.marks import Font, Label, Marks, Stroke, at
from idisc.export.pictures.sheet import Sheet, line_box
from idisc.export.pictures.space import Eye, Point, Spot, clamp, mix
from idisc.export.pictures.strokes import flat
from idisc.export.pictures.text import box_of, shortened, tidy, width_of, wrapped

_MOST_CALLOUTS = 64
_MOST_CHILD_CALLOUTS = 28
_MOST_NAMED_HITS = 2
_EDGE = 4
_LINE_GAP = 3.5
_MOST_FANNED_SHARE = 0.8
_LEAST_FANNED_ROOM = 70
_LEAST_HEADED_SPAN = 0.22
_PLACES = list(product((0, 1, -1, 2, 3, -2, 4), (0, 2, -2)))
"""Where a callout may go, the best first: by lines away from the disc, and by half widths sideways."""


def place_labels(emphasis: Emphasis, arcs: Sequence[Arc], eye: Eye, room: tuple[float, float]) -> Marks:
    """`room` is the top and the bottom of the part of the picture that they may take."""
    written = inscriptions(emphasis.disc, eye)
    best = _Labeller(emphasis, eye, room, written, arcs, ())
    for side in (-1, 1):
        if best.faults:
            fanned = _Labeller(emphasis, eye, room, written, arcs, (*best.fans, side))
            best = min(best, fanned, key=lambda labeller: labeller.faults)
    return best.marks


class _Labeller:
    def __init__(
        self,
        emphasis: Emphasis,
        eye: Eye,
        room: tuple[float, float],
        written: Mapping[int, Inscription],
        arcs: Sequence[Arc],
        fans: tuple[int, ...],
    ) -> None:
        self._top, self._bottom = room
        self._emphasis, self._disc, self._inks, self._eye = emphasis, emphasis.disc, emphasis.inks, eye
        self._inscriptions = written
        self._size = 11 if eye.camera.width < 520 else 12
        self._sheet = Sheet()
        self._done: set[int] = set()
        self._named: set[int] = set()
        self._crowded_out: set[int] = set()
        self._displaced = 0
        self._leaders = ""
        self.fans = fans
        self.marks = self._place(arcs)
        self.faults = 3 * len(emphasis.raised.keys() - self._named) + self._displaced

    def _place(self, arcs: Sequence[Arc]) -> Marks:
        emphasis, inks, bold = self._emphasis, self._inks, Font(self._size, 700)
        raised = emphasis.raised
        ranked = sorted(raised, key=lambda index: (-raised[index].rank, -raised[index].associations))

        def having(*ranks: Rank) -> list[int]:
            return [index for index in ranked if raised[index].rank in ranks]

        for index in ranked[:_MOST_CALLOUTS]:
            self._reserve(index)
        for side in self.fans:
            self._fan(ranked, side)
        for index in having(Rank.LOCKED):
            self._name(index)
        for name, spot in emphasis.pins:
            self._call_out(name, spot, bold, inks.locked)
        for index, count in sorted(emphasis.hits.items(), key=lambda hit: -hit[1]):
            tip = emphasis.tip(index)
            names = emphasis.found_within[index]
            text = ", ".join(names) if len(names) == count <= _MOST_NAMED_HITS else f"{count:,} found"
            self._call_out(text, tip._replace(radius=tip.radius + 0.035), bold, inks.text)
        for end in sorted({end for arc in arcs for end in arc.link.ends if end < 0}):
            name = self._disc.scene["exits"][-1 - end]["name"]
            self._call_out(f"to {name}", exit_spot(emphasis, end), Font(self._size, 600, True), inks.text)
        # The large names stay, for one's bearings.
        for index, inscription in self._inscriptions.items():
            if inscription.whole and inscription.label.box.tilt == 0:
                self._inscribe(index)
        for index in having(Rank.FOUND, Rank.PARTNER)[:_MOST_CALLOUTS]:
            self._name(index)
        for arc in sorted(arcs, key=lambda arc: -arc.link.count):
            if arc.link.count > 1:
                self._badge(arc)
        for index in [index for index in having(Rank.CHILD) if raised[index].free][:_MOST_CHILD_CALLOUTS]:
            self._name(index)
        for index in self._disc.branches:
            self._head(index)
        for index in self._inscriptions:
            self._inscribe(index)
        return Marks([Stroke(self._leaders, inks.faint, opacity=0.6)], self._sheet.labels)

    def _label(self, lines: tuple[str, ...], centre: Point, font: Font, colour: str) -> Label:
        box, camera = box_of(lines, font, centre), self._eye.camera
        x = clamp(box.x, _EDGE + box.width / 2, camera.width - _EDGE - box.width / 2)
        y = clamp(box.y, self._top + _EDGE + box.height / 2, self._bottom - _EDGE - box.height / 2)
        return Label(replace(box, x=x, y=y), lines, font, colour, self._inks.background)

    def _reserve(self, index: int) -> None:
        """Keep floating labels off the part of a segment that protrudes."""
        if self._emphasis.raised[index].free:
            angle, outer, top = self._emphasis.tip(index)
            radii = self._disc.band(index).outer, outer
            self._sheet.reserved.append(
                line_box(*(self._eye.show(angle, radius, top - THICKNESS / 2) for radius in radii))
            )

    def _inscribe(self, index: int) -> bool:
        if index not in self._done:
            emphasis, label, band = self._emphasis, self._inscriptions[index].label, self._disc.band(index)
            angle, _, top = emphasis.tip(index)
            rest, lifted = (self._eye.show(angle, (band.inner + band.outer) / 2, z) for z in (band.top, top))
            box = replace(label.box, y=label.box.y + lifted.y - rest.y)
            # Only arcs can get between a segment and its name.
            halo = emphasis.colour(index) if emphasis.links else None
            if self._sheet.inscribe(replace(label, box=box, colour=emphasis.ink(index), halo=halo)):
                self._done.add(index)
        return index in self._done

    def _holds_name(self, index: int) -> bool:
        own = self._emphasis.name(index) == self._disc.segments[index].name
        return own and index in self._inscriptions and self._inscriptions[index].whole

    def _style(self, index: int) -> tuple[Font, str]:
        if self._emphasis.raised[index].rank == Rank.LOCKED:
            return Font(self._size + 2, 700), self._inks.locked
        return Font(self._size, 500), self._inks.text

    def _name(self, index: int) -> None:
        """Name a raised segment: on it if all of the name fits there, else beside it."""
        is_child = self._emphasis.raised[index].rank == Rank.CHILD
        if index in self._named or (is_child and index in self._crowded_out):
            return
        name, tip = self._emphasis.name(index), self._emphasis.tip(index)
        if (self._holds_name(index) and self._inscribe(index)) or self._call_out(
            name, tip, *self._style(index)
        ):
            self._named.add(index)
            if not self._emphasis.raised[index].free:
                self._done.add(index)

    def _fan(self, ranked: Sequence[int], side: int) -> None:
        """Name what protrudes on one side."""
        emphasis, eye, line = self._emphasis, self._eye, self._size + _LINE_GAP + 1
        members = [
            index
            for index in ranked
            if emphasis.raised[index].free
            and not self._holds_name(index)
            and (sin(emphasis.tip(index).angle + eye.turn) >= -1e-6) == (side > 0)
        ][: int(_MOST_FANNED_SHARE * (self._bottom - self._top) / line)]
        tips = [emphasis.tip(index) for index in members]
        ends = fan(tips, side, self._disc.rim, eye, line, (self._top, self._bottom)) if tips else []
        self._crowded_out.update(members[len(ends) :])
        for index, tip, end in zip(members, tips, ends, strict=False):
            font, colour = self._style(index)
            room = min(340, (eye.camera.width - end.x if side > 0 else end.x) - _EDGE)
            name = tidy(emphasis.name(index))
            if room < min(_LEAST_FANNED_ROOM, width_of(name, font)):
                continue
            text, start = (
                shortened(name, font, room),
                eye.show(tip.angle, tip.radius, tip.height - THICKNESS / 2),
            )
            label = self._label((text,), Point(end.x + side * width_of(text, font) / 2, end.y), font, colour)
            if self._sheet.float([(label, None)], insists=True) is not None:
                self._named.add(index)
                self._leaders += f"M{at(start)}L{at(Point(end.x - 3 * side, end.y))}"
                self._sheet.reserved.append(line_box(start, end))

    def _head(self, index: int) -> None:
        """A main branch that cannot hold its name gets it written across its descendants."""
        segment, band, children = (
            self._disc.segments[index],
            self._disc.band(index),
            self._disc.children[index],
        )
        if (
            index in self._done
            or self._holds_name(index)
            or not children
            or segment.span < _LEAST_HEADED_SPAN
        ):
            return
        name, font = tidy(segment.name), Font(self._size, 600, segment.kind != "topic")
        room, rim = self._eye.camera.width / 4.5, self._disc.rim
        whole = wrapped(name, 1 if width_of(name, font) < min(room * 0.8, 120) else 2)
        lines, halo = tuple(shortened(line, font, room) for line in whole), self._emphasis.colour(children[0])
        radii = (mix(band.outer, rim, share) for share in (0.42, 0.62, 0.2, 0.85))
        labels = (
            self._label(lines, self._eye.show(segment.middle, radius, band.top), font, self._inks.text)
            for radius in radii
        )
        if self._sheet.float([(replace(label, halo=halo), None) for label in labels]) is not None:
            self._done.add(index)

    def _badge(self, arc: Arc) -> None:
        """Say how many associations an arc stands for."""
        xs, ys = zip(*flat(arc.curves[0], self._eye, self._top), strict=True)
        lines, (colour, _) = (f"{arc.link.count:,}",), self._inks.line(arc.link.type)
        points = (Point(along(xs, share), along(ys, share)) for share in (0.62, 0.5, 0.74, 0.38))
        labels = [(self._label(lines, point, Font(self._size, 700), colour), None) for point in points]
        self._sheet.float(labels, insists=True)

    def _call_out(self, name: str, spot: Spot, font: Font, colour: str) -> bool:
        """Put a text just outside a spot or, with a leader, near it."""
        camera, height = self._eye.camera, spot.height - THICKNESS / 2
        tip, further = (self._eye.show(spot.angle, spot.radius + more, height) for more in (0, 0.05))
        direction = atan2(further.y - tip.y, further.x - tip.x)
        dx, dy = cos(direction), sin(direction)
        text = shortened(tidy(name), font, min(camera.width * 0.62, 340 if font.weight >= 700 else 240))
        width, outwards, side = width_of(text, font), -1 if dy < 0 else 1, clamp(4 * dx, -1, 1)
        # At the front and back a text stands clear of the tip's end, at the sides beside it.
        clearance = (font.size / 2 + 0.004 * camera.focal + 3) * outwards
        x = tip.x + 8 * dx + side * width / 2
        # Where the picture's edge pushes the text back over its segment, it makes way up or down.
        pushed = abs(x - camera.width / 2) + width / 2 + _EDGE > camera.width / 2 + 4
        y = tip.y + clearance * (1 if pushed else min(1, 1.3 * abs(dy)))

        labels, ends = [], []
        for lines, across in _PLACES:
            # Towards the disc there is room only at its sides.
            if lines >= 0 or abs(dy) < 0.6:
                slid = clamp(side + across, -1, 1) - side
                centre = Point(x + slid * width / 2, y + lines * outwards * (font.size + _LINE_GAP))
                labels.append(self._label((text,), centre, font, colour))
                box = labels[-1].box
                end = Point(
                    clamp(tip.x, box.x - width / 2 - 2, box.x + width / 2 + 2),
                    clamp(tip.y, box.y - font.size / 2, box.y + font.size / 2),
                )
                ends.append(end if abs(box.y - y) >= font.size else None)
        choices = [(label, line_box(tip, to) if to else None) for label, to in zip(labels, ends, strict=True)]
        chosen = self._sheet.float(choices, insists=font.weight >= 600)
        self._displaced += bool(chosen)
        if chosen is not None and (leader := ends[chosen]):
            self._leaders += f"M{at(tip)}L{at(leader)}"
        return chosen is not None
