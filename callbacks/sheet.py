"""View to sheet."""

from typing import Any

from dash import Dash, Input, Output, State

from callbacks.browser import to_script
from dashboard.panels.sheet import sheet_drawing
from dashboard.web.door import Door


def register(app: Dash, door: Door) -> None:
    @app.callback(
        Output("sheet-drawing", "data"),
        Output("sheet-content", "data"),
        Input("view", "data"),
        State("sheet-content", "data"),
    )
    def draw_sheet(shown: dict[str, Any], content: str | None) -> tuple[dict[str, Any], str]:
        drawing = sheet_drawing(*door.enter(shown), content)
        return {**drawing, "revision": shown["revision"]}, drawing["content"]

    to_script(app, "drawSheet", Input("sheet-drawing", "data"))
