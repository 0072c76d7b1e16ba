"""Cells that hold lists, such as “4, 5, 3”, “red; blue” or JSON's [4, 5, 3]."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.analysis.counts import Counts
from dashboard.analysis.distributions.bins import Integers
from dashboard.columns import Column, order_key
from dashboard.tables.arrow_values import to_values

_NUMBER = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"


@dataclass(frozen=True)
class Items:
    """Every item of every distinct cell."""

    column: Column
    counts: Counts
    cell: Integers
    value: Integers
    """An index into `counts`."""


def items_of(name: str, cells: Counts) -> Items:
    text = pc.utf8_trim(cells.values.cast(pa.large_string()), "[]{}() \t")
    separator = next(
        (sign for sign in ";|,\n" if pc.any(pc.match_substring(text, sign)).as_py()), " "
    )
    lists = pc.split_pattern(text, separator)
    items = pc.utf8_trim(lists.flatten(), " \t\r\n\"'")
    filled = pc.invert(pc.is_in(items, pa.array(["", "null", "NA", "None"], items.type)))
    cell = np.asarray(pc.list_parent_indices(lists).filter(filled), dtype=np.int64)
    items, column = items.filter(filled), Column(name, "text")
    if pc.all(pc.match_substring_regex(items, _NUMBER)).as_py():
        items = pc.add(items.cast(pa.float64()), 0.0)
        is_whole = pc.all(pc.and_(pc.equal(pc.round(items), items), pc.less(pc.abs(items), 2**53)))
        column = Column(name, "integer" if is_whole.as_py() else "number")
        values = pc.unique(items).sort()
    else:
        values = pa.array(sorted(to_values(pc.unique(items)), key=order_key), items.type)
    value = np.asarray(pc.index_in(items, values), dtype=np.int64)
    rows = np.bincount(value, cells.rows[cell], len(values)).astype(np.int64)
    values = values.cast(pa.int64()) if column.type == "integer" else values
    return Items(column, Counts(values, rows), cell, value)
