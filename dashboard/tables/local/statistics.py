"""The statistics of the `Table` protocol, computed from a tally."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.tables.arrow_values import midway, on_scale, to_floats, to_values
from dashboard.tables.local.ranking import Ranked
from dashboard.tables.local.tally import Integers, Tally
from dashboard.tables.questions import Measure

Floats = NDArray[np.float64]
TieBreak = Callable[[Tally], Tally]
"""Given the tied entries, keeps one for each group."""


def compute(counted: Tally, column: Ranked, measure: Measure, break_ties: TieBreak) -> pa.Array:
    filled = counted.only(counted.code != column.blank)
    with np.errstate(all="ignore"):  # Empty groups and infinities give NaN, which becomes null.
        match measure.statistic:
            case "rows":
                return pa.array(counted.sizes)
            case "distinct":
                return pa.array(np.diff(filled.bounds))
            case "sum":
                return _sum(filled, column)
            case "mean":
                return on_scale(_mean(filled, _floats(filled, column)), column.values.type)
            case "variance":
                return pa.array(_variance(filled, column), from_pandas=True)
            case "median":
                return _median(filled, column)
            case "least":
                return _at_rank(filled, column, np.full(filled.groups, measure.k - 1))
            case "greatest":
                return _at_rank(filled, column, filled.sizes - measure.k)
            case "mode":
                return _mode(filled, column, break_ties)


def _floats(filled: Tally, column: Ranked) -> Floats:
    return to_floats(column.values.take(filled.code))


def _reduce(operation: np.ufunc, filled: Tally, amounts: NDArray[Any]) -> NDArray[Any]:
    """Reduces the amounts to one result for each group, 0 for an empty one."""
    results = np.zeros(filled.groups, dtype=amounts.dtype)
    occupied = filled.sizes > 0
    if occupied.any():
        results[occupied] = operation.reduceat(amounts, filled.bounds[:-1][occupied])
    return results


def _sum(filled: Tally, column: Ranked) -> pa.Array:
    approximate = _floats(filled, column) * filled.rows
    if pa.types.is_floating(column.values.type):
        return pa.array(_reduce(np.add, filled, approximate), from_pandas=True)
    values = column.values.take(filled.code)
    if np.abs(approximate).sum() < 2**62:
        return pa.array(_reduce(np.add, filled, np.asarray(values.cast(pa.int64())) * filled.rows))
    exact = np.array(to_values(values), dtype=object) * filled.rows.astype(object)
    return pa.array([Decimal(total) for total in _reduce(np.add, filled, exact)], pa.decimal256(76))


def _mean(filled: Tally, values: Floats) -> Floats:
    return np.asarray(_reduce(np.add, filled, values * filled.rows) / filled.sizes)


def _variance(filled: Tally, column: Ranked) -> Floats:
    values = _floats(filled, column)
    squares = (values - _mean(filled, values)[filled.group]) ** 2 * filled.rows
    return np.where(filled.sizes > 1, _reduce(np.add, filled, squares) / (filled.sizes - 1), np.nan)


def _at_rank(filled: Tally, column: Ranked, ranks: Integers) -> pa.Array:
    """The value at each group's rank, from 0, were its values written out in order."""
    there = (ranks >= 0) & (ranks < filled.sizes)
    places = (filled.running[filled.bounds[:-1]] + ranks)[there]
    codes = np.full(filled.groups, column.blank)
    codes[there] = filled.code[np.searchsorted(filled.running, places, side="right") - 1]
    return column.decode(codes)


def _median(filled: Tally, column: Ranked) -> pa.Array:
    lower = _at_rank(filled, column, (filled.sizes - 1) // 2)
    return midway(lower, _at_rank(filled, column, filled.sizes // 2))


def _mode(filled: Tally, column: Ranked, break_ties: TieBreak) -> pa.Array:
    """Each group's commonest value. As in Excel, it must occur at least twice."""
    most = _reduce(np.maximum, filled, filled.rows)
    modes = filled.only((filled.rows == most[filled.group]) & (filled.rows > 1))
    if np.any(np.diff(modes.group) == 0):
        modes = break_ties(modes)
    codes = np.full(filled.groups, column.blank)
    codes[modes.group] = modes.code
    return column.decode(codes)
