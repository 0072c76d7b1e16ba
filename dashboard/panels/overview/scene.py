"""What the figure and the markup both need about the groups that are drawn."""

from dataclasses import dataclass
from functools import cached_property

import pyarrow as pa

from dashboard.analysis.formatting import writer
from dashboard.analysis.overview.charts import Charts, charts_of
from dashboard.analysis.overview.listing import Listing
from dashboard.columns import Value
from dashboard.panels.overview.geometry import Geometry
from dashboard.tables.arrow_values import to_values

NO_RESULT = "–"
PADDING = 8
STRIP_WIDTH = 7


@dataclass(frozen=True)
class Group:
    """One drawn group: its index in the division, label, first row in the sheet and size."""

    index: int
    label: str
    start: int
    rows: int


@dataclass(frozen=True)
class Scene:
    """The groups that are drawn, with their results and charts."""

    listing: Listing
    geometry: Geometry

    @cached_property
    def indexes(self) -> list[int]:
        drawn = self.geometry.drawn
        return [int(index) for index in self.listing.listed[drawn.start : drawn.stop]]

    @cached_property
    def groups(self) -> list[Group]:
        node, division = self.listing.node, self.listing.node.division
        write = writer(node.source, node.column.name)
        return [
            Group(
                i,
                division.label(i, write),
                node.start + int(division.offsets[i]),
                int(division.sizes[i]),
            )
            for i in self.indexes
        ]

    @property
    def has_children(self) -> bool:
        node = self.listing.node
        return node.next_column is not None or len(node.division) < node.counts.kinds

    @cached_property
    def results(self) -> list[list[Value | None]]:
        """For each summary, the result of each drawn group."""
        drawn = pa.array(self.indexes, pa.int64())
        return [to_values(column.take(drawn)) for column in self.listing.columns]

    @cached_property
    def texts(self) -> list[list[str]]:
        writers = [summary.writer for summary in self.listing.summaries]
        return [
            [NO_RESULT if result is None else write(result) for result in results]
            for write, results in zip(writers, self.results, strict=True)
        ]

    @cached_property
    def charts(self) -> list[Charts | None]:
        """For each summary its charts, or None if it is drawn as bars."""
        wanted = self.listing.node.overview.charts and self.indexes
        return [
            charts_of(self.listing, summary, self.indexes)
            if wanted and summary.function.chart
            else None
            for summary in self.listing.summaries
        ]

    def plot_area(self, column: int) -> tuple[int, int]:
        """The left and width of the marks in a column of the figure. 0 is the children's."""
        left, right = self.geometry.lefts[column : column + 2]
        strip = STRIP_WIDTH + 4 if column and self.listing.node.overview.charts else 0
        return left + PADDING, right - left - 2 * PADDING - strip
