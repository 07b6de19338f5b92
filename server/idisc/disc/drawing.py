"""A slice made visible: where each node lies, in which tint, and the solids that show it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import tau

from idisc import replies
from idisc.disc import colours, layout
from idisc.disc.colours import Tint, Tone
from idisc.disc.prisms import Prism
from idisc.disc.rings import HANDLE, THICKNESS, Band, bands
from idisc.disc.slice_node import SliceNode

_SEAM = 0.0032
"""The gap between neighbours. Slots too thin for one abut, in alternating tones."""
_TICKS = 72
_OPENED_HUE_RANGE = 56
_FOLD_EDGE = 0.016


@dataclass(frozen=True, slots=True)
class Slot:
    ring: int
    start: float
    end: float
    parent: int
    tint: int


@dataclass(frozen=True)
class Drawing:
    nodes: Sequence[SliceNode]
    slots: list[Slot]
    """One for each node, then the aprons."""
    rings: list[Band]
    tints: list[Tint]
    """The handle's and its ticks' come first."""

    def prisms(self) -> list[Prism]:
        """The disc at rest."""
        handle = HANDLE
        result = [Prism(0, tau, handle.inner, handle.outer, 0, handle.top, 0, closed=False)]
        for tick in range(_TICKS):
            angle, inset, height = tau * tick / _TICKS, 0.008 if tick % 6 else 0.004, handle.top + 0.001
            inner, outer = handle.inner + inset, handle.outer - inset
            result.append(Prism(angle - 0.0022, angle + 0.0022, inner, outer, height, height, 1))
        for index, slot in enumerate(self.slots):
            result += self._solids(slot, self.nodes[index] if index < len(self.nodes) else None)
        return result

    def reply(self) -> replies.Geometry:
        """The scene's `rings`, `handle` and `tints`."""
        return {
            "rings": [_band(band) for band in self.rings],
            "handle": _band(HANDLE),
            "tints": [
                {"light": _shades(tint, "light"), "dark": _shades(tint, "dark")} for tint in self.tints
            ],
        }

    def _solids(self, slot: Slot, node: SliceNode | None) -> list[Prism]:
        band = self.rings[slot.ring]
        bottom = band.top - THICKNESS
        apart = _has_seams(slot.start, slot.end, band)
        inset = _SEAM / (band.inner + band.outer) if apart else 0.0
        body = Prism(
            slot.start + inset, slot.end - inset, band.inner, band.outer, bottom, band.top, slot.tint, apart
        )
        if node is None:
            return [] if band.sparse else [body._replace(top=bottom, shade=1.0)]
        if not node.folded:
            return [body]
        # A darker edge, like the pages of a closed book, says that there is more inside.
        edge = band.outer - min(_FOLD_EDGE, (band.outer - band.inner) / 2)
        return [body._replace(outer=edge), body._replace(inner=edge, shade=0.8)]


def draw(nodes: Sequence[SliceNode], opened: bool) -> Drawing:
    """Lay a slice out. In an `opened` branch, the root's children fan out around the branch's hue."""
    spans = layout.spans(nodes)
    rings = bands(nodes, spans)
    parents = {node.parent for node in nodes if not node.found}
    numbers = {colours.HANDLE: 0, colours.TICK: 1}
    hues: list[int | None] = []
    thin_so_far = [0] * len(rings)
    slots = []
    for index, span in enumerate(spans):
        node = nodes[span.node]
        tone: Tone = "apron"
        if index < len(nodes):
            hue = colours.hue(node.branch)
            inherits = node.parent >= 0 and nodes[node.parent].branch == node.branch
            if inherits and hue is not None and opened and node.ring == 1:
                hue += 4 * round(((span.start + span.end) / 2 / tau - 0.5) * _OPENED_HUE_RANGE / 4)
            elif inherits:
                hue = hues[node.parent]
            hues.append(hue)
            thin = not _has_seams(span.start, span.end, rings[span.ring])
            thin_so_far[span.ring] += thin
            alternate = thin and thin_so_far[span.ring] % 2 == 0
            if not inherits:
                tone = "inner-alt" if alternate else "head"
            elif index in parents or node.folded:
                tone = "inner-alt" if alternate else "inner"
            elif node.found:
                tone = "found-alt" if alternate else "found"
            else:
                tone = "leaf-alt" if alternate else "leaf"
        tint = numbers.setdefault(Tint(hues[span.node], tone), len(numbers))
        slots.append(Slot(span.ring, span.start, span.end, span.parent, tint))
    return Drawing(nodes, slots, rings, list(numbers))


def _band(band: Band) -> replies.Band:
    reply: replies.Band = {"inner": band.inner, "outer": band.outer, "top": band.top}
    return {**reply, "sparse": True} if band.sparse else reply


def _shades(tint: Tint, theme: colours.Theme) -> tuple[str, str]:
    return tint.rest(theme), tint.active(theme)


def _has_seams(start: float, end: float, band: Band) -> bool:
    return (end - start) * (band.inner + band.outer) / 2 > 6 * _SEAM and end - start < tau
