"""One distribution, small: as a histogram, a heat strip or a box plot."""

from collections.abc import Callable

import numpy as np

from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.frame import BinCounts
from dashboard.analysis.formatting import compact
from dashboard.panels.colours import png
from dashboard.panels.markup import Element, el
from dashboard.view.distributions import Look

_HEIGHT = 100
_STRETCHES: dict[str, Callable[[Floats], Floats]] = {
    "linear": np.asarray,
    "log": np.log1p,
    "sqrt": np.sqrt,
}


def amount(count: float) -> str:
    return f"{count:,.0f}" if count % 1 == 0 or count > 1000 else compact(count, 4)


def text_width(text: str, size: float) -> float:
    """In pixels, and rather too much than too little, since the font is the reader's."""
    return size * sum(
        0.36
        if c in " .,:-()ijl"
        else 1
        if c in "mwMW%" or c > "\u2000"
        else 0.76
        if c.isupper()
        else 0.59
        for c in text
    )


def shortened(text: str, size: float, room: float) -> str:
    if text_width(text[:100], size) <= room:
        return text
    kept = text[:100]
    while kept and text_width(f"{kept}…", size) > room:
        kept = kept[:-1]
    return f"{kept.rstrip()}…"


def themed(light: Element, dark: Element) -> Element:
    """Only the page knows which it is."""
    return el("Themed", light=light, dark=dark)


def image(classes: str, intensities: Floats, scheme: str) -> Element:
    return themed(
        *(el("img", classes, src=png(intensities, scheme, dark), alt="") for dark in (False, True))
    )


def bars(classes: str, heights: Floats) -> Element:
    """Heights run from 0 to 1. Whatever is above 0 can be seen."""
    width = 0.86 if len(heights) <= 60 else 1
    tops = np.where(heights > 0, np.maximum(2, np.round(heights * _HEIGHT)), 0).astype(int).tolist()
    path = "".join(f"M{at} {_HEIGHT}v-{top}h{width}v{top}z" for at, top in enumerate(tops) if top)
    return el("path", classes, d=path)


def outline(classes: str, heights: Floats) -> Element:
    steps = "".join(f"V{_HEIGHT * (1 - height):.1f}h1" for height in heights.tolist())
    return el("path", classes, d=f"M0 {_HEIGHT}{steps}V{_HEIGHT}")


def chart(width: int, *marks: Element) -> Element:
    return el("svg", "glyph", *marks, viewBox=f"0 0 {width} {_HEIGHT}", preserveAspectRatio="none")


def tips(texts: list[str]) -> list[Element]:
    return [
        el("rect", "hit", el("title", "", text), x=at, width=1, height=_HEIGHT)
        for at, text in enumerate(texts)
    ]


def merged(parted: BinCounts, look: Look) -> Element:
    """The selected rows' part of a bar is their share of it, whatever the scale."""
    bins, picked, total = parted.bins, parted.counts[0], parted.counts.sum(axis=0)
    stretched = _STRETCHES[look.header](parted.drawn(look).counts.sum(axis=0))
    heights = stretched / (stretched.max() or 1)
    texts = [
        f"{label}: {amount(whole)}"
        + (f", of which {amount(part)} selected" if picked.any() else "")
        for label, whole, part in zip(bins.labels, total.tolist(), picked.tolist(), strict=True)
    ]
    parts = heights * picked / np.where(total > 0, total, 1)
    return chart(len(bins), bars("whole", heights), bars("picked", parts), *tips(texts))


def box(marks: Floats) -> Element:
    if np.isnan(marks).any():
        return chart(100)
    low, lower, mean, upper, high = (100 * marks).round(1).tolist()
    return chart(
        100,
        el("path", "whisker", d=f"M{low} 25v50M{low} 50H{high}M{high} 25v50"),
        el("path", "whole", d=f"M{lower} 15H{upper}v70H{lower}z"),
        el("path", "middle", d=f"M{mean} 5v90"),
    )
