"""The gestures that open a table, and the view that it then shows."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dashboard.analysis.pruning import lost_filters, pruned_view
from dashboard.analysis.source import Source
from dashboard.analysis.views import first_view, openable_view
from dashboard.errors import InputError, NeedsSignIn
from dashboard.panels.home import lost_filter_page, refusal_page, ways_back
from dashboard.store.datasets import Remote
from dashboard.store.kinds import kind_of
from dashboard.store.samples import add_sample, prepared_view
from dashboard.view import View
from dashboard.web.access import LINK, AccessControl, OpenTable, Role

from .base import Context, Gesture, Json, Opening, Shown
from .home import home


def open_table(access: AccessControl, table: str | None = None, view: Any = None) -> Opening:
    return Opening(table, view)


def open_sample(access: AccessControl, file: str, view: Any = None) -> Opening:
    return Opening(add_sample(access.store, file, access.account()).id, view)


def open_remote(access: AccessControl, connection: str, name: str) -> Opening:
    return Opening(access.add_remote(Remote(connection=connection, table=name)).id)


def redraw(context: Context) -> Shown:
    return Shown(context.opened, context.view)


def refresh(context: Context) -> Shown | Json:
    access, opened = context.access, context.opened
    kind_of(opened.entry.dataset).refresh(access.store, opened.entry.dataset)
    return show_or_ask(access.open(opened.id), context.view.to_json())


def table_or_refusal(access: AccessControl, table: object) -> OpenTable | Json:
    """Or else the page that says why the table cannot be open_view."""
    try:
        return access.open(table)
    except NeedsSignIn:
        raise
    except InputError as error:
        if str(table).startswith(LINK):
            return {"home": refusal_page(str(error), can_sign_in=False), "refused": True}
        return {**home(access), "message": table and str(error)}


def show_or_ask(
    opened: OpenTable, given: object, check: Callable[[Source, View], View] = openable_view
) -> Shown | Json:
    """Without one of its filters a view's numbers mean something else, so its reader is asked."""
    asked = opened.parse(given)
    view, message = pruned_view(opened.source, asked, check)
    if message and (lost := lost_filters(asked, view)):
        return _asking(opened, given, lost, message, view)
    return Shown(opened, view, message)


def _asking(opened: OpenTable, given: object, lost: list[str], cause: str, rest: View) -> Json:
    is_owner = opened.role == Role.OWNER
    ways = [] if opened.link else ways_back(opened.entry.dataset, opened.id, given, is_owner)
    page = lost_filter_page(opened.id, lost, cause, rest, ways)
    return {"home": page, "refused": True}


def open_view(access: AccessControl, opening: Opening, is_phone: bool) -> Shown | Json:
    opened = table_or_refusal(access, opening.table)
    shown = _first_shown(opened, opening.view) if isinstance(opened, OpenTable) else opened
    if is_phone and isinstance(shown, Shown):  # There the filters would cover all else.
        panel = shown.view.filter_panel.but(open=False)
        return replace(shown, view=shown.view.but(filter_panel=panel, findings=False))
    return shown


def _first_shown(opened: OpenTable, given: object) -> Shown | Json:
    """A link that does not fit still opens the table, and says what was wrong with it."""
    if given is None and opened.shared_view:
        given = opened.shared_view.to_json()
    if given is None:
        return Shown(
            opened, prepared_view(opened.entry, opened.source) or first_view(opened.source)
        )
    try:
        return show_or_ask(opened, given)
    except InputError as error:
        usual, message = first_view(opened.source), f"The link’s view cannot be shown. {error}"
        if isinstance(given, dict) and given.get("filters"):
            return _asking(opened, given, [], message, usual)
        return Shown(opened, usual, message)


GESTURES = {
    "open": Gesture(open_table, "server"),
    "open_sample": Gesture(open_sample, "server"),
    "open_remote": Gesture(open_remote, "server"),
    "redraw": Gesture(redraw, "table"),
    "refresh": Gesture(refresh, "table"),
}
