"""Gesture to new view. The browser sends one at a time, so each starts from the last one's view."""

from typing import Any

from dash import Dash, Input, Output

from callbacks.browser import to_script
from dashboard.analysis.views import apply_gesture, first_view, openable_view
from dashboard.errors import InputError
from dashboard.web.door import Door


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("gestures-done", "data"), Input("gestures", "data"))
    def next_view(request: dict[str, Any]) -> dict[str, Any]:
        try:
            if request["gesture"]["type"] == "open":
                return {"id": request["id"], **_open(door, request["gesture"])}
            source, view = door.enter(request)
            after = apply_gesture(source, view, request["gesture"])
        except InputError as error:
            return {"id": request["id"], "message": str(error)}
        return {"id": request["id"], "table": request["table"], "view": after.to_json()}

    to_script(app, "gestureDone", Input("gestures-done", "data"))
    to_script(app, "trouble", Input("trouble", "data"))


def _open(door: Door, link: dict[str, Any]) -> dict[str, Any]:
    """A link that does not fit still opens a table, and says what was wrong with it."""
    message, given = None, link.get("view")
    try:
        dataset, source = door.open(link.get("table"))
    except InputError as error:
        dataset, source = door.open(None)
        message, given = f"{error} Showing {dataset.name} instead.", None
    try:
        view = first_view(source) if given is None else openable_view(source, given)
    except InputError as error:
        view, message = first_view(source), f"The link’s view cannot be shown. {error}"
    return {"table": dataset.id, "view": view.to_json(), "message": message}
