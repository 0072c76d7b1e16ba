"""Blocks' tuples as a report lists them."""

from typing import Any

import pyarrow as pa

from dashboard.analysis.blocks.naming import key_of
from dashboard.analysis.blocks.result import Result
from dashboard.analysis.blocks.structure import AXES
from dashboard.analysis.blocks.tuples import bare
from dashboard.columns import Column
from dashboard.tables.arrow_values import to_values
from dashboard.view.blocks import Encoding

Json = dict[str, Any]


def listed_blocks(results: list[Result]) -> dict[str, list[Json]]:
    """Unrelated tables follow each other down the rows."""
    listed: dict[str, list[Json]] = {}
    above = 0
    for result in results:
        for name in result.placed:
            listed[name] = [{"values": values} for values in _values(result, name)]
            for at in result.placed[name].tuples.is_total.nonzero()[0].tolist():
                listed[name][at]["total"] = True
        for axis in () if result.family.is_flow else AXES:
            spans, offset = result.walk(axis, leaves_only=True), above * (axis == "rows")
            for name, placed in result.placed.items():
                starts, stops = (
                    ends[placed.node[axis]] + offset for ends in spans.of[result.holder(axis, name)]
                )
                for entry, start, stop in zip(
                    listed[name], starts.tolist(), stops.tolist(), strict=True
                ):
                    entry[axis] = [start, stop - 1]
            above += spans.size * (axis == "rows")
    return listed


def _values(result: Result, name: str) -> list[Json]:
    placed, source = result.placed[name], result.queries.source
    columns = {}
    for (_, key), codes in placed.tuples.codes.items():
        domain = result.queries.domain(key)
        values = to_values(pa.concat_arrays([domain, pa.nulls(1, domain.type)]).take(codes))
        title = key_of(
            Encoding.model_validate({"channel": "text", "column": key.column, "period": key.period})
        )
        columns[title] = list(map(source.column(key.column).to_json, values))
    for measure in placed.block.measures:
        column = (
            source.column(measure.of or measure.column) if measure.column else Column("", "integer")
        )
        columns[key_of(measure)] = list(
            map(column.to_json, to_values(placed.tuples.measures[bare(measure)]))
        )
    rows = zip(*columns.values(), strict=True) if columns else [()] * len(placed.tuples)
    return [dict(zip(columns, row, strict=True)) for row in rows]
