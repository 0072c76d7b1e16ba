"""What a column becomes when it is dropped: a measure or a dimension, with good defaults."""

from dashboard.analysis.buckets import DAY, finite_part
from dashboard.analysis.functions import function_named
from dashboard.analysis.roles import is_measure, role_of, usual_function
from dashboard.analysis.source import Source
from dashboard.view.blocks import ROWS, Encoding, Period
from dashboard.view.marks import Channel

COUNT = Encoding(channel="text", function=ROWS)
PERIOD_DAYS: dict[Period, int] = {"day": 1, "month": 30, "quarter": 91, "year": 365}


def is_additive(measure: Encoding) -> bool:
    """Whether its values for some groups add up to its value for them all."""
    if measure.function == ROWS:
        return True
    function = function_named(str(measure.function))
    return function.statistic in ("rows", "sum") and function.finish is None


def field_for(source: Source, name: str | None) -> Encoding:
    """With no name, the number of rows."""
    if name is None:
        return COUNT
    plain = Encoding(channel="text", column=name)
    return as_measure(source, plain, "text") if is_measure(source, name) else plain


def as_measure(source: Source, field: Encoding, channel: Channel) -> Encoding:
    if field.function:
        return field.but(channel=channel)
    column = source.column(str(field.column))
    is_tally = column.is_numeric and role_of(source, column.name) == "category"  # Such as 0 or 1.
    function = usual_function(source, column.name) or ("SUM" if is_tally else "COUNTDISTINCT")
    return Encoding(channel=channel, column=column.name, function=function)


def as_dimension(source: Source, field: Encoding, channel: Channel, most: int = 24) -> Encoding:
    """Dates go by the finest period that gives at most so many."""
    column, period = source.column(str(field.column)), field.period
    if column.is_dated and period is None:
        places, _ = finite_part(source.counts(column.name))
        days = (places[-1] - places[0]) / DAY if len(places) else 0
        period = next(
            (name for name, length in PERIOD_DAYS.items() if days <= most * length), "year"
        )
    return Encoding(channel=channel, column=column.name, period=period, top=field.top)
