"""What a limited link shows: a table of only its rows and columns, which knows no others."""

from collections.abc import Sequence

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.overview.customising import with_edges
from dashboard.analysis.overview.nodes import open_node
from dashboard.analysis.pruning import pruned_view
from dashboard.analysis.selection import interval_of, selected
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.tables.arrow_values import span_of, value_at
from dashboard.view import View
from dashboard.view.column_names import without_columns
from dashboard.view.overview import Overview, Path, Step


def limited(source: Source, view: View, columns: Sequence[str]) -> tuple[Source, View]:
    """The source and the view of a limited link: only the filtered rows and these columns.

    Raises if a filter no longer fits, since dropping it would show more rows.
    """
    whole = with_added(source, view.added)
    where, present = selected(whole, view), {column.name for column in whole.table.columns}
    names = tuple(name for name in columns if name in present)
    if not names:
        raise InputError("None of its columns is left.")
    part = whole.derived((where, names), lambda: whole.table.only(where, names), is_apart=True)
    return part, part.once(repr(view), lambda: _view_within(part, view))


def _zoom_within(part: Source, overview: Overview) -> Path:
    """The zoom with its ends moved to values in the part. The old ones may be of hidden rows."""
    steps: list[Step] = []
    for step in overview.zoom:
        column = part.column(step.column)
        counts = part.counts(step.column, (), (interval_of(column, step),))
        start, stop = span_of(counts.values, interval_of(column, step))
        if step.blank or (step.column in overview.calendar and step.below is not None):
            steps.append(step)
        elif start < stop:
            ends = value_at(counts.values, start), value_at(counts.lasts, stop - 1)
            first, last = map(column.to_view, ends)
            steps.append(Step(column=step.column, from_=first, through=last))
        else:
            break
    return tuple(steps)


def _view_within(part: Source, view: View) -> View:
    """The view without what may hold a value from outside the part, unless the owner typed it."""
    spreads = view.distributions
    bare = View(
        widgets=view.widgets,
        filter_panel=view.filter_panel,
        sort=view.sort,
        sheet=view.sheet,
        overview=view.overview,
        tab="explore" if view.tab == "formulas" else view.tab,
        distributions=spreads and spreads.but(pins=(), picked="", names=()),
        blocks=view.blocks,
    )
    pruned, _ = pruned_view(part, bare)
    # A view that fits may still hold a stale name, which the reader must not see.
    fitted = without_columns(pruned, {column.name for column in part.table.columns}.__contains__)
    assert fitted
    plain = fitted.with_overview(cuts=(), zoom=_zoom_within(part, fitted.overview))
    if fitted.overview.by and (node := open_node(part, fitted)).division.method == "own":
        return with_edges(plain, node, node.division.edges)
    return plain
