"""Gesture to new view, and in the same round trip to the panels that it changes.

The browser sends one gesture at a time, so each starts from the view that the last one made.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from callbacks.editing import edit
from callbacks.home import HOME_GESTURES, answer_at_home
from callbacks.redraw import Screen, redraw
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.editing.commands import COMMANDS
from dashboard.analysis.editing.following import renamed
from dashboard.analysis.fitting import fitted_view
from dashboard.analysis.gestures import apply_gesture
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view, first_view
from dashboard.errors import InputError
from dashboard.panels.overview.geometry import Viewport
from dashboard.store.samples import add_sample
from dashboard.view import View
from dashboard.web.door import Door

Json = dict[str, Any]


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("answer", "data"), Input("gesture", "data"))
    def answer(request: Json) -> Json:
        try:
            return {"id": request["id"], **_answer(door, request)}
        except InputError as error:
            return {"id": request["id"], "message": str(error)}

    app.clientside_callback(ClientsideFunction("sheetlens", "answered"), Input("answer", "data"))


def _answer(door: Door, request: Json) -> Json:
    gesture = request["gesture"]
    if gesture["type"] in HOME_GESTURES:
        return answer_at_home(door, gesture)
    if gesture["type"] == "open_sample":
        gesture = {
            **gesture,
            "type": "open",
            "table": add_sample(door.store, str(gesture["file"])).id,
        }
    opening = gesture["type"] == "open"
    try:
        entry, source = door.open((gesture if opening else request).get("table"))
    except InputError as error:
        is_named = not opening or gesture.get("table")
        return {**answer_at_home(door, {"type": "home"}), "message": is_named and str(error)}
    given, saved = (
        renamed((gesture if opening else request).get("view"), source.file.table.renamed),
        None,
    )
    if opening:
        view, message = _linked_view(source, given)
    else:
        # The file may have been replaced or edited since the page was drawn.
        view, message = fitted_view(source, given, checked_view)
        if gesture["type"] in COMMANDS and not message:
            edited = edit(door, entry, source, view, gesture)
            source, view, message, saved = edited.source, edited.view, edited.problem, edited.saved
        elif gesture["type"] != "redraw" and not message:
            view = apply_gesture(source, view, gesture)
    viewport = Viewport.model_validate(request["viewport"])
    screen = Screen(door, entry, with_added(source, view.added), view, viewport, request["drawn"])
    return {
        "table": entry.id,
        "view": view.to_json(),
        "message": message,
        "panels": redraw(screen),
        "revision": source.file.ledger.revision,
        "saved": saved,
    }


def _linked_view(source: Source, given: object) -> tuple[View, str | None]:
    """A link that does not fit still opens the table, and says what was wrong with it."""
    try:
        return (first_view(source), None) if given is None else fitted_view(source, given)
    except InputError as error:
        return first_view(source), f"The link’s view cannot be shown. {error}"
