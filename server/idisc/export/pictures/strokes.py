"""Arcs as they appear in a flat picture."""

from collections.abc import Iterable, Sequence
from math import log

from idisc.export.pictures.arcs import MOST_ARCS, Arc, Curve, family
from idisc.export.pictures.emphasis import Emphasis
from idisc.export.pictures.marks import Stroke, at, circle
from idisc.export.pictures.space import Eye, Point


def flat(curve: Curve, eye: Eye, ceiling: float) -> list[Point]:
    a, b, c, d = (eye.show(*spot) for spot in curve)
    # The whole arc stays below the ceiling, also where it rises from the far side.
    return [
        a,
        b._replace(y=max(b.y, ceiling - (a.y - ceiling) / 4)),
        c._replace(y=max(c.y, ceiling - (d.y - ceiling) / 4)),
        d,
    ]


def arc_strokes(emphasis: Emphasis, arcs: Sequence[Arc], eye: Eye, ceiling: float) -> list[Stroke]:
    def path(curves: Iterable[Curve]) -> str:
        return "".join("M{}C{} {} {}".format(*map(at, flat(curve, eye, ceiling))) for curve in curves)

    inks, thin = emphasis.inks, len(arcs) > MOST_ARCS / 2 or eye.camera.width < 500
    lines, dots = [Stroke(path(family(emphasis)), inks.text, opacity=0.5)], []
    for arc in arcs:
        colour, dash = inks.line(arc.link.type)
        width = (1.3 if thin else 1.8) + min(3, int(log(arc.link.count))) * 0.6
        lines.append(Stroke(path(arc.curves), colour, width, dash=dash))
        feet = "".join(circle(eye.show(*foot), 1.6 if thin else 2.2) for foot in arc.feet)
        dots.append(Stroke(feet, inks.background, 0.8, fill=colour))
        if arc.knot:
            dots.append(Stroke(circle(eye.show(*arc.knot), 3.5), colour, 2, fill=inks.background))
    return lines + dots
