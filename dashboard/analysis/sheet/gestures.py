"""Gestures that sort the sheet and arrange its columns."""

from dashboard.analysis.overview.navigation import regroup
from dashboard.analysis.overview.nodes import locate
from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View, ViewGesture
from dashboard.view.overview import Step
from dashboard.view.sheet import NARROWEST_COLUMN, WIDEST_COLUMN, Sort


def cycle_sort(source: Source, view: View, column: str, add: bool = False) -> View:
    """A click on a header: ascending, then descending, then not sorted."""
    now = next((sort for sort in view.sort if sort.column == column), None)
    if now and now.descending:
        return unsort(source, view, column)
    return sort_by(source, view, column, descending=now is not None, add=add)


def sort_by(
    source: Source,
    view: View,
    column: str,
    descending: bool,
    add: bool = False,
    ungroup: bool = False,
) -> View:
    if ungroup:
        view = regroup(view, ())
    if column in view.overview.by:
        raise InputError(
            f"The groups keep the sheet in order of “{column}”. "
            "To sort it another way, choose “Ungroup and sort” in the column’s menu."
        )
    sorts = {sort.column: sort for sort in view.sort} if add else {}
    sorts[column] = Sort(column=column, descending=descending)
    return _from_top_of_group(source, view.but(sort=tuple(sorts.values())))


def unsort(source: Source, view: View, column: str) -> View:
    others = tuple(sort for sort in view.sort if sort.column != column)
    return _from_top_of_group(source, view.but(sort=others))


def _from_top_of_group(source: Source, view: View) -> View:
    """Scrolls to the first row with the top row's grouped values: a sort reorders only those."""
    by, start = view.overview.by, view.sheet.start
    if not (by and start):
        return view.with_sheet(start=0)
    order = sheet_order(view.but(sort=()))
    top = source.table.window(selected(source, view), order, range(start, start + 1), by)
    values = {n: source.column(n).to_view(cells[0]) for n, cells in top.cells.items() if cells}
    path = tuple(Step(column=n, from_=v, through=v, blank=v is None) for n, v in values.items())
    return view.with_sheet(start=locate(source, view, path).start if path else 0)


def toggle_column(source: Source, view: View, column: str) -> View:
    hidden = view.sheet.hidden
    if column in hidden:
        return view.with_sheet(hidden=tuple(name for name in hidden if name != column))
    if shown_columns(source, view) == [column]:
        raise InputError("The last column cannot be hidden.")
    return view.with_sheet(hidden=(*hidden, column))


def toggle_pin(source: Source, view: View, column: str) -> View:
    others = tuple(name for name in view.sheet.pinned if name != column)
    return view.with_sheet(pinned=others if column in view.sheet.pinned else (*others, column))


def arrange_columns(source: Source, view: View, order: list[str], pinned: list[str]) -> View:
    """Sets the pinned columns, and the order of the other shown ones. The rest stay in place."""
    every = [column.name for column in source.table.columns]
    moved, waiting = set(order), iter(order)
    now = [
        next(waiting) if name in moved else name
        for name in dict.fromkeys((*view.sheet.order, *every))
    ]
    # Only the columns up to the last one that is out of file order need to be named.
    places = {name: place for place, name in enumerate(every)}
    named = len(now) - 1
    while named > 0 and places[now[named - 1]] < places[now[named]]:
        named -= 1
    return view.with_sheet(order=now[:named], pinned=pinned)


def move_column(source: Source, view: View, column: str, by: int) -> View:
    shown = shown_columns(source, view)
    pinned = [name for name in shown if name in view.sheet.pinned]
    order = shown[len(pinned) :]
    side = pinned if column in pinned else order
    if column in side:
        place = side.index(column)
        side.insert(max(0, place + by), side.pop(place))
    return arrange_columns(source, view, order, pinned)


def resize_column(source: Source, view: View, column: str, width: float) -> View:
    allowed = min(max(round(width), NARROWEST_COLUMN), WIDEST_COLUMN)
    return view.with_sheet(widths={**view.sheet.widths, column: allowed})


def reset_columns(source: Source, view: View) -> View:
    return view.with_sheet(order=(), hidden=(), pinned=(), widths={})


def find_text(source: Source, view: View, text: str) -> View:
    return view.with_sheet(find=text)


GESTURES: list[ViewGesture] = [
    cycle_sort,
    sort_by,
    unsort,
    toggle_column,
    toggle_pin,
    arrange_columns,
    move_column,
    resize_column,
    reset_columns,
    find_text,
]
