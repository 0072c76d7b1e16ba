"""Gesture to new view, and in the same round trip to the panels that it changes.

The browser sends one gesture at a time, so each starts from the view that the last one made.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from callbacks.redraw import Screen, redraw
from dashboard.analysis.source import Source
from dashboard.analysis.views import apply_gesture, checked_view, first_view, openable_view
from dashboard.errors import InputError
from dashboard.panels.overview.geometry import Viewport
from dashboard.store import Dataset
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
    gesture, message = request["gesture"], None
    if gesture["type"] == "open":
        dataset, source, view, message = _open(door, gesture)
    else:
        dataset, source = door.open(request["table"])
        view = checked_view(source, request["view"])
        if gesture["type"] != "redraw":
            view = apply_gesture(source, view, gesture)
    viewport = Viewport.model_validate(request["viewport"])
    screen = Screen(door, dataset, source, view, viewport, request["drawn"])
    return {
        "table": dataset.id,
        "view": view.to_json(),
        "message": message,
        "panels": redraw(screen),
    }


def _open(door: Door, link: Json) -> tuple[Dataset, Source, View, str | None]:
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
    return dataset, source, view, message
