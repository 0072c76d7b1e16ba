"""The gestures that open a table, and the view that it then shows."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from callbacks.home import home
from callbacks.registry import Context, Gesture, Json, Opening, Shown
from dashboard.analysis.editing.following import renamed
from dashboard.analysis.fitting import fitted_view, lost_filters
from dashboard.analysis.source import Source
from dashboard.analysis.views import first_view, openable_view
from dashboard.errors import InputError, NeedsSignIn
from dashboard.panels.home import lost_filter_page, refusal_page
from dashboard.store.datasets import Remote
from dashboard.store.samples import add_sample, prepared_view
from dashboard.view import View, parse_view
from dashboard.web.door import LINK, Door, Visit


def open_table(door: Door, table: str | None = None, view: Any = None) -> Opening:
    return Opening(table, view)


def open_sample(door: Door, file: str, view: Any = None) -> Opening:
    return Opening(add_sample(door.store, file, door.account()).id, view)


def open_remote(door: Door, connection: str, name: str) -> Opening:
    return Opening(door.add_remote(Remote(connection=connection, table=name)).id)


def redraw(context: Context) -> Shown:
    return Shown(context.visit, context.view)


def refresh(context: Context) -> Shown | Json:
    door, visit = context.door, context.visit
    if remote := visit.entry.dataset.remote:
        door.store.warehouses.refresh(remote)
    return fitted(door.open(visit.id), context.view.to_json())


def visit_of(door: Door, table: object) -> Visit | Json:
    """Or else the page that says why the table cannot be opened."""
    try:
        return door.open(table)
    except NeedsSignIn:
        raise
    except InputError as error:
        if str(table).startswith(LINK):
            return {"home": refusal_page(str(error), can_sign_in=False), "refused": True}
        return {**home(door), "message": table and str(error)}


def fitted(
    visit: Visit, given: object, check: Callable[[Source, View], View] = openable_view
) -> Shown | Json:
    """Without one of its filters a view's numbers mean something else, so its reader is asked."""
    given = renamed(given, visit.source.renamed)
    view, message = fitted_view(visit.source, given, check)
    if message and (lost := lost_filters(parse_view(given), view)):
        return _asking(visit, lost, message, view)
    return Shown(visit, view, message)


def _asking(visit: Visit, lost: list[str], cause: str, rest: View) -> Json:
    page = lost_filter_page(visit.id, lost, cause, rest, has_home=visit.link is None)
    return {"home": page, "refused": True}


def opened(door: Door, opening: Opening, is_phone: bool) -> Shown | Json:
    visit = visit_of(door, opening.table)
    shown = _first_shown(visit, opening.view) if isinstance(visit, Visit) else visit
    if is_phone and isinstance(shown, Shown):  # There the filters would cover all else.
        panel = shown.view.filter_panel.but(open=False)
        return replace(shown, view=shown.view.but(filter_panel=panel, findings=False))
    return shown


def _first_shown(visit: Visit, given: object) -> Shown | Json:
    """A link that does not fit still opens the table, and says what was wrong with it."""
    if given is None and visit.shared_view:
        given = visit.shared_view.to_json()
    if given is None:
        return Shown(visit, prepared_view(visit.entry, visit.source) or first_view(visit.source))
    try:
        return fitted(visit, given)
    except InputError as error:
        usual, message = first_view(visit.source), f"The link’s view cannot be shown. {error}"
        if isinstance(given, dict) and given.get("filters"):
            return _asking(visit, [], message, usual)
        return Shown(visit, usual, message)


GESTURES = {
    "open": Gesture(open_table, "server"),
    "open_sample": Gesture(open_sample, "server"),
    "open_remote": Gesture(open_remote, "server"),
    "redraw": Gesture(redraw, "table"),
    "refresh": Gesture(refresh, "table"),
}
