"""Gestures that choose the grouped columns and move about the tree."""

from dashboard.analysis.overview.division import is_flat, own_cuts
from dashboard.analysis.overview.nodes import locate, open_node
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View, ViewGesture
from dashboard.view.overview import GroupOrder, Path


def group_by(source: Source, view: View, level: int, column: str | None) -> View:
    """Sets, adds or (with None) removes the column at one level."""
    by = list(view.overview.by)
    if column in by[:level]:
        raise InputError(f"The rows are already grouped by “{column}”.")
    later = [name for name in by[level + 1 :] if name != column]
    return regroup(view, (*by[:level], *([column] if column else []), *later))


def regroup(view: View, by: tuple[str, ...]) -> View:
    """The view grouped by `by`. It keeps the settings of the columns that stay in their places."""
    old = view.overview
    if by == old.by:
        return view
    same = next(
        (i for i, pair in enumerate(zip(by, old.by, strict=False)) if len(set(pair)) > 1), None
    )
    kept = set(by[: min(len(by), len(old.by)) if same is None else same])
    changed = view.with_overview(
        by=by,
        zoom=tuple(step for step in old.zoom if step.column in kept),
        cuts=tuple(cuts for cuts in old.cuts if (cuts.column or old.by[0]) in kept),
        calendar=tuple(name for name in old.calendar if name in by),
        flat=old.flat if kept else "auto",
        order=old.order if kept else GroupOrder(),
        search="",
    )
    # The grouped column is pinned, or its tint would often be off the screen.
    pinned = view.sheet.pinned
    if not kept:
        pinned = tuple(
            dict.fromkeys((*by[:1], *(name for name in pinned if name not in old.by[:1])))
        )
    return with_key_columns_first(
        changed.with_sheet(pinned=pinned, start=view.sheet.start if kept else 0)
    )


def with_key_columns_first(view: View) -> View:
    """The view with grouped and summarised columns beside the pinned ones, to be seen."""
    overview = view.overview
    summarised = (one.of or one.column for one in overview.aggregates)
    key = (name for name in (*overview.by, *summarised) if name not in view.sheet.pinned)
    return view.with_sheet(order=tuple(dict.fromkeys((*key, *view.sheet.order))))


def zoom_to(source: Source, view: View, path: Path) -> View:
    return view.with_overview(zoom=path, search="")


def zoom_out(source: Source, view: View) -> View:
    """Zooms out to the nearest node above that shows something else."""
    path = view.overview.zoom
    here = locate(source, view, path)
    while path:
        path = path[:-1]
        above = locate(source, view, path)
        if (above.column, above.counts.total) != (here.column, here.counts.total):
            break
    return zoom_to(source, view, path)


def visit(source: Source, view: View, by: tuple[str, ...], zoom: Path, group: Path) -> View:
    """Goes back to a recent place: the node that was open, with the sheet at one of its groups."""
    there = zoom_to(source, regroup(view, by), zoom)
    return there.with_sheet(start=locate(source, there, group).start)


def toggle_flat(source: Source, view: View) -> View:
    node = open_node(source, view)
    name, overview = node.column.name, view.overview
    was_flat = name not in overview.calendar and is_flat(source, overview, name)
    calendar = tuple(other for other in overview.calendar if other != name)
    return _without_own_cuts(source, view).with_overview(
        flat=not was_flat, calendar=calendar, search=""
    )


def toggle_calendar(source: Source, view: View) -> View:
    name = open_node(source, view).column.name
    calendar = tuple(sorted(set(view.overview.calendar) ^ {name}))
    return _without_own_cuts(source, view).with_overview(calendar=calendar, search="")


def set_group_count(source: Source, view: View, count: int) -> View:
    return _without_own_cuts(source, view).with_overview(bins=count, flat=False, calendar=())


def reset_groups(source: Source, view: View) -> View:
    return _without_own_cuts(source, view).with_overview(search="")


def _without_own_cuts(source: Source, view: View) -> View:
    overview = view.overview
    ours = own_cuts(overview, overview.zoom, open_node(source, view).column.name)
    return view.with_overview(cuts=tuple(cuts for cuts in overview.cuts if cuts is not ours))


def search_groups(source: Source, view: View, text: str) -> View:
    return view.with_overview(search=text)


def order_groups(source: Source, view: View, by: int | str) -> View:
    """A click on a heading: largest first, then smallest first, then by value again."""
    now = view.overview.order
    if by == "value":
        order = GroupOrder(descending=now == GroupOrder())
    elif now.by != by or now.descending:
        order = GroupOrder().but(by=by, descending=now.by != by)
    else:
        order = GroupOrder()
    return view.with_overview(order=order)


def resize_overview(source: Source, view: View, width: int | None) -> View:
    return view.with_overview(width=width)


GESTURES: list[ViewGesture] = [
    group_by,
    zoom_to,
    zoom_out,
    visit,
    toggle_flat,
    toggle_calendar,
    set_group_count,
    reset_groups,
    search_groups,
    order_groups,
    resize_overview,
]
