"""What a person can set in the Distributions tab."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, FiniteFloat, model_validator

from dashboard.view.base import Frozen, Given
from dashboard.view.column_names import ALL_OR_NOTHING, MAY_BE_STALE, ColumnName, NamesColumn
from dashboard.view.filters import Filter
from dashboard.view.sheet import Sort

MOST_BINS = 400
MOST_COLUMNS = 6
MOST_PINS = 4
MOST_CLUSTERS = 30

Name = Annotated[str, Field(min_length=1, max_length=200)]
Period = Literal["minute", "hour", "day", "week", "month", "year"]
Statistic = Literal["sum", "mean", "greatest", "mode"]
Sorted = Literal["auto", "column", "total", "score", "row"]


class Slices(Frozen):
    """Time slices as rows: one starts `every` period, and each `covers` that many periods."""

    column: ColumnName
    every: Period = "day"
    covers: Annotated[int, Field(ge=1, le=1000)] = 1


class Spread(Frozen):
    """A column whose cells are distributions."""

    name: Name
    from_columns: Annotated[tuple[ColumnName, ...], ALL_OR_NOTHING, Field(max_length=5000)] = ()
    positions: tuple[FiniteFloat, ...] | None = None
    from_values: ColumnName | None = None
    from_list: ColumnName | None = None
    weight: ColumnName | None = None
    bins: Annotated[int, Field(ge=2, le=MOST_BINS)] | None = None
    edges: Annotated[tuple[Given, ...], Field(max_length=MOST_BINS)] = ()
    """The values at which a bin starts. For text, the values in their order."""
    every: Period | None = None
    """A bin for each such period of dates, unless `edges` are given."""
    nominal: bool | None = None
    """Its bins have no order. Left out, that holds for text without `edges`."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        sources = bool(self.from_columns), self.from_values is not None, self.from_list is not None
        if sum(sources) != 1:
            raise ValueError("a column needs one of “from_columns”, “from_values” and “from_list”")
        if self.positions is not None:
            if len(self.positions) != len(self.from_columns):
                raise ValueError("“positions” needs a number for each of “from_columns”")
            if any(left >= right for left, right in pairwise(self.positions)):
                raise ValueError("“positions” must rise")
        if self.weight is not None and self.from_values is None:
            raise ValueError("“weight” goes with “from_values”")
        return self

    @property
    def sources(self) -> tuple[str, ...]:
        others = self.from_values, self.from_list, self.weight
        return (*self.from_columns, *(name for name in others if name is not None))

    @property
    def title(self) -> str:
        """Its name, with the weight if the name is only the column's."""
        is_bare = self.weight is not None and self.name == self.from_values
        return f"{self.weight} by {self.name}" if is_bare else self.name


class Order(Frozen):
    """The order of the rows: the table's own, or by a column, similarity, cluster or descriptor."""

    by: str = "table"
    """One of `table`, `column`, `similarity` and `cluster`, or a descriptor's name."""
    column: Annotated[str | None, NamesColumn(lambda order, _: order.by == "column")] = None
    """A distribution, by default the first. With `column`, an ordinary column."""
    columns: tuple[str, ...] = ()
    """Several distributions to compare rows on, in place of one."""
    descending: bool = False
    to: Given | None = None
    occurrence: Annotated[int, Field(ge=0)] | None = None
    """Which of the table's rows with that label, from 0."""
    metric: str | None = None
    method: str = "path"
    clusters: Annotated[int, Field(ge=1, le=MOST_CLUSTERS)] | None = None


class ClusterName(Frozen):
    """A name that a person gave to a cluster. It goes to whichever cluster holds this row."""

    name: Name
    label: Given | None = None
    occurrence: Annotated[int, Field(ge=0)] = 0


class Look(Frozen):
    """How a distribution is drawn: the kind of picture, its colours and its scales."""

    kind: Literal["heatmap", "boxes"] = "heatmap"
    scaling: Literal["row", "global"] | None = None
    """Left out, it follows the metric."""
    curve: Literal["power", "sigmoid", "log"] | None = None
    """Left out, it is `log` for one scale without a `strength`, and else `power`."""
    strength: Annotated[float, Field(gt=0, le=10_000)] | None = None
    scheme: Literal[
        "Blues", "Greens", "Oranges", "Purples", "Reds", "YlGn", "YlGnBu", "YlOrRd", "RdYlBu"
    ] = "Blues"
    reduce: Literal["min", "mean", "max"] = "mean"
    cells: Literal["histogram", "strip", "box"] = "histogram"
    header: Literal["linear", "log", "sqrt"] = "linear"
    wide_bins: Literal["evened", "counted"] = "evened"
    """Whether a bin that is twice as wide is drawn half as strong."""


class OwnLook(Frozen):
    """The look of one distribution, in place of the shared one."""

    name: Name
    """The distribution's name."""
    look: Look = Look()


