"""ColorBrewer's schemes, and pictures made with them on the server."""

import base64
import struct
import zlib
from functools import cache

import numpy as np
from numpy.typing import NDArray
from plotly.colors import colorbrewer, unlabel_rgb

from dashboard.analysis.distributions.bins import Floats

SCHEMES = {
    "Blues": "White to blue",
    "Greens": "White to green",
    "Oranges": "White to orange",
    "Purples": "White to purple",
    "Reds": "White to red",
    "YlGn": "Yellow to green",
    "YlGnBu": "Yellow, green, blue",
    "YlOrRd": "Yellow, orange, red",
    "RdYlBu": "Blue, yellow, red",
}
DARK_SCHEMES = {
    "Blues": "Black to blue",
    "Greens": "Black to green",
    "Oranges": "Black to orange",
    "Purples": "Black to purple",
    "Reds": "Black to red",
    "YlGn": "Black to lime",
    "YlGnBu": "Black, blue, green",
    "YlOrRd": "Black, red, orange",
    "RdYlBu": "Blue, yellow, red",
}
_DARK_PAGE = "rgb(27,32,41)"
CATEGORIES: list[str] = colorbrewer.Set2


def stops_of(scheme: str, dark: bool = False) -> list[str]:
    """A scheme's colours from least to most. The least is nearest the background, even if dark."""
    stops: list[str] = getattr(colorbrewer, scheme)
    if scheme == "RdYlBu":
        return stops[::-1]
    return [_DARK_PAGE, *stops[:2:-1]] if dark else stops


def colour_scale(stops: list[str]) -> list[tuple[float, str]]:
    return [(at / (len(stops) - 1), stop) for at, stop in enumerate(stops)]


@cache
def palette(scheme: str, dark: bool = False) -> NDArray[np.uint8]:
    stops = np.array([unlabel_rgb(stop) for stop in stops_of(scheme, dark)])
    places = np.linspace(0, 255, len(stops))
    return np.column_stack([np.interp(range(256), places, part) for part in stops.T]).astype(
        np.uint8
    )


def levels(intensities: Floats) -> NDArray[np.uint8]:
    return np.round(np.clip(np.nan_to_num(intensities), 0, 1) * 255).astype(np.uint8)


def png(intensities: Floats, scheme: str, dark: bool = False) -> str:
    """A PNG with a pixel for each intensity, as a data URL."""
    pixels = palette(scheme, dark)[levels(intensities)]
    height, width = intensities.shape
    lines = np.pad(pixels.reshape(height, 3 * width), ((0, 0), (1, 0)))  # 0 is “no filter”.
    parts = [
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0),
        b"IDAT" + zlib.compress(lines.tobytes()),
        b"IEND",
    ]
    chunks = (struct.pack(">I", len(p) - 4) + p + struct.pack(">I", zlib.crc32(p)) for p in parts)
    return (
        "data:image/png;base64,"
        + base64.b64encode(b"\x89PNG\r\n\x1a\n" + b"".join(chunks)).decode()
    )
