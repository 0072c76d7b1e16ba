"""Gesture to new view, and in the same round trip to the panels that it changes.

The browser sends one gesture at a time, so each starts from the view that the last one made.
"""

import json
from typing import Any, Self

from dash import ClientsideFunction, Dash, Input, Output
from pydantic import Field, ValidationError, model_validator

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.gestures import call, next_view
from dashboard.analysis.views import checked_view
from dashboard.errors import InputError, NeedsSignIn, Stopped, Unanswered
from dashboard.panels.home import refusal_page, retry_page
from dashboard.panels.overview.geometry import Viewport
from dashboard.tables.cache import fingerprint
from dashboard.tables.tickets import Signal, Ticket, working_on
from dashboard.view import first_fault
from dashboard.view.base import Frozen
from dashboard.web.access import AccessControl, OpenTable, Role
from dashboard.web.faults import STORAGE_FAULTS, storage_message

from . import opening
from .base import Context, Json, Opening, Outcome, Screen, Shown
from .editing import edit
from .registry import ON_EVERY_TAB, gesture_named
from .tabs import TABS


class Request(Frozen):
    id: int
    gesture: dict[str, Any]
    table: str | None = None
    view: Any = None
    viewport: Viewport = Viewport()
    drawn: dict[str, str] = Field(default_factory=dict)
    ticket: str | None = None

    @model_validator(mode="after")
    def _can_be_stored(self) -> Self:
        try:
            json.dumps([self.gesture, self.table, self.view], ensure_ascii=False).encode()
        except UnicodeEncodeError:
            raise ValueError("its text has half of a character") from None
        return self


def register(app: Dash, access: AccessControl) -> None:
    @app.callback(Output("answer", "data"), Input("gesture", "data"))
    def answer(given: object) -> Json:
        try:
            request = Request.model_validate(given)
        except ValidationError as error:
            number = given.get("id") if isinstance(given, dict) else None
            return {"id": number, "message": f"That cannot be used: {first_fault(error)}"}
        return {"id": request.id, **_answer_or_refusal(access, request)}

    app.clientside_callback(ClientsideFunction("sheetlens", "answered"), Input("answer", "data"))


def _answer_or_refusal(access: AccessControl, request: Request) -> Json:
    try:
        with working_on(access.store.cache, request.ticket) as ticket:
            return _answer(access, request, ticket)
    except NeedsSignIn:
        can = access.settings.sign_in == "oidc"
        cause = "Sign in to go on." if can else "The server was not told who you are."
        return {"home": refusal_page(cause, can), "signIn": can, "refused": True}
    except (InputError, Unanswered) as error:
        return {"message": str(error), "stranded": retry_page(str(error))}
    except STORAGE_FAULTS as error:
        return {"message": storage_message(error)}


def _answer(access: AccessControl, request: Request, ticket: Ticket) -> Json:
    outcome: Outcome = _apply(access, request)
    if isinstance(outcome, Opening):
        outcome = opening.open_view(access, outcome, request.viewport.is_phone)
    return _drawn(access, request, outcome, ticket) if isinstance(outcome, Shown) else outcome


def _apply(access: AccessControl, request: Request) -> Any:
    gesture, arguments = gesture_named(request.gesture.get("type")), dict(request.gesture)
    if gesture.on == "server":
        return call(gesture.function, arguments, access)
    if gesture.on == "dataset":
        dataset = access.dataset(str(arguments.pop("dataset", "")), gesture.needs)
        return call(gesture.function, arguments, access, dataset)

    opened = opening.table_or_refusal(access, request.table)
    if not isinstance(opened, OpenTable):
        return opened
    opened.require(gesture.needs)
    # The file may have been replaced or edited since the page was drawn.
    now = opening.show_or_ask(opened, request.view, checked_view)
    if not isinstance(now, Shown) or now.message:
        return now
    context = Context(access, opened, now.view)
    if gesture.on == "view":
        return Shown(opened, next_view(gesture.function, opened.source, now.view, arguments))
    if gesture.on == "data":
        return edit(context, gesture.function, arguments)
    return call(gesture.function, arguments, context)


def _drawn(access: AccessControl, request: Request, shown: Shown, ticket: Ticket) -> Json:
    opened, view = shown.opened, shown.view
    if opened.role < Role.EDITOR and view.tab == "formulas":
        view = view.but(formulas=view.formulas.but(trying=True))
    source = with_added(opened.source, view.added)
    ticket.yields_to = Signal.SUPERSEDE
    try:
        screen = Screen(access, opened, source, view, request.viewport, request.drawn)
        panels = _changed_panels(screen) | shown.dialogs
    except Stopped:
        if ticket.signal is Signal.STOP:
            raise
        panels = None
    return {
        "table": opened.id,
        "view": view.to_json(),
        "message": shown.message,
        "panels": panels,
        "revision": opened.source.origin.revision,
        "saved": shown.saved,
    }


def _changed_panels(screen: Screen) -> Json:
    """The drawings of the visible panels whose inputs differ from those that the page shows."""
    drawings = {}
    for panel in (*ON_EVERY_TAB, *TABS[screen.view.tab].panels):
        filters = panel.follows_filters and screen.view.filters
        key = fingerprint(
            (screen.opened.id, screen.source.version, filters, panel.depends_on(screen))
        )
        if key != screen.drawn.get(panel.name):
            drawings[panel.name] = {"key": key, **panel.draw(screen)}
    return drawings
