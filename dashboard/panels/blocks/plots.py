"""The SVG of one cell's marks: a function for each kind of mark that is plotted."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.blocks.fields import PERIOD_DAYS
from dashboard.analysis.blocks.tuples import key_for
from dashboard.analysis.blocks.values import Floats
from dashboard.analysis.buckets import DAY
from dashboard.panels.blocks.scales import Axis
from dashboard.panels.markup import Element, el
from dashboard.tables.arrow_values import to_floats
from dashboard.view.marks import Mark

if TYPE_CHECKING:
    from dashboard.panels.blocks.marks import Marks

Ends = tuple[Floats, Floats]
"""In pixels, where each mark starts and stops along an axis. A point is at its stop."""


@dataclass(frozen=True)
class Plot:
    of: "Marks"
    marks: range
    width: int
    height: int

    def _along(self, axis: Axis | None, length: int, inset: float, flip: bool) -> Ends:
        part = slice(self.marks.start, self.marks.stop)
        ends = (
            (axis.starts[part], axis.stops[part]) if axis else (np.full(len(self.marks), 0.5),) * 2
        )
        starts, stops = (inset + (1 - end if flip else end) * (length - 2 * inset) for end in ends)
        return starts.round(1), stops.round(1)

    def draw(self) -> Element:
        scales, kind = self.of.scales, self.of.block.mark_type
        flip = not (scales.y and scales.y.band and kind.has_length)
        xs = self._along(scales.x, self.width, kind.inset, False)
        ys = self._along(scales.y, self.height, kind.inset, flip)
        guides = [] if self._is_total else self._guides(kind.inset)
        return DRAWINGS[self.of.block.mark](self, xs, ys, guides)

    def bars(self, xs: Ends, ys: Ends, guides: list[Element]) -> Element:
        return self._svg(self._bars(xs, ys), guides)

    def points(self, xs: Ends, ys: Ends, guides: list[Element]) -> Element:
        return self._svg(self._points(xs[1], ys[1]), guides)

    def lines(self, xs: Ends, ys: Ends, guides: list[Element]) -> Element:
        """The page finds the point nearest to the pointer among `places`."""
        places = np.nan_to_num(np.column_stack([xs[1], ys[1]]), nan=-99).round().astype(int)
        return el(
            "Spark",
            "",
            *guides,
            *self._lines(xs[1], ys[1]),
            width=self.width,
            height=self.height,
            block=self.of.block.id,
            first=self.marks.start,
            places=places.ravel().tolist(),
        )

    def _svg(self, shapes: list[Element], guides: list[Element]) -> Element:
        # A lone total would not fit the scale. Its number is beside it.
        parts = [] if self._is_total and not self.of.block.dimensions else [*shapes, *guides]
        return el("svg", "", *parts, width=self.width, height=self.height)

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

    def _bars(self, xs: Ends, ys: Ends) -> list[Element]:
        scales = self.of.scales

        def thick(middles: Floats, axis: Axis | None, length: int) -> Ends:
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

    def _gaps(self, points: NDArray[np.intp]) -> NDArray[np.intp]:
        """Where a line skips a period. Drawn across, it would show amounts that never were."""
        along = self.of.block.on("x")
        if along is None or along.period is None:
            return points[:0]
        days = to_floats(self.of.values.domain(key_for(along))) / DAY
        steps = np.diff(days[self.of.values.codes(along)[self.marks.start + points]])
        return np.flatnonzero(steps > 1.5 * PERIOD_DAYS[along.period]) + 1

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
            runs = np.split(points, self._gaps(points))
            path = "".join(
                "M" + " ".join(map("{:g},{:g}".format, xs[run].tolist(), ys[run].tolist())) + "h0"
                for run in runs
            )
            if lone := [at for [at] in (run for run in runs if len(run) == 1)]:
                dots = "".join(f"M{xs[at]:g},{ys[at]:g}h0" for at in lone)
                drawn.append(el("path", "dots", d=dots, style=colour and {"stroke": colour}))
            drawn.append(el("path", "stroke", d=path, style=colour and {"stroke": colour}))
            if block.peak and (
                axis := self.of.scales.x if self.of.scales.measured_on == "x" else self.of.scales.y
            ):
                top = points[axis.stops[self.marks.start + points].argmax()]
                drawn.append(el("circle", "peak", cx=float(xs[top]), cy=float(ys[top]), r=2.5))
        return drawn


DRAWINGS: dict[Mark, Callable[[Plot, Ends, Ends, list[Element]], Element]] = {
    "bar": Plot.bars,
    "line": Plot.lines,
    "circle": Plot.points,
    "shape": Plot.points,
}
