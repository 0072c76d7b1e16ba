"""The tab's table: its headers, and blocks of its rows."""

from typing import Any

import numpy as np

from dashboard.analysis.distributions.bins import Floats, Integers
from dashboard.analysis.distributions.descriptors import DESCRIPTORS
from dashboard.analysis.distributions.frame import Counted, Frame
from dashboard.analysis.distributions.ordering import Arrangement, listed_rows
from dashboard.analysis.distributions.picks import picked_in
from dashboard.analysis.distributions.picture import Shading, box_marks_of, scaling_of
from dashboard.analysis.formatting import amount, compact, writer
from dashboard.analysis.sheet.rows import BLOCK_ROWS
from dashboard.columns import plain
from dashboard.panels.colours import png, scheme_at
from dashboard.panels.distributions import glyphs
from dashboard.panels.markup import Child, Element, button, el, gesture, icon
from dashboard.tables.arrow_values import to_values
from dashboard.view.distributions import Spread

_LONGEST_TEXT = 200


def score_title(frame: Frame) -> str:
    by = frame.spec.order.by
    if by not in DESCRIPTORS:
        return "Distance"
    title = DESCRIPTORS[by].title.rpartition("(")[2].rstrip(")").capitalize()
    return f"≈ {title}" if frame.is_estimated(frame.spec.order.column) else title


def total_title(spread: Spread) -> str:
    return "Total" if spread.from_columns or spread.weight else "Count"


def score_text(frame: Frame, score: float) -> str:
    order = frame.spec.order
    if np.isnan(score):
        return "–"
    if order.by in DESCRIPTORS and DESCRIPTORS[order.by].is_position:
        return frame.counted(order.column).bins.write(score)
    return f"{score:,.3f}" if abs(score) < 10_000 else compact(score, 6)


def table_columns(frame: Frame, arranged: Arrangement) -> list[dict[str, Any]]:
    spec, picked = frame.spec, picked_in(frame)

    def header(title: str, column: str | None, *more: Child) -> Element:
        sort = spec.sort if spec.sort and spec.sort.column == column else None
        arrow = icon("arrow-down" if sort.descending else "arrow-up") if sort else None
        name = el("span", "spread-name", el("span", "clip", title), arrow)
        tip = f"Sort the table by {title}" if column else "Put the table in the overview’s order"
        return button("spread-header", gesture("sort_table", column=column), name, *more, title=tip)

    label = frame.rows.label_column.name
    columns = [
        {
            "id": "label",
            "name": label,
            "width": 150 if spec.slices else 120,
            "header": header(label, spec.key_column),
        }
    ]
    for index, spread in enumerate(spec.columns):
        counted = frame.counted(spread.name)
        sums = counted.counts.sum(axis=0), picked @ counted.counts
        drawn = header(
            spread.name, spread.name, glyphs.merged(counted.bins, *sums, spec.look.header)
        )
        columns.append(
            {"id": f"d{index}", "name": spread.name, "width": 132, "header": drawn, "grows": True}
        )
    if arranged.scores is not None:
        title = score_title(frame)
        columns.append(
            {
                "id": "score",
                "name": title,
                "width": 92,
                "header": header(title, None),
                "numeric": True,
            }
        )
    for index, name in enumerate(spec.beside):
        numeric = frame.source.column(name).is_numeric
        columns.append(
            {
                "id": f"c{index}",
                "name": name,
                "width": 104,
                "header": header(name, name),
                "numeric": numeric,
            }
        )
    if spec.is_grouped:
        columns.append(
            {
                "id": "total",
                "name": total_title(spec.columns[0]),
                "width": 78,
                "header": header(total_title(spec.columns[0]), None),
                "numeric": True,
            }
        )
    return columns


def table_block(frame: Frame, arranged: Arrangement, start: int) -> list[dict[str, Any]]:
    spec, rows = frame.spec, listed_rows(frame, arranged)[start : start + BLOCK_ROWS]
    cells: dict[str, list[Any]] = {
        "label": [frame.label(row)[:_LONGEST_TEXT] for row in rows.tolist()],
        "picked": picked_in(frame)[rows].tolist(),
        "total": list(map(glyphs.amount, frame.counted().totals[rows].tolist())),
    }
    for index, spread in enumerate(spec.columns):
        counted = frame.counted(spread.name)
        shading = Shading.of(spec.look, scaling_of(frame, spec.order, spec.look), [counted])
        if spec.look.cells == "box" and counted.bins.positions is not None:
            cells[f"d{index}"] = list(map(glyphs.box, box_marks_of(frame, spread.name)[rows]))
        else:
            scheme = scheme_at(spec.look.scheme, index)
            cells[f"d{index}"] = _drawn(counted.of_rows(rows), shading, spec.look.cells, scheme)
    if arranged.scores is not None:
        cells["score"] = [score_text(frame, score) for score in arranged.scores[rows].tolist()]
    for index, name in enumerate(spec.beside):
        cells[f"c{index}"] = ordinary_texts(frame, name, rows)
    return [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]


def ordinary_texts(frame: Frame, name: str, rows: Integers) -> list[str]:
    values, write = to_values(frame.values(name).take(rows)), writer(frame.source, name)
    if frame.spec.is_grouped:  # An average has more decimals than its column.
        return [
            "" if v is None else amount(v) if isinstance(v, float) else plain(v)[:_LONGEST_TEXT]
            for v in values
        ]
    return ["" if value is None else write(value)[:_LONGEST_TEXT] for value in values]


def _drawn(counted: Counted, shading: Shading, kind: str, scheme: str) -> list[Element]:
    if kind == "strip":
        return [
            el("img", "glyph pixels", src=png(line[None], scheme), alt="")
            for line in shading.intensities(counted)
        ]
    heights: Floats = (
        shading.intensities(counted)
        if shading.highest
        else counted.counts / np.maximum(counted.peaks, 1e-300)[:, None]
    )
    return [glyphs.chart(len(counted.bins), glyphs.bars("whole", line)) for line in heights]
