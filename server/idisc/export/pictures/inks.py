"""The colours that are added to the disc's. The viewer's twin of this is viewer/src/geometry/colours.ts."""

from dataclasses import dataclass

from idisc.disc.colours import BACKGROUND, Theme
from idisc.render.solids import channels

_DASHES = ("", "7 3", "2 3")


@dataclass(frozen=True, slots=True)
class Inks:
    background: str
    text: str
    inverse: str
    """Text on an active or locked segment."""
    locked: str
    found: str
    found_text: str
    faint: str
    types: tuple[str, ...]

    def line(self, type_: int) -> tuple[str, str]:
        """An association type's colour and dashes. Once the colours are used up, dashes tell types apart."""
        round_, colour = divmod(type_, len(self.types))
        return self.types[colour], _DASHES[round_ % len(_DASHES)]


INKS: dict[Theme, Inks] = {
    "light": Inks(
        background=BACKGROUND["light"],
        text="#1a2130",
        inverse="#ffffff",
        locked="#c2183a",
        found="#f7b500",
        found_text="#1a2130",
        faint="#566074",
        types=(
            "#d55e00",
            "#00875f",
            "#0b69b7",
            "#b8408f",
            "#8f7500",
            "#6a4fd0",
            "#00839b",
            "#8a4b2a",
            "#4f7d12",
        ),
    ),
    "dark": Inks(
        background=BACKGROUND["dark"],
        text="#eef1f7",
        inverse="#11151c",
        locked="#ff6b81",
        found="#ffd04d",
        found_text="#11151c",
        faint="#aab3c5",
        types=(
            "#ff9c50",
            "#3fd6a0",
            "#66b5ff",
            "#f58ad0",
            "#e3cc4f",
            "#b09cff",
            "#4fd5e8",
            "#d9a688",
            "#a5d95b",
        ),
    ),
}


def blend(start: str, end: str, share: float) -> str:
    pairs = zip(channels(start), channels(end), strict=True)
    return "#" + bytes(int(one + (other - one) * share + 0.5) for one, other in pairs).hex()
