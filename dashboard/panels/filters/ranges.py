"""The widget of a column of numbers, dates or times: a histogram over two rows of intervals."""

import math
from itertools import accumulate

import numpy as np

from dashboard.analysis.buckets import place_of
from dashboard.analysis.filters.axis import Axis
from dashboard.analysis.filters.guidance import Effects, Guide
from dashboard.analysis.filters.layout import Layout, Piece, has_few_whole_values
from dashboard.analysis.filters.phrases import WHOLE_DAY, interval_phrase
from dashboard.analysis.formatting import brief, share
from dashboard.analysis.selection import interval_of
from dashboard.columns import plain
from dashboard.panels.filters.guidance import Guidance
from dashboard.panels.markup import Action, Element, divider, el, gesture, item, menu
from dashboard.tables.arrow_values import value_at
from dashboard.tables.cache import fingerprint

WIDTH = 272
_HEIGHT = 34
_NARROWEST = 35
_COUNTS = (3, 4, 6, 8, 12)


def body(guide: Guide) -> list[Element]:
    layout = guide.layout
    box, domain = (
        [(piece, index) for index, piece in enumerate(pieces) if _holds_anything(layout, piece)]
        for pieces in (layout.box, layout.domain)
    )
    box_plot = (
        [_leaders([p for p, _ in box]), _selector(guide, "box", box, guide.box)] if box else []
    )
    return [
        _histogram(guide),
        _axis(guide),
        _selector(guide, "domain", domain, guide.domain),
        *box_plot,
        _typed(guide),
    ]


def options(guide: Guide) -> Action:
    widget, layout = guide.widget, guide.layout
    is_each = bool(layout.axis and layout.axis.steps)

    def choice(label: str, chosen: bool, **changes: object) -> Element:
        return item(
            label, gesture("set_widget", column=widget.column, changes=changes), "check2" * chosen
        )

    def evenly(label: str, chosen: bool, **changes: object) -> Element:
        return choice(label, chosen and not is_each, each=False, **changes)

    is_log, is_round = (on and not is_each for on in (widget.log, widget.round))
    return menu(
        evenly("Round edges", is_round, round=not is_round),
        evenly("Log scale", is_log, log=not is_log) if layout.column.is_numeric else None,
        divider(),
        choice("One for each value", is_each, each=True)
        if has_few_whole_values(layout.column, layout.counts)
        else None,
        *(evenly(f"{n} intervals", n == widget.intervals, intervals=n) for n in _COUNTS),
    )


def _holds_anything(layout: Layout, piece: Piece) -> bool:
    """Equal percentiles make an interval from a value to below itself, or below the least."""
    low, high = piece.interval.low, piece.interval.high
    if low is None or high is None or piece.interval.with_high:
        return piece.stop > 0 or low is not None
    if layout.column.type == "integer":
        return math.ceil(place_of(low)) < place_of(high)
    return low != high


def _histogram(guide: Guide) -> Element:
    """Stacked by misses. Heights go by the square root, so that thin tails can be seen."""
    counts, bars = guide.bars, guide.layout.bars
    rows = counts.sum(axis=1)
    power = (
        1 if guide.layout.axis and guide.layout.axis.steps else 0.5
    )  # A few values have no tail.
    heights = np.where(rows > 0, np.maximum(1.5, _HEIGHT * (rows / rows.max()) ** power), 0)
    stacked = np.cumsum(counts, axis=1) / np.maximum(rows, 1)[:, None] * heights[:, None]
    spans = [(bar.left * WIDTH, max(1, (bar.right - bar.left) * WIDTH - 1)) for bar in bars]
    layers = []
    for level in reversed(range(counts.shape[1])):
        tops = zip(spans, stacked[:, level].tolist(), counts[:, level].tolist(), strict=True)
        path = "".join(
            f"M{x:.1f} {_HEIGHT}v-{max(top, 1):.1f}h{w:.1f}V{_HEIGHT}z"
            for (x, w), top, n in tops
            if n
        )
        layers.append(el("path", f"miss-{level}", d=path))
    return el(
        "Brush",
        "histogram-area",
        el("svg", "", *_bands(guide), *layers, width=WIDTH, height=_HEIGHT, aria_hidden=True),
        dragged=gesture("drag_range", column=guide.widget.column),
        title="Drag across the bars to keep a range",
    )


def _bands(guide: Guide) -> list[Element]:
    """The filter's ranges, behind the bars."""
    axis, bands = guide.layout.axis, []
    assert axis
    for given in guide.own.ranges:
        interval = interval_of(axis.column, given)
        low = -np.inf if interval.low is None else place_of(interval.low)
        high = np.inf if interval.high is None else place_of(interval.high)
        if axis.steps:  # Each value has a stretch of its own.
            inside = [
                v for v in axis.steps if low <= v < high or (v == high and interval.with_high)
            ]
            after = (v for v in (*axis.steps, axis.high) if inside and v > inside[-1])
            low, high = (inside[0], next(after)) if inside else (low, low)
        left, right = (axis.fractions([low, high]) * WIDTH).round(1).tolist()
        bands.append(el("rect", "band", x=left, width=max(1, right - left), height=_HEIGHT))
    return bands


