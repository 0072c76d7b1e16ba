"""What a person can set to select rows."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from dashboard.view.base import Frozen, Given, Range
from dashboard.view.column_names import ColumnName

MOST_FILTERS = 60
MOST_INTERVALS = 200
MOST_LISTED = 150


class Filter(Frozen):
    """Keeps the rows that any of its parts accepts, apart from `without`. None is a blank."""

    column: ColumnName
    ranges: tuple[Range, ...] = ()
    values: tuple[Given | None, ...] = ()
    contains: Annotated[str, Field(min_length=1)] | None = None
    every: bool = False
    without: tuple[Given | None, ...] = ()
    criteria: Given | None = None
    """A condition as COUNTIF takes it, in place of all the above."""
    paused: bool = False

    @property
    def has_parts(self) -> bool:
        return bool(self.ranges or self.values or self.contains or self.every)

    @property
    def is_empty(self) -> bool:
        return not self.has_parts and self.criteria is None

    @property
    def applies(self) -> bool:
        return not self.is_empty and not self.paused

    @model_validator(mode="after")
    def _criteria_stand_alone(self) -> Self:
        if self.criteria is not None and (self.has_parts or self.without):
            raise ValueError("a filter with “criteria” has nothing else")
        return self


class Widget(Frozen):
    """The settings of one column's widget in the filter panel."""

    column: ColumnName
    intervals: Annotated[int, Field(ge=2, le=MOST_INTERVALS)] = 6
    round: bool = False
    log: bool = False
    each: bool = False
    """An interval for each value, while the column has only a few whole ones."""
    search: str = ""
    listed: Annotated[int, Field(ge=1, le=MOST_LISTED)] = 6
    """How many of a text column's values the page shows."""


class Scatter(Frozen):
    x: ColumnName
    y: ColumnName


class FilterPanel(Frozen):
    open: bool = False
    target: Annotated[int, Field(ge=1, le=2**53)] | None = None
    """A number of rows to propose clicks toward."""
    scatter: Scatter | None = None
