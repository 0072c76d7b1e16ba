"""The form that adds a column, or changes its name or formula."""

from typing import Any

from dash import Dash, Input, Output, html

from dashboard.panels.editing import column_form
from dashboard.web.door import Door, Role


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("form", "children", allow_duplicate=True), Input("column-request", "data"))
    def open_form(request: dict[str, Any]) -> html.Div:
        form = column_form(door.enter(request, Role.EDITOR)[0], request.get("column"))
        return html.Div(form, id=request["id"], key=request["id"])

    @app.callback(Output("column-formula-field", "hidden"), Input("column-kind", "value"))
    def follow_form(kind: str) -> bool:
        return kind != "formula"
