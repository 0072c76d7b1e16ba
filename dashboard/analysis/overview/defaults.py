"""A first view that is worth looking at, for any table."""

import math

import numpy as np

from dashboard.analysis.formatting import is_label, words_in
from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.view.overview import Aggregate, Overview

_IDEAL_GROUPS = 10
_ROWS_OF_A_REPORT = 5000
_SCORES = {"rating", "ratings", "score", "stars", "grade", "delay", "age", "price", "duration"}
_PLACES_AND_TIMES = {"time", "date", "month", "day", "hour", "minute", "week", "quarter"} | {
    "lat",
    "latitude",
    "lon",
    "lng",
    "longitude",
}


def default_overview(source: Source) -> Overview:
    by = max(source.table.columns, key=lambda column: fit_as_groups(source, column))
    measure = default_measure(source, apart_from=by.name)
    return Overview(
        by=(by.name,),
        flat="auto",
        aggregates=(Aggregate(function="AVERAGE", column=measure),) if measure else (),
    )


def default_measure(source: Source, apart_from: str | None = None) -> str | None:
    return next((name for name in amounts_of(source) if name != apart_from), None)


def amounts_of(source: Source) -> list[str]:
    """The columns of numbers that read as amounts, the likeliest first."""
    return source.once("amounts", lambda: _amounts_of(source))


def _amounts_of(source: Source) -> list[str]:
    def doubt(name: str) -> int:
        if len(set(source.sample[name])) <= _IDEAL_GROUPS:
            return 1 if is_score(name) else 3
        return 2 if is_serial(source, name) else 0

    amounts = [
        column.name
        for column in source.table.columns
        if column.is_numeric
        and not is_label(column)
        and _PLACES_AND_TIMES.isdisjoint(words_in(column.name))
    ]
    return sorted(amounts, key=doubt)


def is_score(name: str) -> bool:
    return not _SCORES.isdisjoint(words_in(name))


def is_serial(source: Source, name: str) -> bool:
    """Whole numbers that fill their range about evenly number things, such as students."""
    cells = sorted(cell for cell in source.sample[name] if isinstance(cell, int))
    if len(set(cells)) < 20 or is_score(name):
        return False
    even = np.linspace(cells[0], cells[-1], len(cells))
    return bool(cells[0] >= 0 and np.abs(np.array(cells, float) - even).max() < 0.15 * np.ptp(even))


def fit_as_groups(source: Source, column: Column) -> float:
    """Best are words that repeat, about ten of them, with few blanks. Then dates."""
    cells = source.sample[column.name]
    filled = [cell for cell in cells if cell is not None]
    kinds = len(set(filled))
    if kinds < 2:
        return -math.inf
    repeats = kinds <= len(filled) / 2
    fit = -abs(math.log10(kinds / _IDEAL_GROUPS))
    if column.is_dated:
        score = 1.5
    elif column.is_scaled:
        score = fit + repeats
    else:
        score = fit + (3 if repeats else 1.5)
        if column == source.table.columns[0] and source.table.count(()) <= _ROWS_OF_A_REPORT:
            score = max(score, 1.1)  # A report's own labels beat any column of its numbers.
    return score - 4 * (1 - len(filled) / len(cells))
