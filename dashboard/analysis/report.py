"""The JSON that `sheetlens inspect` and `sheetlens report` print."""

import math
from typing import Any

import numpy as np

from dashboard.analysis.blocks.listing import listed_blocks
from dashboard.analysis.blocks.result import results_of
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.current import frame_of
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.ordering import arrange
from dashboard.analysis.filters.guidance import Effects, Guide, guides_of
from dashboard.analysis.formatting import writer
from dashboard.analysis.overview.listing import listing_of
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.columns import Column, Scalar
from dashboard.tables.arrow_values import to_values, value_at
from dashboard.tables.questions import Order, Where
from dashboard.view import View
from dashboard.view.overview import Aggregate

Json = dict[str, Any]


def describe(source: Source, head: int) -> Json:
    names = [column.name for column in source.table.columns]
    return {
        "rows": source.table.count(()),
        "columns": [_describe_column(source, column) for column in source.table.columns],
        "head": _rows(source, (), (), range(head), names),
    }


def _describe_column(source: Source, column: Column) -> Json:
    def total(function: str) -> Scalar | None:
        summary = summary_of(source, Aggregate(function=function, column=column.name))
        return column.to_json(value_at(summary.compute((), None), 0))

    described = {"name": column.name, "type": column.type, "missing": total("COUNTBLANK")}
    return {**described, "sum": total("SUM")} if column.is_numeric else described


def report(source: Source, view: View) -> Json:
    source = with_added(source, view.added)
    where = selected(source, view)
    sections: Json = {
        "selection": {"rows": source.table.count(where), "of": source.table.count(())}
    }
    if "sheet" in view.model_fields_set:
        names, start = shown_columns(source, view), view.sheet.start
        rows = _rows(
            source, where, sheet_order(view), range(start, start + view.sheet.count), names
        )
        sections["sheet"] = {"rows": [dict(zip(names, row, strict=True)) for row in rows]}
    if view.overview.by:
        sections["overview"] = _overview(source, view)
    if view.widgets:
        sections["widgets"] = list(map(_widget, guides_of(source, view.filters, view.widgets)))
    if view.blocks:
        sections["blocks"] = listed_blocks(results_of(source, view))
    if view.distributions:
        sections["distributions"] = _distributions(frame_of(source, view))
    return sections


def _distributions(frame: Frame) -> Json:
    arranged = arrange(frame, frame.spec.order)
    rows, counted = arranged.rows, {one.name: frame.counted(one.name) for one in frame.spec.columns}

    def written(counts: Floats) -> Any:
        is_whole = (counts % 1 == 0).all() and counts.max(initial=0) < 2**63
        return (counts.astype(np.int64) if is_whole else counts).tolist()

    scores = np.full(len(rows), np.nan) if arranged.scores is None else arranged.scores[rows]
    counts = zip(*(written(column.counts[rows]) for column in counted.values()), strict=True)
    labels = map(frame.rows.label_column.to_json, to_values(frame.rows.labels.take(rows)))
    return {
        "bins": {name: column.bins.labels for name, column in counted.items()},
        "total": {name: written(column.counts.sum(axis=0)) for name, column in counted.items()},
        "clusters": [
            {"name": band.name, "start": band.start, "rows": band.stop - band.start}
            for band in (arranged.bands if frame.spec.order.by == "cluster" else ())
        ],
        "rows": [
            {
                "label": label,
                "score": score if math.isfinite(score) else None,
                "counts": dict(zip(counted, own, strict=True)),
            }
            for label, score, own in zip(labels, scores.tolist(), counts, strict=True)
        ],
    }


def _widget(guide: Guide) -> Json:
    def entry(effects: Effects, index: int) -> Json:
        selected, *violations = effects.misses[index].tolist()
        return {
            "active": bool(effects.active[index]),
            "rows": selected + sum(violations),
            "selected": selected,
            "change": int(effects.change[index]),
            "violations": violations,
        }

    layout = guide.layout
    widget: Json = {"column": layout.column.name, "blank": entry(guide.values, -1)}
    if layout.counts.is_coarse:
        widget["approximate"] = True
    if not layout.column.is_scaled:
        listed = enumerate(to_values(layout.counts.values))
        values = ((at, value) for at, value in listed if layout.counts.is_single[at])
        return widget | {"categories": [{"value": v, **entry(guide.values, i)} for i, v in values]}
    selectors = {"domain": (layout.domain, guide.domain), "box": (layout.box, guide.box)}
    return widget | {
        name: [
            {"range": piece.range.to_json(), **entry(effects, i)} for i, piece in enumerate(pieces)
        ]
        for name, (pieces, effects) in selectors.items()
    }


def _rows(source: Source, where: Where, order: Order, rows: range, names: list[str]) -> list[Any]:
    cells = source.table.window(where, order, rows, names).cells
    columns = (map(source.column(name).to_json, cells[name]) for name in names)
    return [list(row) for row in zip(*columns, strict=True)]


def _overview(source: Source, view: View) -> Json:
    listing = listing_of(source, view)
    node, division = listing.node, listing.node.division
    write = writer(source, node.column.name)
    results = [
        list(map(summary.measured.to_json, to_values(values)))
        for summary, values in zip(listing.summaries, listing.columns, strict=True)
    ]

    def group(index: int) -> Json:
        first, last = map(node.column.to_json, division.ends(index))
        return {
            "label": division.label(index, write),
            "first": first,
            "last": last,
            "start": node.start + int(division.offsets[index]),
            "rows": int(division.sizes[index]),
            "values": [values[index] for values in results],
        }

    bins = [group(index) for index in listing.listed.tolist()]
    is_rough = node.counts.is_coarse and division.method == "even"
    return {"column": node.column.name, "bins": bins} | ({"approximate": True} if is_rough else {})
