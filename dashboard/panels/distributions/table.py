"""The tab's table: its headers, and blocks of its rows."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from dashboard.analysis.distributions.bins import Floats, Integers
from dashboard.analysis.distributions.descriptors import DESCRIPTORS
from dashboard.analysis.distributions.frame import BinCounts, Frame
from dashboard.analysis.distributions.ordering import Arrangement, compared, listed_rows, metric_of
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.picture import Shading, box_marks_of, shading_of
from dashboard.analysis.formatting import amount, compact, writer
from dashboard.analysis.sheet.rows import BLOCK_ROWS
from dashboard.columns import plain
from dashboard.panels.distributions import glyphs
from dashboard.panels.markup import Child, Element, button, el, gesture, icon
from dashboard.tables.arrow_values import to_floats, to_values
from dashboard.view.distributions import Sorted, Spread

_LONGEST_TEXT = 200
_SIZE, _PADDING, _ARROW = 13, 26, 18
_STATISTICS = {"sum": "Sum", "mean": "Average", "greatest": "Greatest", "mode": "Commonest"}


def score_title(frame: Frame) -> str:
    by = frame.spec.order.by
    if by not in DESCRIPTORS:
        return "Distance"
    title = DESCRIPTORS[by].title.rpartition("(")[2].rstrip(")").capitalize()
    is_estimated = not DESCRIPTORS[by].of_bins and frame.is_estimated(frame.spec.order.column)
    return f"≈ {title}" if is_estimated else title


def ordinary_title(frame: Frame, name: str) -> str:
    statistic = frame.statistic(name)
    return f"{name} ({_STATISTICS[statistic].lower()})" if statistic else name


def total_title(spread: Spread) -> str:
    return "Total" if spread.from_columns or spread.weight else "Count"


def score_text(frame: Frame, score: float) -> str:
    order = frame.spec.order
    if np.isnan(score):
        return "–"
    bins = frame.counted(order.column if order.by in DESCRIPTORS else compared(order)[0]).bins
    if order.by in DESCRIPTORS and DESCRIPTORS[order.by].is_position:
        return bins.write(score)
    is_area = metric_of(frame, order) == "area" and len(compared(order)) == 1
    power = DESCRIPTORS[order.by].power if order.by in DESCRIPTORS else int(is_area)
    if power and bins.column is not None:
        return bins.write_length(score, power)
    return f"{score:,.3f}" if abs(score) < 10_000 else compact(score, 6)


def table_columns(frame: Frame, arranged: Arrangement) -> list[dict[str, Any]]:
    spec, picked, first = frame.spec, picked_in(frame), frame.spec.columns[0]
    names = {spread.name for spread in spec.columns}

    def column(
        key: str, title: str, by: tuple[str, Sorted], under: Child, width: int, **more: bool
    ) -> dict[str, Any]:
        sort = spec.sort if spec.sort and (spec.sort.column, spec.sort.what) == by else None
        arrow = icon("arrow-down" if sort.descending else "arrow-up") if sort else None
        name = el("span", "spread-name", el("span", "clip", title), arrow)
        if isinstance(under, str):
            under = el("span", "spread-note clip", under)
        act = gesture("sort_table", column=by[0], what=by[1])
        header = button("spread-header", act, name, under, title=f"Sort the table by {title}")
        return {"id": key, "name": title, "width": width, "header": header, **more}

    def ordinary(name: str) -> tuple[str, Sorted]:
        return name, "column" if name in names else "auto"

    label, labels = frame.rows.label_column, frame.rows.labels
    ends = _extremes(to_floats(labels)) if label.is_scaled else np.arange(0)
    width = _width(120, map(frame.label, ends.tolist()))
    by = ordinary(spec.key_column) if spec.key_column else (first.name, "row")
    columns = [column("label", label.name, by, None, width)]
    for index, spread in enumerate(spec.columns):
        bars = glyphs.merged(frame.parted(spread.name, picked), spec.look_of(spread.name))
        columns.append(
            column(f"d{index}", spread.title, (spread.name, "auto"), bars, 132, grows=True)
        )
    if (scores := arranged.scores) is not None:
        title = score_title(frame)
        texts = [score_text(frame, score) for score in scores[_extremes(scores)].tolist()]
        width = max(_width(92, texts), _width(0, [title]) + _ARROW)
        columns.append(column("score", title, (first.name, "score"), None, width, numeric=True))
    for index, name in enumerate(spec.beside):
        kind, statistic = frame.source.column(name), frame.statistic(name)
        ends = _extremes(to_floats(frame.values(name))) if kind.is_scaled else np.arange(0)
        width, note = (
            _width(104, ordinary_texts(frame, name, ends)),
            _STATISTICS.get(statistic or ""),
        )
        columns.append(
            column(f"c{index}", name, ordinary(name), note, width, numeric=kind.is_numeric)
        )
    if spec.is_grouped:
        totals = frame.counted().totals
        width = _width(78, map(glyphs.amount, totals[_extremes(totals)].tolist()))
        note = first.weight or (first.name if len(names) > 1 else None)
        columns.append(
            column("total", total_title(first), (first.name, "total"), note, width, numeric=True)
        )
    return columns


def _extremes(places: Floats) -> Integers:
    """Rows that are likely to have the longest text: the least, the greatest and some between."""
    known = np.flatnonzero(np.isfinite(places))
    if not len(known):
        return known
    ends = known[[places[known].argmin(), places[known].argmax()]]
    return np.concatenate([ends, known[:: len(known) // 50 + 1]])


def _width(least: int, texts: Iterable[str]) -> int:
    return max([least, *(round(glyphs.text_width(text, _SIZE)) + _PADDING for text in texts)])


def table_block(frame: Frame, arranged: Arrangement, start: int) -> list[dict[str, Any]]:
    spec, rows = frame.spec, listed_rows(frame, arranged)[start : start + BLOCK_ROWS]
    cells: dict[str, list[Any]] = {
        "label": [frame.label(row)[:_LONGEST_TEXT] for row in rows.tolist()],
        "picked": picked_in(frame)[rows].tolist(),
        "total": list(map(glyphs.amount, frame.counted().totals[rows].tolist())),
    }
    for index, spread in enumerate(spec.columns):
        counted, look = frame.drawn(spread.name), spec.look_of(spread.name)
        if look.cells == "box" and counted.bins.positions is not None:
            cells[f"d{index}"] = list(map(glyphs.box, box_marks_of(frame, spread.name)[rows]))
        else:
            shading = shading_of(frame, spread.name)
            cells[f"d{index}"] = _drawn(counted.of_rows(rows), shading, look.cells, look.scheme)
    if arranged.scores is not None:
        cells["score"] = [score_text(frame, score) for score in arranged.scores[rows].tolist()]
    for index, name in enumerate(spec.beside):
        cells[f"c{index}"] = ordinary_texts(frame, name, rows)
    return [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]


def ordinary_texts(frame: Frame, name: str, rows: Integers) -> list[str]:
    values, write = to_values(frame.values(name).take(rows)), writer(frame.source, name)
    statistic = frame.statistic(name)
    if statistic == "sum" and frame.source.column(name).type == "integer":
        return ["" if value is None else f"{value:,.0f}" for value in values]
    if statistic in ("mean", "sum"):  # These have other decimals than their column.
        return [
            "" if v is None else amount(v) if isinstance(v, float) else plain(v)[:_LONGEST_TEXT]
            for v in values
        ]
    return ["" if value is None else write(value)[:_LONGEST_TEXT] for value in values]


def _drawn(counted: BinCounts, shading: Shading, kind: str, scheme: str) -> list[Element]:
    if kind == "strip":
        return [
            glyphs.image("glyph pixels", line[None], scheme)
            for line in shading.intensities(counted)
        ]
    heights: Floats = (
        shading.intensities(counted)
        if shading.highest
        else counted.counts / np.maximum(counted.peaks, 1e-300)[:, None]
    )
    return [glyphs.chart(len(counted.bins), glyphs.bars("whole", line)) for line in heights]