class Summary(Frozen):
    """What a group shows of an ordinary column, in place of its average or commonest text."""

    column: ColumnName
    statistic: Statistic


def _sorts_by_column(sort: "TableSort", spec: "Distributions") -> bool:
    is_own = sort.column in {spread.name for spread in spec.columns}
    return sort.what == "column" or (sort.what == "auto" and not is_own)


class TableSort(Sort):
    column: Annotated[str, NamesColumn(_sorts_by_column)]
    what: Sorted = "auto"
    """With `auto`, the mean of the distribution of that name if there is one, else the column.

    A total, the score and the row's number go under the name of a distribution.
    """


class Pin(Frozen):
    """An overview that keeps its own filters and order."""

    filters: Annotated[tuple[Filter, ...], ALL_OR_NOTHING] = ()
    order: Annotated[Order, ALL_OR_NOTHING] = Order()


class Distributions(Frozen):
    """The tab's settings: what makes a row, which distributions it has, their order and look."""

    label: ColumnName | None = None
    group_by: ColumnName | None = None
    slices: Slices | None = None
    columns: Annotated[tuple[Spread, ...], Field(min_length=1, max_length=MOST_COLUMNS)]
    order: Order = Order()
    names: Annotated[tuple[ClusterName, ...], Field(max_length=100)] = ()
    beside: Annotated[tuple[ColumnName, ...], Field(max_length=30)] = ()
    """Ordinary columns in the table."""
    strips: Annotated[tuple[ColumnName, ...], Field(max_length=MOST_COLUMNS)] = ()
    """Ordinary columns in the overview."""
    summaries: Annotated[tuple[Summary, ...], MAY_BE_STALE, Field(max_length=100)] = ()
    sort: TableSort | None = None
    """The table's sort, by a distribution's mean or an ordinary column. None follows `order`."""
    search: str = ""
    look: Look = Look()
    """The look of every distribution that has none of its own."""
    looks: Annotated[tuple[OwnLook, ...], Field(max_length=MOST_COLUMNS)] = ()
    styling: str | None = None
    """The distribution whose look the side pane sets. By default the first."""
    zoom: tuple[Annotated[float, Field(ge=0, le=1)], Annotated[float, Field(ge=0, le=1)]] = (0, 1)
    picked: Annotated[str, Field(max_length=2_000_000)] = ""
    """The selected rows, packed by `analysis/distributions/picks.py`."""
    pins: Annotated[tuple[Pin, ...], Field(max_length=MOST_PINS)] = ()
    table: bool = True
    show_me: bool = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if sum(way is not None for way in (self.label, self.group_by, self.slices)) > 1:
            raise ValueError("rows come from one of “label”, “group_by” and “slices”")
        if len({spread.name for spread in self.columns}) < len(self.columns):
            raise ValueError("two distributions have one name")
        if not self.is_grouped and any(spread.from_values for spread in self.columns):
            raise ValueError("“from_values” needs “group_by” or “slices”")
        if self.zoom[0] >= self.zoom[1]:
            raise ValueError("“zoom” must end after it starts")
        return self

    @property
    def is_grouped(self) -> bool:
        return self.group_by is not None or self.slices is not None

    @property
    def key_column(self) -> str | None:
        """The column that names the rows."""
        return self.slices.column if self.slices else self.group_by or self.label

    @property
    def rows_key(self) -> object:
        return self.label, self.group_by, self.slices

    @property
    def ordinary(self) -> tuple[str, ...]:
        """The ordinary columns that it shows, or orders by."""
        orders = [self.order, *(pin.order for pin in self.pins)]
        ordering = (order.column or "" for order in orders if order.by == "column")
        is_own = self.sort and self.sort.column in {spread.name for spread in self.columns}
        sorting = (self.sort.column,) if self.sort and not is_own else ()
        return (*self.beside, *self.strips, *ordering, *sorting)

    def look_of(self, name: str) -> Look:
        """A distribution's look. By default neighbours alternate in colour, to show borders."""
        for own in self.looks:
            if own.name == name:
                return own.look
        if name not in [spread.name for spread in self.columns[1::2]]:
            return self.look
        is_warm = self.look.scheme in ("Oranges", "Reds", "YlOrRd")
        return self.look.but(scheme="Blues" if is_warm else "Oranges")

    def essentials(self) -> "Distributions":
        """A copy without the settings that only change how the tab looks."""
        kept = ("label", "group_by", "slices", "columns", "order", "names", "summaries")
        return Distributions(**{name: getattr(self, name) for name in kept})


class Added(Frozen):
    """A column that holds a result of the tab, as it was under these filters, for every panel."""

    name: Name
    value: Literal["score", "place", "cluster", "picked"]
    filters: Annotated[tuple[Filter, ...], ALL_OR_NOTHING] = ()
    distributions: Distributions
