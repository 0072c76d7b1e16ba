"""Finds a value whose rows are the sum of the others', as a state's are among its counties'."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from dashboard.analysis.filters.clicks import edited, own_filter, with_value_toggled
from dashboard.analysis.overview.defaults import fit_as_groups
from dashboard.analysis.roles import measures_of, role_of
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.tables.arrow_values import to_floats, value_at
from dashboard.tables.questions import Condition, Groups, Measure
from dashboard.view import View

_COLUMNS_TRIED = 3
_AMOUNTS_TRIED = 3
_LEAST_OTHERS, _MOST_VALUES = 3, 5000
_SLACK = 0.005
"""Published parts are rounded, and leave a little unassigned."""


@dataclass(frozen=True)
class TotalRows:
    """The value of a column whose rows are the sum of its other values' rows."""

    column: str
    value: str


def counted_twice(source: Source, view: View) -> TotalRows | None:
    """The total rows that the selection holds together with some of their parts, if any."""
    table, where = source.table, selected(source, view)
    # Each column tried is a scan, which only the grouped one is worth in a warehouse.
    for name in view.overview.by[:1] if source.is_remote else _likely_columns(source.base):
        if (value := _total_value(source, name)) is not None:
            own = table.count((*where, Condition(name, values=(value,))))
            if 0 < own < table.count(where):
                return TotalRows(name, value)
    return None


def _likely_columns(source: Source) -> list[str]:
    def find() -> list[str]:
        texts = [column for column in source.table.columns[:200] if column.type == "text"]
        ranked = sorted(texts, key=lambda column: -fit_as_groups(source, column))
        places = [column for column in ranked if role_of(source, column.name) == "place"]
        return [column.name for column in dict.fromkeys(places[:1] + ranked)][:_COLUMNS_TRIED]

    return source.once("columns that may hold a total", find)


def _total_value(source: Source, name: str) -> str | None:
    def search() -> str | None:
        amounts = [one for one in measures_of(source) if role_of(source, one) == "amount"]
        if source.column(name).type != "text" or not amounts:
            return None
        counts = source.counts(name)
        if counts.is_coarse or not _LEAST_OTHERS < len(counts.rows) <= _MOST_VALUES:
            return None
        # A total has no more rows than its fullest part. A big customer has.
        at, found = np.flatnonzero(counts.rows <= np.sort(counts.rows)[-2]), False
        for amount in amounts[:_AMOUNTS_TRIED]:
            sums = np.nan_to_num(_sums(source, Groups(name, counts.values, counts.values), amount))
            if np.count_nonzero(sums) > _LEAST_OTHERS:
                with np.errstate(all="ignore"):
                    is_half = np.abs(sums.sum() - 2 * sums[at]) < _SLACK * np.abs(sums[at])
                at, found = at[is_half], True
            if not len(at):
                return None
        return str(value_at(counts.values, int(at[0]))) if found and len(at) == 1 else None

    return source.once(f"total among {name}", search)


def _sums(source: Source, groups: Groups, amount: str) -> np.ndarray:
    def compute() -> pa.Table:
        return pa.table({"sum": source.table.aggregate((), groups, Measure("sum", amount))})

    answer = source.remember(("sum of each value", groups.column, amount), compute)
    return to_floats(answer["sum"].combine_chunks())


def leave_out(source: Source, view: View, column: str, value: str) -> View:
    """Changes the filters to leave out the rows of one value."""
    own = own_filter(view.filters, column)
    if own.applies:
        return view.but(filters=with_value_toggled(source, view.filters, column, value))
    filters = edited(view.filters, column, every=True, values=(), without=(value,), contains=None)
    return view.but(filters=filters).with_sheet(start=0)
