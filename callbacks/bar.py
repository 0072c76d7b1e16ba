"""View to top bar."""

from typing import Any

from dash import Dash, Input, Output

from callbacks.browser import to_script
from dashboard.panels.bar import bar
from dashboard.web.door import Door


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("bar-drawing", "data"), Input("view", "data"))
    def draw_bar(shown: dict[str, Any]) -> dict[str, Any]:
        dataset, _ = door.open(shown["table"])
        markup = bar(dataset, door.datasets(), *door.enter(shown))
        return {"revision": shown["revision"], "title": dataset.name, "markup": markup}

    to_script(app, "drawBar", Input("bar-drawing", "data"))
