"""View to overview."""

from typing import Any

from dash import Dash, Input, Output
from dash.exceptions import PreventUpdate

from callbacks.browser import to_script
from dashboard.panels.overview import overview_drawing
from dashboard.panels.overview.geometry import Viewport
from dashboard.web.door import Door

Json = dict[str, Any]


def register(app: Dash, door: Door) -> None:
    @app.callback(
        Output("overview-chart", "figure"),
        Output("overview-drawing", "data"),
        Input("view", "data"),
        Input("overview-viewport", "data"),
    )
    def draw_overview(shown: Json | None, asked: Json) -> tuple[Json, Json]:
        if shown is None:
            raise PreventUpdate
        viewport = Viewport.model_validate(asked["viewport"])
        figure, drawing = overview_drawing(*door.enter(shown), viewport)
        # The same stamp on both lets the script show the words in the frame that has their bars.
        stamp = {"revision": shown["revision"], "request": asked["request"]}
        figure["layout"]["meta"] = stamp
        return figure, {**drawing, **stamp}

    to_script(app, "drawOverview", Input("overview-drawing", "data"))
