"""The groups of a node with their summaries, searched and sorted as the view says."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.analysis.formatting import BLANK
from dashboard.analysis.overview.nodes import Node, open_node
from dashboard.analysis.selection import sheet_order
from dashboard.analysis.source import Source
from dashboard.analysis.summaries import Summary, summary_of
from dashboard.columns import order_key
from dashboard.tables.arrow_values import matches_like, value_at
from dashboard.tables.questions import Condition, Measure, Order, containing
from dashboard.view import View
from dashboard.view.overview import GroupOrder


@dataclass(frozen=True)
class Listing:
    node: Node
    summaries: list[Summary]
    sheet_order: Order

    def results(self, summary: Summary, *, total: bool = False) -> pa.Array:
        """A summary's result for each group in value order, or one `total` for the node."""
        node = self.node
        groups = None if total else node.division.groups

        def compute() -> pa.Table:
            return pa.table({"result": summary.compute(node.rows_where, groups, self.sheet_order)})

        order = self.sheet_order if summary.function.statistic == "mode" else ()
        question = ("summary", node.rows_where if total else node.key, summary.given, order)
        return node.source.remember(question, compute)["result"].combine_chunks()

    @cached_property
    def columns(self) -> list[pa.Array]:
        return [self.results(summary) for summary in self.summaries]

    def total(self, summary: Summary) -> Any:
        return value_at(self.results(summary, total=True), 0)

    @property
    def in_sheet_order(self) -> bool:
        """Whether neighbours in the list are neighbours in the sheet."""
        return self.node.overview.order == GroupOrder() and not self.node.overview.search.strip()

    @cached_property
    def listed(self) -> NDArray[np.int64]:
        """The indexes of the groups to show, in order."""
        ordered = self._ordered()
        text = self.node.overview.search.strip()
        return ordered[self._holding(text)[ordered]] if text else ordered

    def _ordered(self) -> NDArray[np.int64]:
        division, order = self.node.division, self.node.overview.order
        if order.by == "value":
            keys = pa.array(
                np.arange(len(division)), mask=np.asarray(division.groups.firsts.is_null())
            )
        else:
            keys = pa.array(division.sizes) if order.by == "rows" else self.columns[order.by]
        if pa.types.is_large_string(keys.type):
            words = pa.array(
                sorted(pc.unique(keys).drop_null().to_pylist(), key=order_key), keys.type
            )
            keys = pc.index_in(keys, words)
        direction = "descending" if order.descending else "ascending"
        return np.asarray(pc.array_sort_indices(keys, order=direction), dtype=np.int64)

    def _holding(self, text: str) -> NDArray[np.bool_]:
        """For each group, whether any of its values has the text."""
        node, division, pattern = self.node, self.node.division, containing(text)
        if division.counts.is_coarse:
            where = (*node.rows_where, Condition(node.column.name, like=pattern))
            rows = node.source.table.aggregate(
                where, division.groups, Measure("rows", node.column.name)
            )
            holding = np.asarray(rows)[: len(division.edges) - 1] > 0
        else:
            found = np.concatenate([[0], np.cumsum(matches_like(division.counts.values, pattern))])
            holding = np.diff(found[division.edges]) > 0
        if division.counts.blanks:
            return np.append(holding, text.lower() in (BLANK, BLANK.strip("()")))
        return holding


def listing_of(source: Source, view: View) -> Listing:
    summaries = [summary_of(source, given) for given in view.overview.aggregates]
    return Listing(open_node(source, view), summaries, sheet_order(view))
