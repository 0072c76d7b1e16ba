"""What a column becomes when it is dropped: a measure or a dimension, with good defaults."""

from dashboard.analysis.buckets import DAY, finite_part
from dashboard.analysis.formatting import words_in
from dashboard.analysis.functions import function_named
from dashboard.analysis.overview.defaults import amounts_of
from dashboard.analysis.source import Source
from dashboard.view.blocks import ROWS, Channel, Encoding, Period

COUNT = Encoding(channel="text", function=ROWS)
_FEW, _MANY = 12, 60
_AVERAGED = {
    "age", "price", "rate", "rating", "score", "delay", "ratio", "percent", "pct", "share", "mean",
    "average", "avg", "temperature", "temp", "exp", "percap", "discount", "fare", "duration",
    "time", "availability", "per", "index", "distance", "speed", "height", "pressure", "humidity",
}  # fmt: skip
_DAYS: dict[Period, int] = {"day": 1, "month": 30, "quarter": 91, "year": 365}


def is_amount(source: Source, name: str) -> bool:
    """A few whole numbers are more often classes than amounts, unless they are rare and large."""
    column, cells = source.column(name), source.sample[name]
    kinds = len(set(cells))
    if column.type == "integer" and kinds <= _FEW:
        is_rare = cells.count(0) + cells.count(None) > len(cells) / 2
        if not (is_rare and any(isinstance(cell, int) and cell > _MANY for cell in cells)):
            return False
    is_duration = column.is_numeric and "time" in words_in(name) and kinds > _MANY
    return is_duration or name in source.once("set of amounts", lambda: set(amounts_of(source)))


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
    return as_measure(source, plain, "text") if is_amount(source, name) else plain


def as_measure(source: Source, field: Encoding, channel: Channel) -> Encoding:
    if field.function:
        return field.but(channel=channel)
    column = source.column(str(field.column))
    function = "SUM" if _AVERAGED.isdisjoint(words_in(column.name)) else "AVERAGE"
    function = function if column.is_numeric else "COUNTDISTINCT"
    return Encoding(channel=channel, column=column.name, function=function)


def as_dimension(source: Source, field: Encoding, channel: Channel, most: int = 24) -> Encoding:
    """Dates go by the finest period that gives at most so many."""
    column, period = source.column(str(field.column)), field.period
    if column.is_dated and period is None:
        places, _ = finite_part(source.counts(column.name))
        days = (places[-1] - places[0]) / DAY if len(places) else 0
        period = next((name for name, length in _DAYS.items() if days <= most * length), "year")
    return Encoding(channel=channel, column=column.name, period=period, top=field.top)
