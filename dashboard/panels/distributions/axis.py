"""The names under a distribution's bins. Each hangs from a mark at the place that it names."""

import math
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from dashboard.analysis.distributions.bins import Bins, Floats
from dashboard.analysis.distributions.periods import round_moments
from dashboard.columns import plain
from dashboard.panels.distributions.glyphs import shortened, text_width
from dashboard.panels.markup import Element, el
from dashboard.tables.arrow_values import to_floats, to_values

UPRIGHT_EXTRA = 66
"""How much higher an axis is whose names stand upright."""
_SIZE, _GAP, _LINE = 11, 8, 12
_WIDEST, _TALLEST = 124, 76
_PARTS = {"year": slice(4), "month": slice(7), "hour": slice(5, 16), "minute": slice(11, 16)}


class Tick(NamedTuple):
    place: float
    """From 0 to 1."""
    text: str
    tip: str


def stands_upright(bins: Bins, room: float) -> bool:
    """A word says nothing of its neighbours, so as many as can be are named."""
    if not bins.are_words:
        return False
    return max(text_width(tick, _SIZE) for tick in bins.ticks) + _GAP > room / len(bins)


def axis(bins: Bins, totals: Floats, room: float, upright: bool = False) -> Element:
    """As many names as fit in so many pixels, of words the fullest. The rest are in the tips."""
    named = [
        Tick((at + 0.5 * (not bins.are_ranges)) / len(bins), bins.ticks[at], bins.labels[at])
        for at in range(len(bins))
    ]
    if upright or bins.positions is None:
        ticks = [named[at] for at in np.argsort(-totals, kind="stable").tolist()]
    else:
        ticks = _calendar(bins, room) or _evenly(named[bins.are_ranges :], room / len(bins))
    taken: list[tuple[float, float]] = []
    drawn = []
    for tick in ticks:
        text = shortened(tick.text, _SIZE, _TALLEST if upright else min(_WIDEST, room))
        width, gap = (_LINE, 0) if upright else (text_width(text, _SIZE), _GAP / 2)
        centred = tick.place * room - width / 2
        left = centred if upright else max(0, min(centred, room - width))
        if all(left >= stop + gap or left + width + gap <= start for start, stop in taken):
            taken.append((left, left + width))
            drawn.append((tick.place, _tick(tick._replace(text=text), left - centred, upright)))
    marks = (mark for _, mark in sorted(drawn, key=lambda one: one[0]))
    return el("div", "bin-axis upright" if upright else "bin-axis", *marks)


def _evenly(ticks: list[Tick], pitch: float) -> list[Tick]:
    needed = min(_WIDEST, max(text_width(tick.text, _SIZE) for tick in ticks)) + _GAP
    step = math.ceil(needed / max(pitch, 0.01))
    return ticks[min(step - 1, len(ticks) - 1) // 2 :: step]


def _calendar(bins: Bins, room: float) -> list[Tick]:
    """Round dates where they truly fall, since a bin may start in the middle of a month."""
    if (
        not (bins.column and bins.column.is_dated and len(bins.edges) > 1)
        or bins.widths is not None
    ):
        return []
    edges = pa.array(bins.edges)
    ends, places = edges.take([0, len(edges) - 1]), to_floats(edges)
    for most in range(min(len(bins), int(room / 30)), 0, -1):
        moments, every = round_moments(ends, most)
        texts = [plain(moment)[_PARTS.get(every, slice(10))] for moment in to_values(moments)]
        at = np.interp(to_floats(moments), places, np.arange(1, len(bins))) / len(bins)
        if len(texts) > 1 and np.diff(at).min() * room >= text_width(texts[0], _SIZE) + _GAP:
            return list(map(Tick, at.tolist(), texts, map(plain, to_values(moments))))
    return []


def _tick(tick: Tick, nudge: float, upright: bool) -> Element:
    # As SVG, turned words stay turned in an exported picture.
    words = (
        el(
            "svg",
            "tick-name",
            el("text", "", tick.text, transform="translate(10 0) rotate(-90)", textAnchor="end"),
        )
        if upright
        else el("span", "tick-name", tick.text, style={"left": round(nudge)})
    )
    return el("span", "bin-tick", words, title=tick.tip, style={"left": f"{tick.place:.3%}"})
