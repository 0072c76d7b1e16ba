"""Gesture to new view, and in the same round trip to the panels that it changes.

The browser sends one gesture at a time, so each starts from the view that the last one made.
"""

import json
from typing import Any, Self

from dash import ClientsideFunction, Dash, Input, Output
from pydantic import Field, ValidationError, model_validator

from callbacks import editing, home, opening, sharing, viewing
from callbacks.redraw import Screen, redraw
from callbacks.registry import Context, Gesture, Json, Opening, Outcome, Shown
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.views import checked_view
from dashboard.errors import InputError, NeedsSignIn, Stopped, Unanswered
from dashboard.panels.home import refusal_page, retry_page
from dashboard.panels.overview.geometry import Viewport
from dashboard.tables.tickets import Ticket, Wish, working_on
from dashboard.view import first_fault
from dashboard.view.base import Frozen
from dashboard.web.door import Door, Role, Visit
from dashboard.web.faults import STORAGE_FAULTS, storage_message

GESTURES: dict[str, Gesture] = {
    name: gesture
    for module in (opening, home, viewing, editing, sharing)
    for name, gesture in module.GESTURES.items()
}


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


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("answer", "data"), Input("gesture", "data"))
    def answer(given: object) -> Json:
        try:
            request = Request.model_validate(given)
        except ValidationError as error:
            number = given.get("id") if isinstance(given, dict) else None
            return {"id": number, "message": f"That cannot be used: {first_fault(error)}"}
        return {"id": request.id, **_answer_or_refusal(door, request)}

    app.clientside_callback(ClientsideFunction("sheetlens", "answered"), Input("answer", "data"))


def _answer_or_refusal(door: Door, request: Request) -> Json:
    try:
        with working_on(door.store.cache, request.ticket) as ticket:
            return _answer(door, request, ticket)
    except NeedsSignIn:
        can = door.hosting.sign_in == "oidc"
        cause = "Sign in to go on." if can else "The server was not told who you are."
        return {"home": refusal_page(cause, can), "signIn": can, "refused": True}
    except (InputError, Unanswered) as error:
        return {"message": str(error), "stranded": retry_page(str(error))}
    except STORAGE_FAULTS as error:
        return {"message": storage_message(error)}


def _answer(door: Door, request: Request, ticket: Ticket) -> Json:
    outcome = _apply(door, request)
    if isinstance(outcome, Opening):
        outcome = opening.opened(door, outcome, request.viewport.is_phone)
    return _drawn(door, request, outcome, ticket) if isinstance(outcome, Shown) else outcome


def _apply(door: Door, request: Request) -> Outcome:
    name, arguments = request.gesture.get("type"), dict(request.gesture)
    if not isinstance(name, str) or name not in GESTURES:
        raise InputError(f"There is no gesture “{name}”.")
    gesture = GESTURES[name]
    if gesture.on == "server":
        return gesture.apply(arguments, door)
    if gesture.on == "dataset":
        dataset = door.dataset(str(arguments.pop("dataset", "")), gesture.needs)
        return gesture.apply(arguments, door, dataset)

    visit = opening.visit_of(door, request.table)
    if not isinstance(visit, Visit):
        return visit
    visit.require(gesture.needs)
    # The file may have been replaced or edited since the page was drawn.
    now = opening.fitted(visit, request.view, checked_view)
    if not isinstance(now, Shown) or now.message:
        return now
    return gesture.apply(arguments, Context(door, visit, now.view))


def _drawn(door: Door, request: Request, shown: Shown, ticket: Ticket) -> Json:
    visit, view = shown.visit, shown.view
    if visit.role < Role.EDITOR and view.tab == "formulas":
        view = view.but(formulas=view.formulas.but(trying=True))
    source = with_added(visit.source, view.added)
    ticket.yields_to = Wish.SUPERSEDE
    try:
        screen = Screen(door, visit, source, view, request.viewport, request.drawn)
        panels = redraw(screen) | shown.dialogs
    except Stopped:
        if ticket.wish is Wish.STOP:
            raise
        panels = None
    return {
        "table": visit.id,
        "view": view.to_json(),
        "message": shown.message,
        "panels": panels,
        "revision": visit.source.revision,
        "saved": shown.saved,
    }
