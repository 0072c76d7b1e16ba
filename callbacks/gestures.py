"""Gesture to new view, and in the same round trip to the panels that it changes.

The browser sends one gesture at a time, so each starts from the view that the last one made.
"""

from dataclasses import replace
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from callbacks.editing import edit
from callbacks.home import HOME_GESTURES, answer_at_home
from callbacks.redraw import Screen, redraw
from callbacks.sharing import SHARING_GESTURES, share
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.editing.commands import COMMANDS
from dashboard.analysis.editing.following import renamed
from dashboard.analysis.fitting import fitted_view
from dashboard.analysis.gestures import apply_gesture
from dashboard.analysis.views import checked_view, first_view
from dashboard.errors import InputError, NeedsSignIn, Stopped, Unanswered
from dashboard.panels.home import refusal_page, retry_page
from dashboard.panels.overview.geometry import Viewport
from dashboard.store.datasets import Remote
from dashboard.store.samples import add_sample, prepared_view
from dashboard.tables.tickets import Ticket, Wish, working_on
from dashboard.view import View
from dashboard.web.door import LINK, Door, Role, Visit
from dashboard.web.faults import STORAGE_FAULTS, storage_message

Json = dict[str, Any]


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("answer", "data"), Input("gesture", "data"))
    def answer(request: Json) -> Json:
        try:
            with working_on(door.store.cache, request.get("ticket")) as ticket:
                return {"id": request["id"], **_answer(door, request, ticket)}
        except NeedsSignIn:
            can = door.hosting.sign_in == "oidc"
            cause = "Sign in to go on." if can else "The server was not told who you are."
            return {
                "id": request["id"],
                "home": refusal_page(cause, can),
                "signIn": can,
                "refused": True,
            }
        except (InputError, Unanswered) as error:
            return {"id": request["id"], "message": str(error), "stranded": retry_page(str(error))}
        except STORAGE_FAULTS as error:
            return {"id": request["id"], "message": storage_message(error)}

    app.clientside_callback(ClientsideFunction("sheetlens", "answered"), Input("answer", "data"))


def _answer(door: Door, request: Json, ticket: Ticket) -> Json:
    gesture = request["gesture"]
    if gesture["type"] in HOME_GESTURES:
        return answer_at_home(door, gesture)
    if gesture["type"] == "open_sample":
        sample = add_sample(door.store, str(gesture["file"]), door.account())
        gesture = {**gesture, "type": "open", "table": sample.id}
    if gesture["type"] == "open_remote":
        remote = Remote(connection=str(gesture["connection"]), table=str(gesture["name"]))
        gesture = {"type": "open", "table": door.add_remote(remote).id}
    asked = gesture if gesture["type"] == "open" else request
    try:
        visit = door.open(asked.get("table"))
    except NeedsSignIn:
        raise
    except InputError as error:
        if str(asked.get("table")).startswith(LINK):
            return {"home": refusal_page(str(error), can_sign_in=False), "refused": True}
        return {
            **answer_at_home(door, {"type": "home"}),
            "message": asked.get("table") and str(error),
        }
    if gesture["type"] == "refresh" and visit.entry.dataset.remote:
        door.store.warehouses.refresh(visit.entry.dataset.remote)
        visit, gesture = door.open(asked.get("table")), {"type": "redraw"}
    given, more, dialogs = renamed(asked.get("view"), visit.source.renamed), {}, {}
    if asked is gesture:
        view, message = _linked_view(visit, given)
    else:
        # The file may have been replaced or edited since the page was drawn.
        view, message = fitted_view(visit.source, given, checked_view)
        kind = "redraw" if message else gesture["type"]
        if kind in COMMANDS:
            edited = edit(door, visit, view, gesture)
            visit, view, message = replace(visit, source=edited.source), edited.view, edited.problem
            more = {"saved": edited.saved}
        elif kind in SHARING_GESTURES:
            dialogs = share(door, visit, view, gesture)
        elif kind != "redraw":
            view = apply_gesture(visit.source, view, gesture)
    if visit.role < Role.EDITOR and view.tab == "formulas":
        view = view.but(formulas=view.formulas.but(trying=True))
    viewport = Viewport.model_validate(request["viewport"])
    if viewport.is_phone and asked is gesture:  # There the filters would cover all else.
        view = view.but(filter_panel=view.filter_panel.but(open=False), findings=False)
    screen = Screen(
        door, visit, with_added(visit.source, view.added), view, viewport, request["drawn"]
    )
    ticket.yields_to = Wish.SUPERSEDE
    try:
        panels = redraw(screen) | dialogs
    except Stopped:
        if ticket.wish is Wish.STOP:
            raise
        panels = None
    return {
        "table": visit.id,
        "view": view.to_json(),
        "message": message,
        "panels": panels,
        "revision": visit.source.revision,
        **more,
    }


def _linked_view(visit: Visit, given: object) -> tuple[View, str | None]:
    """A link that does not fit still opens the table, and says what was wrong with it."""
    try:
        if given is None and visit.shared_view:
            given = visit.shared_view.to_json()
        if given is None and (prepared := prepared_view(visit.entry, visit.source)):
            return prepared, None
        if given is not None:
            return fitted_view(visit.source, given)
        message = None
    except InputError as error:
        message = f"The link’s view cannot be shown. {error}"
    return first_view(visit.source), message
