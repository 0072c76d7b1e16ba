"""Keeps a view working on a table that has changed, and says what had to go."""

from collections.abc import Callable
from typing import Any

from dashboard.analysis.blocks.editing import Blocks, block_named, swapped, without
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view, first_view, openable_view
from dashboard.errors import InputError
from dashboard.view import View, parse_view
from dashboard.view.base import Frozen
from dashboard.view.column_names import column_names, without_columns
from dashboard.view.distributions import Distributions, Order
from dashboard.view.overview import GroupOrder, Overview


def pruned_view(
    source: Source, given: object, check: Callable[[Source, View], View] = openable_view
) -> tuple[View, str | None]:
    """The view without the parts that no longer fit the table, and what to say of any such."""
    view = given if isinstance(given, View) else parse_view(given)
    try:
        return check(source, view), None
    except InputError:
        pruner = _Pruner(source, view)
        return openable_view(source, pruner.view(view)), pruner.message()


def lost_filters(before: View, after: View) -> list[str]:
    """The columns of the filters in force that pruning has dropped."""
    return [one.column for one in before.filters if one.applies and one not in after.filters]


def remove_added(source: Source, view: View, name: str) -> View:
    """Removes a column that the view added, and whatever used it."""
    return pruned_view(source, view.but(added=[a for a in view.added if a.name != name]))[0]


class _Pruner:
    def __init__(self, source: Source, view: View) -> None:
        self.faults: dict[str, None] = {}
        self.source, self.added = source, view.added[:0]
        for one in view.added:
            if self.fits(added=(*self.added, one)):
                self.added += (one,)
        self.source = with_added(source, self.added)
        self.columns = {column.name for column in self.source.table.columns}
        named = column_names(view, stale_too=False)
        self.gone = dict.fromkeys(name for name in named if name not in self.columns)

    def message(self) -> str:
        names = ", ".join(f"“{name}”" for name in self.gone)
        lost = [self.source.absence_of(name) for name in self.gone]
        if len(lost) > 1:
            lost = [f"The table has no columns {names}."]
        return " ".join([*lost, *self.faults, "The rest of the view is kept."])

    def is_whole(self, part: Frozen) -> bool:
        return self.columns.issuperset(column_names(part))

    def fits(self, check: Callable[[Source, View], View] = checked_view, **parts: Any) -> bool:
        """Whether a view of only these parts fits the table. If not, it records why."""
        try:
            check(self.source, View(**{"added": self.added, **parts}))
        except InputError as error:
            self.faults[str(error)] = None
            return False
        return True

    def view(self, view: View) -> View:
        """The pruned view. The overview and blocks go first: their parts depend on each other."""
        usual = first_view(self.source.base)
        overview, blocks = self.overview(view.overview, usual.overview), self.blocks(view.blocks)
        left = without_columns(
            view.but(overview=overview, blocks=blocks), self.columns.__contains__
        )
        assert left
        spec = left.distributions and _without_strays(left.distributions)
        return left.but(
            filters=[one for one in left.filters if self.fits(filters=[one])],
            widgets=left.widgets or (usual.widgets if view.widgets else ()),
            sheet=left.sheet if self.fits(sheet=left.sheet) else left.sheet.but(hidden=()),
            distributions=spec and without_columns(spec, self.columns.__contains__),
            added=self.added,
        )

    def blocks(self, blocks: Blocks) -> Blocks:
        for block in blocks:
            kept = [
                one
                for one in block.encodings
                if self.is_whole(one) and self.fits(blocks=[{"id": "b", "encodings": [one]}])
            ]
            if block.id in [one.id for one in blocks] and len(kept) < len(block.encodings):
                now = block_named(blocks, block.id).but(encodings=kept)
                is_spent = not kept or (block.layout in ("rows", "columns") and not now.dimensions)
                blocks = without(blocks, block.id) if is_spent else swapped(blocks, now)
        return blocks if self.fits(blocks=blocks) else ()

    def overview(self, given: Overview, usual: Overview) -> Overview:
        by = tuple(name for name in given.by if name in self.columns)
        aggregates = tuple(
            one
            for one in given.aggregates
            if self.is_whole(one) and self.fits(overview={"aggregates": [one]})
        )
        order = given.order if aggregates == given.aggregates else GroupOrder()
        if given.by and not by:
            return usual.but(aggregates=aggregates or usual.aggregates)
        dated = [n for n in given.calendar if n in self.columns and self.source.column(n).is_dated]
        plain = given.but(
            by=by, aggregates=aggregates, order=order, calendar=dated, zoom=(), cuts=()
        )
        if by == given.by:
            whole = plain.but(zoom=given.zoom, cuts=given.cuts)
            if self.fits(openable_view, overview=whole):
                return whole
        return plain


def _without_strays(spec: Distributions) -> Distributions:
    """The settings without whatever refers to a distribution that has gone."""
    names = {spread.name for spread in spec.columns}

    def holds(order: Order) -> bool:
        return order.by == "column" or {order.column, *order.columns} <= {None, *names}

    is_sorted = spec.sort and (spec.sort.what in ("auto", "column") or spec.sort.column in names)
    return spec.but(
        looks=[own for own in spec.looks if own.name in names],
        styling=spec.styling if spec.styling in names else None,
        order=spec.order if holds(spec.order) else Order(),
        sort=spec.sort if is_sorted else None,
        pins=[pin for pin in spec.pins if holds(pin.order)],
    )
