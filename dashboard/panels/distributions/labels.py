"""The words down the sides of the overview: its rows' names, and its bands'."""

import math

import numpy as np

from dashboard.analysis.distributions.periods import round_moments
from dashboard.analysis.distributions.rows import SliceRows
from dashboard.analysis.formatting import counted
from dashboard.columns import plain
from dashboard.panels.distributions.glyphs import text_width
from dashboard.panels.distributions.panes import Pane
from dashboard.panels.markup import Element, button, el, gesture
from dashboard.tables.arrow_values import to_floats, value_at

_SIZE, _LINE, _AIRY_LINE = 11, 13, 30
_MARK, _WIDEST_BAND = 9, 124
_MOST_MEASURED = 200


def _name(pane: Pane, row: int) -> str:
    """A slice goes by its start."""
    if not isinstance(rows := pane.frame.rows, SliceRows):
        return pane.frame.label(row)[:100]
    return plain(value_at(rows.labels, row))[:16]


def names_width(pane: Pane, room: int) -> int:
    """Words may be cut short, but not numbers or dates."""
    rows = pane.rows[:: len(pane.rows) // _MOST_MEASURED + 1].tolist()
    rows += [int(pane.rows.min()), int(pane.rows.max())]
    widest = max(text_width(_name(pane, row), _SIZE) for row in rows)
    most = (
        160
        if pane.frame.rows.label_column.is_scaled
        else max(76, min(160 if len(pane.rows) <= _MOST_MEASURED else 100, room / 6))
    )
    return math.ceil(min(widest, most)) + _MARK


def bands_width(pane: Pane) -> int:
    widest = max(text_width(band.name[:100], _SIZE) for band in pane.arranged.bands)
    return min(_WIDEST_BAND, math.ceil(widest) + _MARK)


def _span(pane: Pane, start: int, stop: int) -> dict[str, str]:
    size = len(pane.shown)
    return {
        "top": f"{(start - pane.shown.start) / size:.3%}",
        "height": f"{(stop - start) / size:.3%}",
    }


def _named_places(pane: Pane) -> list[int]:
    """Among those shown: all that fit, or round dates where time runs down or up the side."""
    size, rows = len(pane.shown), pane.frame.rows
    step = math.ceil(_LINE * size / pane.pixels)
    if step > 1 and isinstance(rows, SliceRows) and (np.abs(np.diff(pane.rows)) == 1).all():
        first, last = sorted(pane.rows[[0, -1]].tolist())
        moments, _ = round_moments(rows.labels.take([first, last]), pane.pixels // _AIRY_LINE)
        at = np.unique(np.searchsorted(to_floats(rows.labels), to_floats(moments)))
        if len(at) > 1 and np.diff(at).min() >= step:
            return sorted(np.abs(at - pane.rows[0]).tolist())
    if step > 3:  # Most go unnamed anyway, so a few names are calmer.
        step = math.ceil(_AIRY_LINE * size / pane.pixels)
    return list(range(step // 2, size, step))


def row_names(pane: Pane) -> list[Element]:
    """Each has a mark at its own row, since those between may go unnamed."""
    return [
        el(
            "span",
            "row-label",
            el("span", "clip", _name(pane, row), title=pane.frame.label(row)[:200]),
            style=_span(pane, pane.shown[at], pane.shown[at] + 1),
        )
        for at in _named_places(pane)
        for row in [int(pane.rows[at])]
    ]


def _shown_bands(pane: Pane) -> list[tuple[int, int, int]]:
    """The index, start and stop of each, as far as it is shown."""
    clipped = (
        (at, max(band.start, pane.shown.start), min(band.stop, pane.shown.stop))
        for at, band in enumerate(pane.arranged.bands)
    )
    return [(at, start, stop) for at, start, stop in clipped if start < stop]


def band_spans(pane: Pane) -> list[dict[str, str]]:
    return [_span(pane, start, stop) for _, start, stop in _shown_bands(pane)]


def band_names(pane: Pane) -> list[Element]:
    """Where two names would touch, the one that a person gave stays, or else the larger band's."""
    bands, shown = pane.arranged.bands, _shown_bands(pane)
    given = {one.name for one in pane.frame.spec.names}
    middles: dict[int, float] = {}
    for at, start, stop in sorted(
        shown, key=lambda b: (bands[b[0]].name not in given, b[1] - b[2])
    ):
        middle = (start + stop) / 2 * pane.pixels / len(pane.shown)
        if all(abs(middle - other) >= _LINE for other in middles.values()):
            middles[at] = middle
    labels = []
    for at, start, stop in shown:
        band = bands[at]
        pick = gesture("pick_rows", start=band.start, stop=band.stop, of="overview")
        tip = f"{band.name}: {counted(band.stop - band.start, 'row')}. Click to select."
        words = el("span", "clip", band.name) if at in middles else None
        style = _span(pane, start, stop)
        labels.append(
            button("row-label band-label", pick, words, style=style, title=tip, aria_label=tip)
        )
    return labels
