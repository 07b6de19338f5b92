"""The disc's colours, for the light and the dark theme.

They are chosen in OKLCH, where equal lightness looks equal in every hue, so that one text colour
reads on all of a theme's segments.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import cos, radians, sin
from typing import Literal

Theme = Literal["light", "dark"]
THEMES: tuple[Theme, ...] = ("light", "dark")
Tone = Literal[
    "head", "inner", "inner-alt", "leaf", "leaf-alt", "found", "found-alt", "apron", "handle", "tick"
]

BACKGROUND: dict[Theme, str] = {"light": "#f5f6f9", "dark": "#11151c"}

# Neighbours in this list are far apart on the colour wheel. Red is left to locked topics.
_HUES = (258, 62, 172, 305, 128, 352, 215, 92, 282, 40, 150, 328, 236, 76, 194)
_ROUND_SHIFT = 47
_GREY_HUE, _GREY_CHROMA = 262, 0.012

# Lightness and chroma.
_TONES: dict[Theme, dict[str, tuple[float, float]]] = {
    "light": {
        "head": (0.745, 0.125),
        "inner": (0.815, 0.095),
        "inner-alt": (0.79, 0.103),
        "leaf": (0.875, 0.062),
        "leaf-alt": (0.84, 0.078),
        "found": (0.91, 0.036),
        "found-alt": (0.88, 0.044),
        "apron": (0.935, 0.026),
        "handle": (0.83, 0.045),
        "tick": (0.985, 0.005),
        "active": (0.6, 0.165),
    },
    "dark": {
        "head": (0.52, 0.13),
        "inner": (0.48, 0.108),
        "inner-alt": (0.46, 0.1),
        "leaf": (0.455, 0.088),
        "leaf-alt": (0.405, 0.078),
        "found": (0.385, 0.046),
        "found-alt": (0.345, 0.04),
        "apron": (0.265, 0.026),
        "handle": (0.38, 0.045),
        "tick": (0.62, 0.05),
        "active": (0.76, 0.145),
    },
}


@dataclass(frozen=True, slots=True)
class Tint:
    hue: int | None
    """In degrees; None is grey."""
    tone: Tone

    def rest(self, theme: Theme) -> str:
        lightness, chroma = _TONES[theme][self.tone]
        if self.hue is None and self.tone == "head":
            # Generated groups step back behind the content.
            lightness += 0.125 if theme == "light" else -0.15
        return self._colour(lightness, chroma)

    def active(self, theme: Theme) -> str:
        return self._colour(*_TONES[theme]["active"])

    def _colour(self, lightness: float, chroma: float) -> str:
        if self.hue is None:
            return _hex(lightness, _GREY_CHROMA, _GREY_HUE)
        return _hex(lightness, chroma, self.hue)


HANDLE = Tint(255, "handle")
TICK = Tint(255, "tick")


def hue(branch: int) -> int | None:
    rounds, place = divmod(branch, len(_HUES))
    return None if branch < 0 else (_HUES[place] + rounds * _ROUND_SHIFT) % 360


@lru_cache(maxsize=4096)
def _hex(lightness: float, chroma: float, degrees: int) -> str:
    """The sRGB colour, with as much of the chroma as a screen can show."""
    while True:
        a, b = chroma * cos(radians(degrees)), chroma * sin(radians(degrees))
        long = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3
        medium = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3
        short = (lightness - 0.0894841775 * a - 1.2914855480 * b) ** 3
        linear = (
            4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short,
            -1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short,
            -0.0041960863 * long - 0.7034186147 * medium + 1.7076147010 * short,
        )
        if all(0 <= channel <= 1 for channel in linear):
            break
        chroma *= 0.95
    encoded = (12.92 * c if c <= 0.0031308 else 1.055 * c ** (1 / 2.4) - 0.055 for c in linear)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in encoded)
