"""Gestures that merge and split the groups of the open node."""

import re

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.formatting import span
from dashboard.analysis.overview.division import own_cuts
from dashboard.analysis.overview.even_split import even_split
from dashboard.analysis.overview.nodes import Node, open_node
from dashboard.analysis.selection import interval_of
from dashboard.analysis.source import Source
from dashboard.columns import Value, plain
from dashboard.errors import InputError
from dashboard.tables.arrow_values import index_of, span_of, to_values, value_at
from dashboard.view import View, ViewGesture
from dashboard.view.base import Range
from dashboard.view.overview import MOST_BINS, Cuts, Step

Edges = NDArray[np.int64]
MOST_WRITTEN = 5000
"""Cuts travel in the address of the page, which cannot be of any length."""


def merge(source: Source, view: View, group: Step, upward: bool) -> View:
    node = open_node(source, view)
    edges = node.division.edges
    start, stop = _values_in(node, group)
    # The group may have grown by a click that came just before this one.
    shared = edges[edges <= start][-1] if upward else edges[edges >= stop][0]
    if shared in (edges[0], edges[-1]):
        raise InputError("There is no group on that side to merge with.")
    return with_edges(view, node, edges[edges != shared])


def merge_all(source: Source, view: View) -> View:
    node = open_node(source, view)
    return _with_cuts(view, node, at=())


def split_all(source: Source, view: View) -> View:
    return _with_cuts(view, open_node(source, view))


def split_evenly(source: Source, view: View, group: Step | None, parts: int | None) -> View:
    """Splits a group into even parts, or with None replaces all the groups."""
    if parts is None or not 2 <= parts <= MOST_BINS:
        raise InputError(f"The number of groups must be from 2 to {MOST_BINS}.")
    node = open_node(source, view)
    start, stop = _values_in(node, group)
    edges = start + np.array(even_split(node.counts.rows[start:stop], parts))
    return with_edges(view, node, np.union1d(node.division.edges, edges) if group else edges)


def split_fully(source: Source, view: View, group: Step) -> View:
    node = open_node(source, view)
    return with_edges(view, node, np.union1d(node.division.edges, range(*_values_in(node, group))))


def split_at(source: Source, view: View, group: Step | None, typed: str) -> View:
    """Starts a new group at each typed value: within one group, or (None) in place of all."""
    node = open_node(source, view)
    cuts = [cut for text in re.split(r"[;\n]", typed) for cut in _typed_values(node, text.strip())]
    if not cuts:
        raise InputError("Type at least one value at which a new group should start.")
    edges = node.division.edges
    if node.counts.is_coarse:
        starts = to_values(node.counts.values.take(edges[:-1]))
        node = node.cut_at([*starts, *map(_as_meant, cuts), *cuts])
        edges = np.array(
            [*(index_of(node.counts.values, v) for v in starts), len(node.counts.rows)]
        )
    values, (start, stop) = node.counts.values, _values_in(node, group)
    inner = [index_of(values, _as_meant(cut)) for cut in cuts]
    for cut, edge in zip(cuts, inner, strict=True):
        if not start < edge < stop:
            ends = span(plain, value_at(values, start), value_at(node.counts.lasts, stop - 1))
            raise InputError(
                f"{plain(cut)} does not split {ends}. Put a semicolon between several values."
            )
    kept = edges if group else [start, stop]
    return with_edges(view, node, np.union1d(kept, inner), typed=cuts)


def split(source: Source, view: View, group: Step | None, form: dict[str, str]) -> View:
    if form.get("way") == "even":
        parts = form.get("parts", "")
        return split_evenly(source, view, group, int(parts) if parts.isdecimal() else None)
    return split_at(source, view, group, form.get("typed", ""))


def example_cuts(source: Source, view: View, group: Step | None) -> str:
    """What one might type to split a group in three."""
    node = open_node(source, view)
    start, stop = _values_in(node, group)
    inner = even_split(node.counts.rows[start:stop], 3)[1:-1]
    return "; ".join(plain(value_at(node.counts.values, start + edge)) for edge in inner)


def _typed_values(node: Node, text: str) -> list[Value]:
    """The values in a typed text. A comma separates them, unless it is part of one."""
    column, values = node.column, node.counts.values
    pieces = [piece.strip() for piece in text.split(",") if piece.strip()]
    whole = column.try_parse(text) if len(pieces) > 1 else None
    if isinstance(whole, str) and index_of(values, whole) < index_of(values, whole, after=True):
        return [whole]
    if isinstance(whole, int | float):
        apart = [column.try_parse(piece) for piece in pieces if not piece.startswith("0")]
        if len(apart) == len(pieces) and all(
            v is not None and index_of(values, v) > 0 for v in apart
        ):
            several, one = "; ".join(pieces), text.replace(",", "")
            raise InputError(f"“{text}” could be one value or several. Type {one} or {several}.")
        return [whole]
    pieces = re.split(r",\s+", text) if column.is_numeric and ", " in text else pieces
    return [column.parse(piece) for piece in pieces]


def _as_meant(cut: Value) -> Value:
    """A typed cut in capitals: “lax” means to start at LAX, which sorts just before it."""
    return cut.upper() if isinstance(cut, str) else cut


def _values_in(node: Node, group: Step | None) -> tuple[int, int]:
    """The start and stop, among the node's values, of one group or with None of all."""
    start = stop = 0
    if group is None:
        stop = len(node.counts.rows)
    elif group.blank:
        raise InputError("Blanks always have a group of their own.")
    elif group.column == node.column.name:
        start, stop = span_of(node.counts.values, interval_of(node.column, group))
    if start == stop:
        raise InputError("That group is no longer shown.")
    return start, stop


def with_edges(view: View, node: Node, edges: Edges, typed: list[Value] | None = None) -> View:
    """The view with these edges as the node's own groups.

    They are stored by value: where groups start or, if that is shorter, which are joined.
    """
    values, lasts, column = node.counts.values, node.counts.lasts, node.column
    joined = np.flatnonzero(np.diff(edges) > 1)
    if min(len(edges), 2 * len(joined)) > MOST_WRITTEN:
        raise InputError("That would make too many groups of your own. Zoom in first.")
    if len(edges) > max(MOST_BINS, 2 * len(joined)):
        ends = [(value_at(values, edges[i]), value_at(lasts, edges[i + 1] - 1)) for i in joined]
        ranges = [Range(from_=column.to_view(a), through=column.to_view(b)) for a, b in ends]
        return _with_cuts(view, node, joined=tuple(ranges))

    # A value that a person chose still holds when other rows are selected, so it is kept.
    earlier = own_cuts(view.overview, node.path, column.name)
    chosen = [column.parse(at) for at in (earlier and earlier.at) or ()] + (typed or [])
    by_edge = {index_of(values, value): value for value in chosen}
    starts = [by_edge.get(edge, value_at(values, edge)) for edge in edges[1:-1].tolist()]
    return _with_cuts(view, node, at=tuple(column.to_view(start) for start in starts))


def _with_cuts(view: View, node: Node, **fields: object) -> View:
    ours = Cuts(zoom=node.path, column=node.column.name).but(**fields)
    old = own_cuts(view.overview, node.path, node.column.name)
    others = tuple(cuts for cuts in view.overview.cuts if cuts is not old)
    return view.with_overview(cuts=(*others, ours))


GESTURES: list[ViewGesture] = [
    merge,
    merge_all,
    split_all,
    split_evenly,
    split_fully,
    split_at,
    split,
]
