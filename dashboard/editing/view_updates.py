"""Carries a view over an edit: to a column's new name, and with its groups split as they were."""

from contextlib import suppress
from typing import TypeVar

import numpy as np

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.overview.nodes import Node, locate
from dashboard.analysis.pruning import pruned_view
from dashboard.analysis.roles import usual_function
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.source import Source
from dashboard.editing.changes import Edit, SetColumn, SetRows
from dashboard.editing.file import file_of
from dashboard.errors import InputError
from dashboard.tables.arrow_values import value_at
from dashboard.view import View
from dashboard.view.blocks import Encoding
from dashboard.view.column_names import renamed
from dashboard.view.overview import Aggregate, Cuts

Summarised = TypeVar("Summarised", Aggregate, Encoding)

_ROWS_ABOVE = 8


def view_after(
    before: Source, after: Source, view: View, edit: Edit | None
) -> tuple[View, int | None]:
    """The view after an edit, and the position of any first added row, which the sheet goes to."""
    names, change = (
        file_of(after).table.renamed,
        edit.changes[0] if edit and edit.undoes is None else None,
    )
    kept = with_split_points(before, after, view) if not isinstance(change, SetColumn) else view
    view, _ = pruned_view(after, renamed(kept, names))
    if isinstance(change, SetColumn) and not change.before.present:
        # Beside the pinned columns, where it can be seen.
        view = view.with_sheet(order=(change.after.name, *view.sheet.order))
    elif isinstance(change, SetColumn) and change.before.role != change.after.role:
        view = with_usual_summaries(before, after, view, change.after.name)
    if not (isinstance(change, SetRows) and change.present):
        return view, None
    source = with_added(after, view.added)
    position = source.table.position_of(
        selected(source, view), sheet_order(view), change.runs[0][0]
    )
    return view if position is None else view.with_sheet(
        start=max(0, position - _ROWS_ABOVE)
    ), position


def with_usual_summaries(before: Source, after: Source, view: View, column: str) -> View:
    """The view after a column's change of role, with the old role's usual summaries replaced."""
    old, new = usual_function(before, column), usual_function(after, column)
    if not (old and new):
        return view

    def changed(summary: Summarised) -> Summarised:
        is_usual = (summary.function, summary.column) == (old, column)
        return (
            summary.but(function=new)
            if is_usual and not getattr(summary, "show", None)
            else summary
        )

    blocks = [block.but(encodings=list(map(changed, block.encodings))) for block in view.blocks]
    aggregates = view.overview.aggregates
    kept = [one if changed(one) in aggregates else changed(one) for one in aggregates]
    return view.but(blocks=blocks).with_overview(aggregates=kept)


def with_split_points(before: Source, after: Source, view: View) -> View:
    """The view with its old split points fixed, wherever an edit would move an even split."""
    zoom = view.overview.zoom
    for depth in range(len(zoom) + 1) if view.overview.by else ():
        with suppress(InputError):  # The column has gone.
            old = locate(with_added(before, view.added), view, zoom[:depth])
            if old.division.method != "even" or len(old.counts.rows) <= view.overview.bins:
                continue
            kept = view.with_overview(cuts=(*view.overview.cuts, _cuts_of(old)))
            free, held = (
                locate(with_added(after, view.added), one, old.path) for one in (view, kept)
            )
            if not np.array_equal(free.division.edges, held.division.edges):
                view = kept
    return view


def _cuts_of(node: Node) -> Cuts:
    starts = (value_at(node.counts.values, edge) for edge in node.division.edges[1:-1].tolist())
    return Cuts(zoom=node.path, column=node.column.name, at=tuple(map(node.column.to_view, starts)))
