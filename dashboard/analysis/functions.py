"""The one table of aggregate functions. A new one needs only an entry here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import pyarrow as pa
import pyarrow.compute as pc

from dashboard.columns import Column
from dashboard.errors import InputError
from dashboard.tables.questions import Condition, Interval, Statistic

Chart = Literal["summary", "frequency", "conditional", "spread"]


@dataclass(frozen=True)
class Requirement:
    """The kind of column that a function accepts, as a test and in words."""

    wording: str
    accepts: Callable[[Column], bool]


ANYTHING = Requirement("any values", lambda _: True)
NUMBERS = Requirement("numbers", lambda column: column.is_numeric)
NUMBERS_OR_DATES = Requirement("numbers or dates", lambda column: column.is_scaled)


@dataclass(frozen=True)
class Function:
    """An aggregate function: its names, its statistic, its chart and its Excel formula."""

    name: str
    title: str
    phrase: str
    """Heads a summary column. May use {column}, {of}, {kth} and {criteria}."""
    statistic: Statistic
    needs: Requirement = ANYTHING
    chart: Chart | None = None
    formula: str = "{name}({cells})"
    """Its formula in Excel. May use {name}, {cells}, {of}, {k} and {criteria}."""
    text_formula: str | None = None
    arguments: tuple[Literal["criteria", "of", "k"], ...] = ()
    only: Callable[[Column], Condition] | None = None
    """The cells that count, if not all."""
    finish: Callable[[pa.Array], pa.Array] | None = None


def _numbers(column: Column) -> Condition:
    return Condition(column.name, intervals=(Interval(),) if column.is_scaled else ())


_ALL = [
    Function("AVERAGE", "Average", "Average {column}", "mean", NUMBERS_OR_DATES, "summary"),
    Function("SUM", "Sum", "Sum of {column}", "sum", NUMBERS),
    Function("MIN", "Minimum", "Min {column}", "least", NUMBERS_OR_DATES, "summary"),
    Function("MAX", "Maximum", "Max {column}", "greatest", NUMBERS_OR_DATES, "summary"),
    Function("MEDIAN", "Median", "Median {column}", "median", NUMBERS_OR_DATES, "summary"),
    Function(
        "COUNTIF",
        "Count rows that meet a condition",
        "Rows with {column} {criteria}",
        "rows",
        chart="conditional",
        formula="{name}({cells},{criteria})",
        arguments=("criteria",),
    ),
    Function(
        "SUMIF",
        "Sum where a condition is met",
        "Sum of {of} where {column} {criteria}",
        "sum",
        NUMBERS,
        "conditional",
        "{name}({cells},{criteria},{of})",
        arguments=("criteria", "of"),
    ),
    Function(
        "AVERAGEIF",
        "Average where a condition is met",
        "Average {of} where {column} {criteria}",
        "mean",
        NUMBERS_OR_DATES,
        "conditional",
        "{name}({cells},{criteria},{of})",
        arguments=("criteria", "of"),
    ),
    Function("COUNT", "Count numbers", "Numbers in {column}", "rows", only=_numbers),
    Function(
        "COUNTA",
        "Count filled cells",
        "Filled in {column}",
        "rows",
        only=lambda column: Condition(column.name, blank=True, negated=True),
    ),
    Function(
        "COUNTBLANK",
        "Count blank cells",
        "Blanks in {column}",
        "rows",
        only=lambda column: Condition(column.name, blank=True),
    ),
    Function(
        "COUNTDISTINCT",
        "Count different values",
        "Different {column}",
        "distinct",
        formula='IFERROR(ROWS(UNIQUE(FILTER({cells},{cells}<>""))),0)',
    ),
    Function(
        "MODE",
        "Most common value",
        "Most common {column}",
        "mode",
        chart="frequency",
        text_formula='INDEX({cells},MODE(IF({cells}<>"",MATCH({cells},{cells},0))))',
    ),
    Function(
        "LARGE",
        "Nth largest",
        "{kth} largest {column}",
        "greatest",
        NUMBERS_OR_DATES,
        "frequency",
        "{name}({cells},{k})",
        arguments=("k",),
    ),
    Function(
        "SMALL",
        "Nth smallest",
        "{kth} smallest {column}",
        "least",
        NUMBERS_OR_DATES,
        "frequency",
        "{name}({cells},{k})",
        arguments=("k",),
    ),
    Function(
        "STDEV",
        "Standard deviation",
        "Std dev of {column}",
        "variance",
        NUMBERS,
        "spread",
        finish=pc.sqrt,
    ),
    Function("VAR", "Variance", "Variance of {column}", "variance", NUMBERS, "spread"),
]
FUNCTIONS = {function.name: function for function in _ALL}


def function_named(name: str) -> Function:
    if name.upper() not in FUNCTIONS:
        raise InputError(f"There is no function “{name}”. There are: {', '.join(FUNCTIONS)}.")
    return FUNCTIONS[name.upper()]