def _axis(guide: Guide) -> Element:
    """The column's two ends, and between them each edge for which there is room."""
    layout, axis = guide.layout, guide.layout.axis
    assert axis
    if axis.steps:
        return _named_steps(axis)
    first, last = (
        brief(end, axis.column, axis.high - axis.low)
        for end in (value_at(layout.counts.values, 0), value_at(layout.counts.lasts, -1))
    )
    labels, free = [el("span", "first", first), el("span", "last", last)], len(first) * 5.5 + 4
    for piece in layout.domain[1:]:
        edge = piece.interval.low
        assert edge is not None
        if not _holds_anything(layout, piece):
            continue
        if axis.column.type == "integer":  # The first whole number in the interval.
            edge = math.ceil(place_of(edge))
        text, middle = brief(edge, axis.column, axis.high - axis.low), piece.left * WIDTH
        half = len(text) * 2.75 + 2
        if free <= middle - half and middle + half <= WIDTH - len(last) * 5.5:
            labels.append(el("span", "", text, style={"left": round(middle)}))
            free = middle + half
    return el("div", "widget-axis", *labels, aria_hidden=True)


def _named_steps(axis: Axis) -> Element:
    """Each value under the middle of its bar, or every few if they are long."""
    texts, room = [brief(int(step), axis.column, 0) for step in axis.steps], WIDTH / len(axis.steps)
    every = math.ceil((max(map(len, texts)) * 6 + 3) / room)
    labels = (
        el("span", "", texts[at], style={"left": round((at + 0.5) * room)})
        for at in range(0, len(texts), every)
    )
    return el("div", "widget-axis", *labels, aria_hidden=True)


def _widths(pieces: list[Piece]) -> list[float]:
    """True to the axis where there is room. A narrow one takes what it lacks from the wide ones."""
    least = min(_NARROWEST, WIDTH / len(pieces))
    spare = [max(0, (piece.right - piece.left) * WIDTH - least) for piece in pieces]
    room = WIDTH - least * len(pieces)
    return [
        least + room * (extra / sum(spare) if sum(spare) else 1 / len(spare)) for extra in spare
    ]


def _selector(
    guide: Guide, kind: str, pieces: list[tuple[Piece, int]], effects: Effects
) -> Element:
    column, buttons = guide.layout.column, []
    for (piece, index), width in zip(pieces, _widths([piece for piece, _ in pieces]), strict=True):
        guidance, label = Guidance.of(effects, index), interval_phrase(column, piece.interval)
        buttons.append(
            guidance.button(
                "interval",
                f"{label} ({share(guidance.rows, guide.layout.counts.total)} of all rows)",
                gesture("toggle_range", column=column.name, range=piece.range),
                guidance.swatch(),
                guidance.arrow(width),
                style={"width": round(width, 1)},
                data_part=index,
            )
        )
    name = "Box plot intervals" if kind == "box" else "Equal intervals"
    return el("div", f"selector {kind}", *buttons, role="group", aria_label=name)


def _leaders(pieces: list[Piece]) -> Element:
    """Lines from where the box plot's edges are on the axis to where they are drawn."""
    drawn = accumulate(_widths(pieces))
    path = "".join(
        f"M{p.right * WIDTH:.1f} 0v2L{x:.1f} 9" for p, x in zip(pieces[:-1], drawn, strict=False)
    )
    return el("svg", "leaders", el("path", d=path), width=WIDTH, height=9, aria_hidden=True)


def _typed(guide: Guide) -> Element:
    column, ranges = guide.layout.column, guide.own.ranges
    texts = ["", ""]
    if len(ranges) == 1 and ranges[0].below is None:
        interval = interval_of(column, ranges[0])
        low, high = ("" if end is None else plain(end) for end in (interval.low, interval.high))
        texts = [low.removesuffix(" 00:00"), high.removesuffix(WHOLE_DAY)]
    boxes = el(
        "RangeBoxes",
        "",
        name=column.name,
        texts=texts,
        hint=" yyyy-mm-dd" * column.is_dated,
        version=fingerprint(guide.own),
        typed=gesture("type_range", column=column.name),
    )
    blanks = None
    if guide.layout.counts.blanks:
        guidance, act = (
            Guidance.of(guide.values, -1),
            gesture("toggle_value", column=column.name, value=None),
        )
        blanks = guidance.button(
            "blanks", "blank", act, guidance.swatch(), "Blank", guidance.arrow(50)
        )
    return el("div", "widget-typed" + " dated" * column.is_dated, boxes, blanks)
