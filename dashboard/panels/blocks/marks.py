"""What is drawn in one cell: text in HTML, and every other mark in SVG."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dashboard.analysis.blocks.values import TOTAL, Floats, Values
from dashboard.panels.blocks.scales import Axis, Scales
from dashboard.panels.markup import Child, Element, el, gesture

ROW_HEIGHT = 26
LETTER = 7.0
_SMALL_LETTER = 6.2
_PAD = 8
_WIDEST_LABEL = 260
_LARGEST_TEXT = 1.4
_MOST_TEXTS, _MOST_LETTERS = 12, 30
_SAMPLED = 200


@dataclass
class Marks:
    values: Values

    def __post_init__(self) -> None:
        self.block, self.scales = self.values.placed.block, Scales(self.values)
        self.text = self.block.on("text")
        self.is_header = self.block.layout in ("rows", "columns")

    @cached_property
    def _whole_cells(self) -> Values | None:
        """Several marks in a cell share one label: its measure for all their rows."""
        result, block = self.values.result, self.block
        is_split = not self.is_header and block.mark != "text" and block.dimensions
        if not (is_split and self.text and self.text.function):
            return None
        outer = result.family.lineage(block.id)[:-1]
        return Values(result, result.measured_by(block.id, outer, self.text))

    @cached_property
    def _label_room(self) -> int:
        """For the words of a cell. Those of a sample stand for all."""
        bounds = self.values.placed.bounds
        has_label = self._whole_cells or (self.text and np.diff(bounds).max(initial=0) <= 1)
        if self.block.mark != "text" and not has_label:
            return 0
        cells = {
            *range(0, len(bounds) - 1, len(bounds) // _SAMPLED + 1),
            *range(len(bounds) - 1)[-2:],
        }
        for measure in self.block.measures if len(bounds) > 1 else ():
            has_own = self._whole_cells and measure == self.text
            numbers = np.nan_to_num(
                ((has_own and self._whole_cells) or self.values).numbers(measure)
            )
            cells.update(bounds.searchsorted([numbers.argmin(), numbers.argmax()], "right") - 1)
        longest = max((len(self.words(range(*bounds[at : at + 2]))) for at in cells), default=1)
        size = _LARGEST_TEXT if self.scales.sizes is not None and self.block.mark == "text" else 1
        return round(min(_WIDEST_LABEL, longest * LETTER * 1.06 + 6) * size)

    def scale_labels(self, index: int) -> list[str]:
        """The top and the bottom of a cell's upright scale, which no heading can show."""
        axis, measure = self.scales.y, self.block.on("y")
        if self.block.mark == "text" or not (axis and measure):
            return []
        if axis.limits is None:  # A dimension runs down a cell of bars, and up any other.
            return list(dict.fromkeys(axis.ends[:: 1 if self.block.mark == "bar" else -1]))
        ends = [float(limit[index]) for limit in reversed(axis.limits)]
        known = (end for end in ends if math.isfinite(end))
        return list(dict.fromkeys(self.scales.brief(measure, end) for end in known))

    @cached_property
    def _scale_room(self) -> int:
        firsts = self.values.placed.bounds[:-1]
        sampled = firsts[:: len(firsts) // _SAMPLED + 1].tolist()
        longest = max((len(text) for at in sampled for text in self.scale_labels(at)), default=0)
        return longest and min(110, round(max(5, longest) * _SMALL_LETTER) + 4)

    @cached_property
    def _plot_size(self) -> tuple[int, int]:
        x, y, mark = self.block.on("x"), self.block.on("y"), self.block.mark
        if mark == "text":
            return 0, ROW_HEIGHT
        is_repeated = bool(self.values.result.family.splitting("columns", self.block.id))
        width = (
            24
            if x is None
            else 150
            if x.function and not is_repeated
            else 100
            if x.function
            else 170
        )
        if y is None:
            return width, ROW_HEIGHT
        if not y.function and self.scales.y:
            return width, round(min(220, max(40, 10 / self.scales.y.band)))
        return width, 110 if x and x.function else 40

    @property
    def width(self) -> int:
        return self._plot_size[0] + self._label_room + self._scale_room + 2 * _PAD + 4

    @property
    def plot_width(self) -> int:
        return self._plot_size[0]

    @property
    def height(self) -> int:
        return self._plot_size[1]

    @property
    def is_numeric(self) -> bool:
        return self.block.mark == "text" and self.text is not None and bool(self.text.function)

    def words(self, marks: range) -> str:
        values, index = self.values, marks[0]
        slots = values.result.queries.slots([self.block.id])
        if self.is_header and slots and values.is_rolled(slots[0], index):
            chain = values.result.family.chains[
                "rows" if self.block.layout == "rows" else "columns"
            ][self.block.id]
            is_within = any(
                values.is_rolled(slot, index) and not values.result.family.blocks[slot[0]].collapsed
                for slot in values.result.queries.slots(chain)
            )
            cuts = [cut for slot, cut in values.added_tops(index).items() if slot in slots]
            if cuts:
                return f"{'Top' if is_within else f'{TOTAL} of top'} {cuts[0].top:,}"
            return "" if is_within else "All" if self.block.collapsed else TOTAL
        if self.text and self._whole_cells:
            return self._whole_cells.text(self.text, index)
        shown = [self.text] if self.text else self.block.dimensions or self.block.measures[:1]
        if not self.text and self.block.on("color") and not self.is_header:
            return ""
        texts = [" · ".join(values.text(one, at) for one in shown) for at in marks[:_MOST_TEXTS]]
        while len(texts) > 1 and len(", ".join(texts)) > _MOST_LETTERS:
            texts.pop()
        return ", ".join(texts) + "…" * (len(marks) > len(texts))

    def acts(self, index: int) -> dict[str, Any]:
        return {
            "act": gesture("show_rows", block=self.block.id, index=index),
            "data_hint": self.values.tip(index),
        }

    def cell(self, marks: range) -> tuple[Child, dict[str, Any]]:
        """The content, and the properties of the cell around it."""
        first = marks[0]
        is_total_label = self.is_header and self.values.placed.tuples.is_total[first]
        if self.block.mark == "text" or is_total_label:
            shade = self.scales.shade(first)
            style = {"background": shade.css, "color": shade.ink} if shade else {}
            if self.scales.sizes is not None:
                style["fontSize"] = f"{9 + 9 * self.scales.sizes[first]:.0f}px"
            return el("span", "clip", self.words(marks)), {**self.acts(first), "style": style}
        width, height = self._plot_size
        inner = _Plot(self, marks, width, height - 6)
        label = (
            el("span", "mark-label", self.words(marks), style={"width": self._label_room})
            if self._label_room
            else None
        )
        ends = [el("span", "clip", text) for text in self.scale_labels(first)]
        scale = el("span", "cell-scale", *ends, style={"width": self._scale_room - 4})
        content = el("span", "plotted", label, scale if ends else None, inner.draw())
        return content, self.acts(first) if len(marks) == 1 else {}


@dataclass(frozen=True)
class _Plot:
    of: Marks
    marks: range
    width: int
    height: int

    def _along(
        self, axis: Axis | None, length: int, inset: float, flip: bool
    ) -> tuple[Floats, Floats]:
        part = slice(self.marks.start, self.marks.stop)
        ends = (
            (axis.starts[part], axis.stops[part]) if axis else (np.full(len(self.marks), 0.5),) * 2
        )
        starts, stops = (inset + (1 - end if flip else end) * (length - 2 * inset) for end in ends)
        return starts.round(1), stops.round(1)

    def draw(self) -> Element:
        scales, mark = self.of.scales, self.of.block.mark
        inset = 0 if mark == "bar" else 3 if mark == "line" else 6
        flip = not (scales.y and scales.y.band and mark == "bar")
        xs, ys = (
            self._along(scales.x, self.width, inset, False),
            self._along(scales.y, self.height, inset, flip),
        )
        guides = [] if self._is_total else self._guides(inset)
        size = {"width": self.width, "height": self.height}
        if mark == "line":
            places = (
                np.nan_to_num(np.column_stack([xs[1], ys[1]]), nan=-99)
                .round()
                .astype(int)
                .ravel()
                .tolist()
            )
            spark = {"block": self.of.block.id, "first": self.marks.start, "places": places}
            return el("Spark", "", *guides, *self._lines(xs[1], ys[1]), **size, **spark)
        if self._is_total and not self.of.block.dimensions:
            return el("svg", "", **size)  # It would not fit the scale. Its number is beside it.
        shapes = self._bars(xs, ys) if mark == "bar" else self._points(xs[1], ys[1])
        return el("svg", "", *shapes, *guides, **size)

    @property
    def _is_total(self) -> bool:
        return bool(self.of.values.placed.tuples.is_total[self.marks[0]])

    def _guides(self, inset: float) -> list[Element]:
        guides = []
        for axis, is_across in ((self.of.scales.x, True), (self.of.scales.y, False)):
            for name, places in axis.guides.items() if axis else ():
                if math.isnan(at := places[self.marks.start]):
                    continue
                x, y = (
                    inset + share * (length - 2 * inset)
                    for share, length in ((at, self.width), (1 - at, self.height))
                )
                path = f"M{x:.1f} -3v{self.height + 6}" if is_across else f"M0 {y:.1f}h{self.width}"
                guides.append(el("path", name, d=path))
        return guides

    def _mark(self, index: int, is_hollow: bool = False, **geometry: str) -> Element:
        colour = self.of.scales.colour(index)
        acts = self.of.acts(index) if len(self.marks) > 1 else {}
        if is_hollow:
            return el("path", "ink hollow", style=colour and {"stroke": colour}, **geometry, **acts)
        return el("path", "ink", style=colour and {"fill": colour}, **geometry, **acts)

    def _bars(self, xs: tuple[Floats, Floats], ys: tuple[Floats, Floats]) -> list[Element]:
        scales = self.of.scales

        def thick(middles: Floats, axis: Axis | None, length: int) -> tuple[Floats, Floats]:
            half: Any = max(0.5, length * 0.4 * (axis.band or 0.05 if axis else 1))
            half *= (
                1 if scales.sizes is None else scales.sizes[self.marks.start : self.marks.stop] ** 2
            )
            return middles - half, middles + half

        xs = xs if scales.measured_on == "x" else thick(xs[1], scales.x, self.width)
        ys = ys if scales.measured_on == "y" else thick(ys[1], scales.y, self.height)
        boxes = zip(self.marks, *(ends.tolist() for ends in (*xs, *ys)), strict=True)
        return [
            self._mark(index, d=f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z")
            for index, left, right, top, bottom in boxes
            if np.isfinite(left + right + top + bottom)
        ]

    def _points(self, xs: Floats, ys: Floats) -> list[Element]:
        sizes = self.of.scales.sizes
        usual = 3.5 if len(self.marks) > 1 else 6
        return [
            self._mark(
                index,
                bool(self.of.scales.is_hollow[index]),
                d=self.of.scales.shape(index),
                transform=f"translate({x} {y})scale({radius:.1f})",
            )
            for index, x, y in zip(self.marks, xs.tolist(), ys.tolist(), strict=True)
            for radius in [usual if sizes is None else max(1, 11 * sizes[index])]
            if np.isfinite(x + y)
        ]

    def _lines(self, xs: Floats, ys: Floats) -> list[Element]:
        """A line for each value of the dimensions that are on neither axis."""
        block, values = self.of.block, self.of.values
        apart = [
            values.codes(one)[self.marks.start : self.marks.stop]
            for one in block.dimensions
            if one.channel not in ("x", "y") and not one.is_sort
        ]
        series = (
            np.unique(np.array(apart), axis=1, return_inverse=True)[1].ravel()
            if apart
            else np.zeros(len(xs), int)
        )
        drawn = []
        for one in range(series.max() + 1):
            points = np.flatnonzero((series == one) & np.isfinite(xs + ys))
            if not len(points):
                continue
            points = points[
                np.argsort((ys if self.of.scales.measured_on == "x" else xs)[points], kind="stable")
            ]
            colour = self.of.scales.colour(self.marks[points[0]])
            path = (
                "M"
                + " ".join(map("{:g},{:g}".format, xs[points].tolist(), ys[points].tolist()))
                + "h0"
            )
            drawn.append(el("path", "stroke", d=path, style=colour and {"stroke": colour}))
            if block.peak and (
                axis := self.of.scales.x if self.of.scales.measured_on == "x" else self.of.scales.y
            ):
                top = points[axis.stops[self.marks.start + points].argmax()]
                drawn.append(el("circle", "peak", cx=float(xs[top]), cy=float(ys[top]), r=2.5))
        return drawn
