"""What is drawn in one cell: text in HTML, and every other mark in SVG."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dashboard.analysis.blocks.values import TOTAL, Values
from dashboard.panels.blocks.plots import Plot
from dashboard.panels.blocks.scales import Scales
from dashboard.panels.markup import Child, el, gesture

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
        is_split = not self.is_header and block.mark_type.is_plotted and block.dimensions
        if not (is_split and self.text and self.text.function):
            return None
        outer = result.family.lineage(block.id)[:-1]
        return Values(result, result.measured_by(block.id, outer, self.text))

    @cached_property
    def _label_room(self) -> int:
        """For the words of a cell. Those of a sample stand for all."""
        bounds = self.values.placed.bounds
        has_label = self._whole_cells or (self.text and np.diff(bounds).max(initial=0) <= 1)
        if self.block.mark_type.is_plotted and not has_label:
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
        size = (
            _LARGEST_TEXT
            if self.scales.sizes is not None and not self.block.mark_type.is_plotted
            else 1
        )
        return round(min(_WIDEST_LABEL, longest * LETTER * 1.06 + 6) * size)

    def scale_labels(self, index: int) -> list[str]:
        """The top and the bottom of a cell's upright scale, which no heading can show."""
        axis, measure = self.scales.y, self.block.on("y")
        if not self.block.mark_type.is_plotted or not (axis and measure):
            return []
        if axis.limits is None:  # A dimension runs down a cell of bars, and up any other.
            return list(dict.fromkeys(axis.ends[:: 1 if self.block.mark_type.has_length else -1]))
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
        x, y = self.block.on("x"), self.block.on("y")
        if not self.block.mark_type.is_plotted:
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
        return (
            not self.block.mark_type.is_plotted
            and self.text is not None
            and bool(self.text.function)
        )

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
        if not self.block.mark_type.is_plotted or is_total_label:
            shade = self.scales.shade(first)
            style = {"background": shade.css, "color": shade.ink} if shade else {}
            if self.scales.sizes is not None:
                style["fontSize"] = f"{9 + 9 * self.scales.sizes[first]:.0f}px"
            return el("span", "clip", self.words(marks)), {**self.acts(first), "style": style}
        width, height = self._plot_size
        inner = Plot(self, marks, width, height - 6)
        label = (
            el("span", "mark-label", self.words(marks), style={"width": self._label_room})
            if self._label_room
            else None
        )
        ends = [el("span", "clip", text) for text in self.scale_labels(first)]
        scale = el("span", "cell-scale", *ends, style={"width": self._scale_room - 4})
        content = el("span", "plotted", label, scale if ends else None, inner.draw())
        return content, self.acts(first) if len(marks) == 1 else {}
