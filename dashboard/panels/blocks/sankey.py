"""Link blocks between blocks of rows, as a Sankey diagram."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from dashboard.analysis.blocks.result import Result
from dashboard.analysis.blocks.structure import ROOT
from dashboard.analysis.blocks.tuples import bare
from dashboard.analysis.blocks.values import Floats, Values
from dashboard.analysis.formatting import compact, counted
from dashboard.panels.blocks.marks import Marks
from dashboard.panels.blocks.scales import CATEGORIES
from dashboard.panels.markup import Element, el
from dashboard.reading.text import clipped
from dashboard.view.blocks import Encoding

_NODE, _GAP, _TOP, _MARGIN, _LEAST = 12, 6, 40, 170, 8
_THINNEST = 0.7
_LONGEST_LABEL = 16
_SHORTENED_FROM = 100_000


@dataclass(frozen=True)
class _Side:
    marks: Marks
    left: float
    tops: Floats
    heights: Floats
    measure: Encoding | None
    """That of the flows that leave it, or at the end, of those that arrive."""


def _measure_of(link: Marks) -> Encoding | None:
    size = link.block.on("size") or next(iter(link.block.measures), None)
    return size if size and size.function else None


def _amounts(link: Marks) -> Floats:
    measure = _measure_of(link)
    if measure is None:
        return np.ones(len(link.values.placed.tuples))
    return np.nan_to_num(link.values.numbers(measure))


def negative_flows_note(result: Result) -> Element | None:
    links = [one for one in result.placed.values() if one.block.layout == "link"]
    count = sum(int((_amounts(Marks(Values(result, link))) < 0).sum()) for link in links)
    if not count:
        return None
    verb = "is" if count == 1 else "are"
    words = f"{counted(count, 'negative flow')} {verb} not drawn. The numbers include every flow."
    return el("div", "rich-legend flow-note", words)


def sankey(result: Result, width: int, height: int) -> Element:
    line = [
        Marks(Values(result, result.placed[level.spanning[0]]))
        for level in result.family.levels["columns"][ROOT]
    ]
    ends, links = line[::2], line[1::2]
    flows = _in_one_unit(links, [np.maximum(0, _amounts(link)) for link in links])
    sizes = [np.zeros(len(marks.values.placed.tuples)) for marks in ends]
    for at, (link, amounts) in enumerate(zip(links, flows, strict=True)):
        for side, nodes in enumerate(link.values.placed.node.values(), at):
            sizes[side] = np.maximum(sizes[side], np.bincount(nodes, amounts, len(sizes[side])))
    most = max(map(len, sizes))
    scale = max(160, height - _TOP - 8 - most * (_GAP + _LEAST / 2)) / (
        max(size.sum() for size in sizes) or 1
    )
    width = max(width, 2 * _MARGIN + 200 * len(links))
    sides = []
    for at, (marks, size) in enumerate(zip(ends, sizes, strict=True)):
        room = np.maximum(size * scale, _LEAST) + _GAP
        left = _MARGIN + at * (width - 2 * _MARGIN - _NODE) / len(links)
        sides.append(
            _Side(
                marks,
                left,
                _TOP + np.cumsum(room) - (room + _GAP + size * scale) / 2,
                size * scale,
                _measure_of(links[min(at, len(links) - 1)]),
            )
        )
    bottom = max(float((side.tops + side.heights).max(initial=_TOP)) for side in sides) + 12
    ribbons = [
        r
        for at, link in enumerate(links)
        for r in _ribbons(link, flows[at] * scale, *sides[at : at + 2])
    ]
    boxes = [box for side in sides for box in _nodes(side, side is sides[0], side is sides[-1])]
    return el("svg", "sankey", *ribbons, *boxes, width=width, height=round(bottom))


def _in_one_unit(links: list[Marks], flows: list[Floats]) -> list[Floats]:
    """Links of one measure share a scale. Each other measure gets its own, to the same height."""
    measures = [measure and bare(measure) for measure in map(_measure_of, links)]
    totals = [float(amounts.sum()) for amounts in flows]
    return [
        amounts / (max(t for m, t in zip(measures, totals, strict=True) if m == measure) or 1)
        for measure, amounts in zip(measures, flows, strict=True)
    ]


def _offsets(node: np.ndarray, other: np.ndarray, widths: Floats) -> Floats:
    """Within its node, each ribbon lies under those that lead higher up."""
    order = np.lexsort([other, node])
    before, offsets = np.cumsum(widths[order]) - widths[order], np.empty(len(widths))
    offsets[order] = before - before[np.searchsorted(node[order], node[order])]
    return offsets


def _ribbons(link: Marks, widths: Floats, source: _Side, target: _Side) -> list[Element]:
    starts, stops = link.values.placed.node.values()
    lefts = source.tops[starts] + _offsets(starts, stops, widths)
    rights = target.tops[stops] + _offsets(stops, starts, widths)
    x0, ribbons = source.left + _NODE, []
    bend = round((target.left - x0) / 2, 1)
    for index, (y0, y1, thick) in enumerate(
        zip(lefts.tolist(), rights.tolist(), widths.tolist(), strict=True)
    ):
        if not thick:
            continue
        thick = max(thick, _THINNEST)
        path = (
            f"M{x0:.1f} {y0:.1f}c{bend} 0 {bend} {y1 - y0:.1f} {2 * bend} {y1 - y0:.1f}v{thick:.1f}"
            f"c{-bend} 0 {-bend} {y0 - y1:.1f} {-2 * bend} {y0 - y1:.1f}z"
        )
        own = link.scales.colour(index)
        fill = own or CATEGORIES[starts[index] % len(CATEGORIES)]
        ribbons.append(
            el(
                "path",
                "ribbon" + " shaded" * bool(own),
                d=path,
                style={"fill": fill},
                **link.acts(index),
            )
        )
    return ribbons


def _own_amounts(side: _Side) -> tuple[str, list[str], list[str]]:
    """The measure's title, and each node's value in short and in full.

    They come from the node's rows: its ribbons leave out negatives, and averages do not add up.
    """
    result, name = side.marks.values.result, side.marks.block.id
    if side.measure is None:
        return "", [""] * len(side.tops), [""] * len(side.tops)
    measure = side.measure.but(show=None, format=None) if side.measure.show else side.measure
    values = Values(result, result.measured_by(name, [name], measure))
    full = [values.text(measure, index) for index in range(len(side.tops))]
    short, numbers = full, values.numbers(measure)
    is_amount = pa.types.is_integer(kind := values.measured(measure).type) or pa.types.is_floating(
        kind
    )
    if is_amount and not measure.format and (np.abs(numbers) >= _SHORTENED_FROM).any():
        short = [
            compact(n, 3) if abs(n) >= 1000 else t
            for n, t in zip(numbers.tolist(), full, strict=True)
        ]
    return values.title(measure), short, full


def _nodes(side: _Side, is_first: bool, is_last: bool) -> list[Element]:
    marks, (measured, short, full) = side.marks, _own_amounts(side)
    x, anchor = (side.left - 5, "end") if is_first else (side.left + _NODE + 5, "start")
    title = ", ".join(map(marks.values.title, marks.block.dimensions))
    centred = {"x": side.left + _NODE / 2, "textAnchor": "middle"}
    drawn = [
        el("text", "flow-title", title, y=15, **centred),
        el("text", "flow-measure", measured, y=30, **centred),
    ]
    for index, (top, height) in enumerate(
        zip(side.tops.tolist(), side.heights.tolist(), strict=True)
    ):
        words = marks.words(range(index, index + 1))
        words = clipped(words, _LONGEST_LABEL)
        fill = None if is_last else {"fill": CATEGORIES[index % len(CATEGORIES)]}
        box = el(
            "rect",
            x=side.left,
            y=round(top, 1),
            width=_NODE,
            height=round(max(1, height), 1),
            style=fill,
        )
        amount = el("tspan", "", f" {short[index]}")
        label = el(
            "text", "", words, amount, x=x, y=round(top + height / 2 + 4, 1), textAnchor=anchor
        )
        acts = marks.acts(index)
        if measured and (line := f"{measured}: {full[index]}") not in acts["data_hint"]:
            acts["data_hint"] += f"\n{line}"
        drawn.append(el("g", "flow-node", box, label, **acts))
    return drawn
