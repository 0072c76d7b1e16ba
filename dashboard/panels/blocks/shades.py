"""The colours of amounts. Each is a pair, since only the page knows if it is light or dark."""

from typing import NamedTuple

import numpy as np

from dashboard.panels.colours import palette

# What is least stays nearest to the background, so on a dark page more is brighter.
_ON_DARK = {
    "Blues": [(24, 32, 46), (38, 92, 160), (150, 205, 255)],
    "PuOr": [(255, 180, 90), (160, 92, 24), (36, 39, 47), (98, 80, 165), (200, 185, 255)],
}
_LEAST_ON_DARK = 90
"""The least red, green and blue of a mark. A darker one would be lost in the page."""
_MOST_ON_LIGHT = 200
"""So would a paler one on a light page, such as the middle of a scheme with two ends."""


class Shade(NamedTuple):
    light: str
    dark: str

    @property
    def css(self) -> str:
        return f"light-dark({self.light}, {self.dark})"

    @property
    def ink(self) -> str:
        """For text on top of it."""
        return Shade(*map(_ink_on, self)).css


def shade_at(place: float, scheme: str, is_mark: bool = False) -> Shade:
    stops = np.maximum(_ON_DARK[scheme], _LEAST_ON_DARK * is_mark)
    dark = (round(np.interp(place, np.linspace(0, 1, len(stops)), part)) for part in stops.T)
    light = palette(scheme)[round(255 * place)]
    if is_mark and light.min() > _MOST_ON_LIGHT:
        light = (light * (_MOST_ON_LIGHT / light.min())).astype(np.uint8)
    return Shade(f"#{bytes(light).hex()}", f"#{bytes(dark).hex()}")


def _ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#111" if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else "#fff"
