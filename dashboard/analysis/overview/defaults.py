"""A first view that is worth looking at, for any table."""

import math

from dashboard.analysis.roles import is_measure, measures_of, usual_function
from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.view.overview import Aggregate, Overview

_IDEAL_GROUPS = 10
_ROWS_OF_A_REPORT = 5000


def default_overview(source: Source) -> Overview:
    by = max(source.table.columns, key=lambda column: fit_as_groups(source, column)).name
    measure = next((name for name in measures_of(source) if name != by), None)
    return Overview(
        by=(by,), flat="auto", aggregates=(usual_summary(source, measure),) if measure else ()
    )


def usual_summary(source: Source, name: str) -> Aggregate:
    return Aggregate(function=usual_function(source, name) or "COUNTDISTINCT", column=name)


def fit_as_groups(source: Source, column: Column) -> float:
    """A score for grouping by a column. Best are about ten repeated words with few blanks.

    Dates come next.
    """
    cells = source.sample[column.name]
    filled = [cell for cell in cells if cell is not None]
    kinds = len(set(filled))
    if kinds < 2:
        return -math.inf
    repeats = kinds <= len(filled) / 2
    fit = -abs(math.log10(kinds / _IDEAL_GROUPS))
    if column.is_dated:
        score = 1.5
    elif is_measure(source, column.name):
        score = min(0, fit + repeats)
    elif column.is_scaled and column.name not in source.origin.roles:
        score = fit + repeats
    else:
        score = fit + (3 if repeats else 1.5)
        if column == source.table.columns[0] and source.table.count(()) <= _ROWS_OF_A_REPORT:
            score = max(score, 1.1)  # A report's own labels beat any column of its numbers.
    score -= 2 * (source.origin.roles.get(column.name) == "id")
    return score - 4 * (1 - len(filled) / len(cells))
