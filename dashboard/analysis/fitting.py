"""Keeps a view working on a table that has changed, and says what had to go."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from dashboard.analysis.blocks.editing import Blocks, block_named, swapped, without
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view, first_view, openable_view
from dashboard.errors import InputError
from dashboard.view import View, parse_view
from dashboard.view.distributions import Distributions, Order
from dashboard.view.overview import GroupOrder, Overview


def fitted_view(
    source: Source, given: object, check: Callable[[Source, View], View] = openable_view
) -> tuple[View, str | None]:
    view = parse_view(given)
    try:
        return check(source, view), None
    except InputError:
        fitting = _Fitting(source, view)
        return openable_view(source, fitting.view(view)), fitting.message()


def lost_filters(before: View, after: View, renamed: Mapping[str, str] | None = None) -> list[str]:
    """The columns of the filters in force that fitting has dropped."""
    names = renamed or {}
    return [
        one.column
        for one in before.filters
        if one.applies and one.but(column=names.get(one.column, one.column)) not in after.filters
    ]


def remove_added(source: Source, view: View, name: str) -> View:
    """A gesture. What used the column goes with it."""
    return fitted_view(source, view.but(added=[a for a in view.added if a.name != name]).to_json())[
        0
    ]


class _Fitting:
    def __init__(self, source: Source, view: View) -> None:
        self.gone: dict[str, None] = {}
        self.faults: dict[str, None] = {}
        self.source, self.added = source, view.added[:0]
        for one in view.added:
            if self.fits(added=(*self.added, one)):
                self.added += (one,)
        self.source = with_added(source, self.added)
        self.columns = {column.name for column in self.source.table.columns}

    def message(self) -> str:
        names = ", ".join(f"“{name}”" for name in self.gone)
        lost = [self.source.absence_of(name) for name in self.gone]
        if len(lost) > 1:
            lost = [f"The table has no columns {names}."]
        return " ".join([*lost, *self.faults, "The rest of the view is kept."])

    def has(self, *names: str | None) -> bool:
        gone = [name for name in names if name is not None and name not in self.columns]
        self.gone.update(dict.fromkeys(gone))
        return not gone

    def present(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(filter(self.has, names))

    def fits(self, check: Callable[[Source, View], View] = checked_view, **parts: Any) -> bool:
        """Whether a view of only these parts does."""
        try:
            check(self.source, View(**{"added": self.added, **parts}))
        except InputError as error:
            self.faults[str(error)] = None
            return False
        return True

    def view(self, view: View) -> View:
        sheet, panel, usual = view.sheet, view.filter_panel, first_view(self.source.base)
        filters = [f for f in view.filters if self.has(f.column) and self.fits(filters=[f])]
        scatter = panel.scatter and self.has(panel.scatter.x, panel.scatter.y)
        widgets = [widget for widget in view.widgets if self.has(widget.column)]
        sheet = sheet.but(
            order=self.present(sheet.order),
            hidden=self.present(sheet.hidden),
            pinned=self.present(sheet.pinned),
            widths={name: sheet.widths[name] for name in self.present(sheet.widths)},
        )
        return view.but(
            filters=filters,
            widgets=widgets or (usual.widgets if view.widgets else ()),
            filter_panel=panel if scatter else panel.but(scatter=None),
            sort=[sort for sort in view.sort if self.has(sort.column)],
            sheet=sheet if self.fits(sheet=sheet) else sheet.but(hidden=()),
            overview=self.overview(view.overview, usual.overview),
            distributions=view.distributions and self.distributions(view.distributions),
            blocks=self.blocks(view.blocks),
            added=self.added,
        )

    def blocks(self, blocks: Blocks) -> Blocks:
        for block in blocks:
            kept = [
                one
                for one in block.encodings
                if self.has(one.column, one.of)
                and self.fits(blocks=[{"id": "b", "encodings": [one]}])
            ]
            if block.id in [one.id for one in blocks] and len(kept) < len(block.encodings):
                now = block_named(blocks, block.id).but(encodings=kept)
                is_spent = not kept or (block.layout in ("rows", "columns") and not now.dimensions)
                blocks = without(blocks, block.id) if is_spent else swapped(blocks, now)
        return blocks if self.fits(blocks=blocks) else ()

    def distributions(self, given: Distributions) -> Distributions | None:
        spreads = [spread for spread in given.columns if self.has(*spread.sources)]
        if not spreads or not self.has(given.key_column):
            return None
        names = {spread.name for spread in spreads}

        def holds(order: Order) -> bool:
            if order.by == "column":
                return self.has(order.column)
            return {order.column, *order.columns} <= {None, *names}

        return given.but(
            columns=spreads,
            beside=self.present(given.beside),
            strips=self.present(given.strips),
            summaries=[one for one in given.summaries if one.column in self.columns],
            looks=[own for own in given.looks if own.name in names],
            styling=given.styling if given.styling in names else None,
            order=given.order if holds(given.order) else Order(),
            sort=given.sort if given.sort and given.sort.column in names | self.columns else None,
            pins=[
                p for p in given.pins if holds(p.order) and self.has(*(f.column for f in p.filters))
            ],
        )

    def overview(self, given: Overview, usual: Overview) -> Overview:
        by = self.present(given.by)
        aggregates = tuple(
            one
            for one in given.aggregates
            if self.has(one.column, one.of) and self.fits(overview={"aggregates": [one]})
        )
        order = given.order if aggregates == given.aggregates else GroupOrder()
        if given.by and not by:
            return usual.but(aggregates=aggregates or usual.aggregates)
        dated = [name for name in self.present(given.calendar) if self.source.column(name).is_dated]
        plain = given.but(
            by=by, aggregates=aggregates, order=order, calendar=dated, zoom=(), cuts=()
        )
        if by == given.by:
            whole = plain.but(zoom=given.zoom, cuts=given.cuts)
            if self.fits(openable_view, overview=whole):
                return whole
        return plain


GESTURES = [remove_added]
