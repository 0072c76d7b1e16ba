"""One distribution, small: as a histogram, a heat strip or a box plot."""

from collections.abc import Callable

import numpy as np

from dashboard.analysis.distributions.bins import Bins, Floats
from dashboard.analysis.formatting import compact
from dashboard.panels.markup import Element, el

_HEIGHT = 100
_STRETCHES: dict[str, Callable[[Floats], Floats]] = {
    "linear": np.asarray,
    "log": np.log1p,
    "sqrt": np.sqrt,
}


def amount(count: float) -> str:
    return f"{count:,.0f}" if count % 1 == 0 or count > 1000 else compact(count, 4)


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


def merged(bins: Bins, total: Floats, picked: Floats, scale: str) -> Element:
    """The selected rows' part of a bar is their share of it, whatever the scale."""
    stretched = _STRETCHES[scale](total)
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


def axis(bins: Bins, room: float) -> Element:
    """As many of the bins' names as fit in so many pixels. The others are in the tips."""
    needed = 6.2 * min(12, max(map(len, bins.ticks))) + 6
    step = int(np.ceil(needed * len(bins) / max(room, 1)))
    ticks = [
        el(
            "span",
            "clip",
            bins.ticks[at],
            title=bins.labels[at],
            style={
                "left": f"{(at + 0.5 * (not bins.are_ranges)) / len(bins):.2%}",
                "maxWidth": round(needed),
            },
        )
        for at in range(max(step // 2, bins.are_ranges), len(bins) - (step - 1) // 2, step)
    ]
    return el("div", "bin-axis", *ticks)
