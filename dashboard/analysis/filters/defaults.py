"""Widgets that are worth opening, set up to suit their columns."""

from dashboard.analysis.buckets import finite_part
from dashboard.analysis.filters.axis import percentiles
from dashboard.analysis.filters.layout import has_few_whole_values
from dashboard.analysis.overview.defaults import fit_as_groups
from dashboard.analysis.roles import measures_of, role_of
from dashboard.analysis.source import Source
from dashboard.view.filters import Scatter, Widget

_OPEN_AT_FIRST = 4
_SKEWED = 0.25


def widget_for(source: Source, name: str) -> Widget:
    """A column's default widget, on a log scale if a long tail would squeeze most rows."""
    column = source.column(name)
    if column.is_numeric and has_few_whole_values(column, source.counts(name)):
        return Widget(column=name, each=True)
    if column.is_numeric and len((finite := finite_part(source.counts(name)))[0]):
        least, low, high, greatest = percentiles(*finite, (0, 2, 98, 100))
        if 0 < high - low < _SKEWED * (greatest - least):
            return Widget(column=name, log=True, round=True)
    return Widget(column=name, round=column.is_dated)


def default_widgets(source: Source, grouped: tuple[str, ...]) -> tuple[Widget, ...]:
    """The widgets to open first: an amount, words that repeat, a date, then more amounts."""
    columns = [column for column in source.table.columns if column.name not in grouped]
    fits = {c.name: fit_as_groups(source, c) for c in columns if not c.is_scaled}
    words = sorted((name for name, fit in fits.items() if fit > 1), key=lambda name: -fits[name])
    dates = [column.name for column in columns if column.is_dated]
    amounts = [name for name in measures_of(source) if name not in grouped]
    classes = [
        c.name for c in columns[:200] if c.is_numeric and role_of(source, c.name) == "category"
    ]
    names = [*amounts[:1], *words[:1], *dates[:1], *amounts[1:], *words[1:], *grouped, *classes]
    return tuple(widget_for(source, name) for name in names[:_OPEN_AT_FIRST])


def default_scatter(source: Source) -> Scatter:
    names = list(dict.fromkeys([*measures_of(source), *(c.name for c in source.table.columns)]))
    return Scatter(x=names[0], y=names[:2][-1])
