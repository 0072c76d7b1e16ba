"""What a person can set in the Rich table tab: the blocks of its canvas."""

from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import Field, FiniteFloat, model_validator

from dashboard.view.base import Frozen, Given
from dashboard.view.column_names import ColumnName
from dashboard.view.marks import MARKS, Channel, Mark, MarkType

MOST_BLOCKS = 40

Layout = Literal["rows", "columns", "inline", "link"]
Period = Literal["year", "quarter", "month", "day"]
Format = Literal["0", "0.0", "0.00", "%", "K", "$", "€", "£"]
Calculation = Literal["running", "share", "share_across"]
REPEATABLE = ("detail", "sort_ascending", "sort_descending")
ROWS = "ROWS"
"""The one function that takes no column."""


class Encoding(Frozen):
    """A field on one channel of a block: a measure if it has a function, else a dimension."""

    channel: Channel
    column: ColumnName | None = None
    function: str | None = None
    criteria: Given | None = None
    of: ColumnName | None = None
    k: Annotated[int, Field(ge=1, le=2**31)] | None = None
    show: Calculation | None = None
    format: Format | None = None
    period: Period | None = None
    top: Annotated[int, Field(ge=1, le=100_000)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.column is None) != (self.function == ROWS):
            raise ValueError(f"an encoding needs a “column”, unless its function is {ROWS}")
        if self.function and (self.period or self.top):
            raise ValueError("“period” and “top” are for a dimension")
        if not self.function and (self.show or self.criteria is not None or self.of or self.k):
            raise ValueError("“show”, “criteria”, “of” and “k” need a “function”")
        return self

    @property
    def is_sort(self) -> bool:
        return self.channel.startswith("sort")


class Block(Frozen):
    """One table or chart of the canvas: a mark, its encodings and its place under its parents."""

    id: Annotated[str, Field(min_length=1, max_length=100)]
    parents: Annotated[tuple[str, ...], Field(max_length=2)] = ()
    layout: Layout = "inline"
    mark: Mark = "text"
    encodings: Annotated[tuple[Encoding, ...], Field(max_length=16)] = ()
    below: bool = False
    """It starts a new child group, under its earlier siblings and not beside them."""
    total: bool = False
    collapsed: bool = False
    reference: Literal["mean", "median"] | FiniteFloat | None = None
    peak: bool = True
    own_scale: bool = False

    @model_validator(mode="after")
    def _channels_once(self) -> Self:
        for channel, count in Counter(one.channel for one in self.encodings).items():
            if count > 1 and channel not in REPEATABLE:
                raise ValueError(f"block “{self.id}” has two fields on “{channel}”")
        return self

    @property
    def mark_type(self) -> MarkType:
        return MARKS[self.mark]

    def on(self, channel: Channel) -> Encoding | None:
        return next((one for one in self.encodings if one.channel == channel), None)

    @property
    def dimensions(self) -> list[Encoding]:
        return [one for one in self.encodings if not one.function]

    @property
    def measures(self) -> list[Encoding]:
        return [one for one in self.encodings if one.function]
