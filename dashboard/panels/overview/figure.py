"""The overview's marks: bars for children, bars for results, and the charts of each kind."""

import math
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.analysis.formatting import counted, share
from dashboard.analysis.overview.charts import Charts
from dashboard.analysis.overview.children import Child, children_of
from dashboard.panels.overview.canvas import Box, Canvas
from dashboard.panels.overview.scene import PADDING, STRIP_WIDTH, Group, Scene
from dashboard.tables.arrow_values import to_floats

# Blue is for groups and amber for summaries, as in the sheet. Each reads on light and on dark.
BLUE = "#4f83e3"
AMBER = "#e39a2d"
MUTED = "rgba(130,142,162,0.36)"
BAND = "rgba(227,154,45,0.16)"
_TEXT_HEIGHT = 20
_BAR_HEIGHT = 8


def figure_of(scene: Scene) -> dict[str, Any]:
    canvas, geometry = Canvas(), scene.geometry
    if scene.groups:
        _draw_children(canvas, scene)
        for column, charts in enumerate(scene.charts, 1):
            if charts:
                _draw_charts(canvas, scene, column, charts)
            else:
                _draw_results(canvas, scene, column)
            if scene.listing.node.overview.charts:
                _draw_strip(canvas, scene, column)
    return canvas.figure(geometry.lefts[-1], len(scene.groups) * geometry.row_height)


def _draw_children(canvas: Canvas, scene: Scene) -> None:
    """Draws each group's children. If no group has any, each gets one bar for its own size."""
    node, height = scene.listing.node, scene.geometry.row_height
    left, width = scene.plot_area(0)
    if scene.has_children:
        for row, (group, children) in enumerate(
            zip(scene.groups, children_of(node, scene.indexes), strict=True)
        ):
            area = Box(left, (row + 0.2) * height, width, 0.6 * height)
            _draw_siblings(canvas, area, children or [Child(group.label, group.start, group.rows)])
        return
    most = int(node.division.sizes.max())
    for row, group in enumerate(scene.groups):
        box = Box(left, (row + 0.5) * height - 6, max(1.5, width * group.rows / most), 12)
        tip = (
            f"{group.label}: {counted(group.rows, 'row')} ({share(group.rows, node.counts.total)})"
        )
        canvas.bar(box, BLUE, tip, group.start)


def _draw_siblings(canvas: Canvas, area: Box, children: list[Child]) -> None:
    pitch, most = min(16, area.width / len(children)), max(child.rows for child in children)
    for place, child in enumerate(children):
        box = _standing(area, area.left + place * pitch, pitch, child.rows / most)
        canvas.bar(box, BLUE, f"{child.label}: {counted(child.rows, 'row')}", child.start)


def _standing(area: Box, left: float, pitch: float, fraction: float) -> Box:
    height = max(1.5, area.height * fraction)
    return Box(left, area.top + area.height - height, max(pitch - 1, pitch * 0.7), height)


def _draw_results(canvas: Canvas, scene: Scene, column: int) -> None:
    summary, results = scene.listing.summaries[column - 1], scene.listing.columns[column - 1]
    left, width = scene.plot_area(column)
    zero, ends = _fractions(
        results, scene.indexes, from_zero=not pa.types.is_temporal(results.type)
    )
    height = scene.geometry.row_height
    for row, (group, end) in enumerate(zip(scene.groups, ends.tolist(), strict=True)):
        if not math.isnan(end) and scene.results[column - 1][row] != 0:
            top = (row + 0.5) * height + 4
            box = Box(
                left + width * min(zero, end), top, max(1.5, width * abs(end - zero)), _BAR_HEIGHT
            )
            canvas.bar(box, AMBER, f"{summary.label}: {scene.texts[column - 1][row]}", group.start)
    if zero > 0:
        canvas.fill(Box(left + width * zero - 0.5, 0, 1, height * len(scene.groups)), MUTED)


def _draw_strip(canvas: Canvas, scene: Scene, column: int) -> None:
    """Draws a strip beside a summary, whose colour is stronger for a higher result."""
    _, strengths = _fractions(scene.listing.columns[column - 1], scene.indexes, from_zero=False)
    left, height = (
        scene.geometry.lefts[column + 1] - PADDING - STRIP_WIDTH,
        scene.geometry.row_height,
    )
    for row, strength in enumerate(strengths.tolist()):
        if not math.isnan(strength):
            colour = f"rgba(16,150,120,{0.1 + 0.9 * strength:.2f})"
            canvas.fill(Box(left, row * height + 2, STRIP_WIDTH, height - 4), colour)


def _fractions(
    results: pa.Array, indexes: list[int], *, from_zero: bool
) -> tuple[float, NDArray[np.float64]]:
    """Where zero and the results at `indexes` lie among all, from 0 to 1, or NaN if nowhere."""
    if pa.types.is_large_string(results.type) or pa.types.is_boolean(results.type):
        return 0, np.full(len(indexes), np.nan)
    places = to_floats(results) / 2  # Halved, so that no difference overflows.
    finite = places[np.isfinite(places)]
    if from_zero or len(finite) == 0:
        finite = np.append(finite, 0)
    low, high = float(finite.min()), float(finite.max())
    reach = high - low or 1
    return -low / reach if from_zero else 0, np.clip((places[indexes] - low) / reach, 0, 1)


def _draw_charts(canvas: Canvas, scene: Scene, column: int, charts: Charts) -> None:
    left, width = scene.plot_area(column)
    height = scene.geometry.row_height
    for row, group in enumerate(scene.groups):
        area = Box(left, row * height + _TEXT_HEIGHT + 1, width, height - _TEXT_HEIGHT - 6)
        _draw_histogram(canvas, area, charts, row, group)
        if charts.band and not math.isnan(low := float(charts.band[0][row])):
            across = float(charts.band[1][row]) - low
            canvas.fill(Box(left + width * low, area.top, width * across, area.height), BAND)
        if charts.marker is not None and not math.isnan(at := float(charts.marker[row])):
            canvas.fill(Box(left + width * at - 1, area.top - 1, 2, area.height + 3), BLUE)


def _draw_histogram(canvas: Canvas, area: Box, charts: Charts, row: int, group: Group) -> None:
    buckets, counts = charts.buckets, charts.counts[row].tolist()
    pitch, most = area.width / max(1, buckets.width), max(counts, default=0)
    bars = zip(
        buckets.slots.tolist(), buckets.labels, counts, charts.emphasised[row].tolist(), strict=True
    )
    for slot, label, rows, emphasised in bars:
        if rows:
            left, tip = area.left + slot * pitch, f"{label}: {counted(rows, 'row')}"
            colour = AMBER if emphasised == rows else MUTED
            canvas.bar(_standing(area, left, pitch, rows / most), colour, tip, group.start)
            if 0 < emphasised < rows:
                canvas.fill(_standing(area, left, pitch, emphasised / most), AMBER)
