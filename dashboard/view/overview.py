"""What a person can set in the overview."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from dashboard.view.base import Frozen, Given, Range
from dashboard.view.column_names import ALL_OR_NOTHING, MAY_BE_STALE, ColumnName

MOST_BINS = 200


class Step(Range):
    """One zoom: into a range of a column, or into its blanks."""

    column: ColumnName
    blank: bool = False


Path = tuple[Step, ...]


class Cuts(Frozen):
    """A person's own split into groups, for the node at one zoom path."""

    zoom: Annotated[Path, ALL_OR_NOTHING] = ()
    column: ColumnName | None = None
    at: tuple[Given, ...] | None = None
    """The values at which a group starts. Left out, every value starts one, except in `joined`."""
    joined: tuple[Range, ...] = ()


class Aggregate(Frozen):
    """A function of a column, such as SUM, that the overview shows for each group."""

    function: str
    column: ColumnName
    criteria: Given | None = None
    of: ColumnName | None = None
    k: Annotated[int, Field(ge=1, le=2**31)] | None = None


class GroupOrder(Frozen):
    by: Literal["value", "rows"] | Annotated[int, Field(ge=0)] = "value"
    """A number is the index of an aggregate."""
    descending: bool = False


class Overview(Frozen):
    """The overview's settings: the columns to group by, the zoom, and what each group shows."""

    by: Annotated[tuple[ColumnName, ...], Field(max_length=100)] = ()
    bins: Annotated[int, Field(ge=1, le=MOST_BINS)] = 8
    flat: bool | Literal["auto"] = False
    calendar: tuple[ColumnName, ...] = ()
    """The columns of `by` that go by year, month and day."""
    zoom: Path = ()
    cuts: Annotated[tuple[Cuts, ...], MAY_BE_STALE] = ()
    aggregates: Annotated[tuple[Aggregate, ...], Field(max_length=200)] = ()
    charts: bool = False
    search: str = ""
    order: GroupOrder = GroupOrder()
    width: Annotated[int, Field(ge=200, le=4000)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(set(self.by)) < len(self.by):
            raise ValueError("“by” names a column twice")
        for step in self.zoom:
            if step.column not in self.by:
                raise ValueError(f"“zoom” names “{step.column}”, which is not in “by”")
        levels = [self.by.index(step.column) for step in self.zoom]
        if levels != sorted(levels):
            raise ValueError("“zoom” must follow the order of “by”")
        if isinstance(self.order.by, int) and self.order.by >= len(self.aggregates):
            raise ValueError("“order” names an aggregate that is not there")
        return self
