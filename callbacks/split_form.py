"""The form that splits a group, or replaces all groups by typed ones."""

from typing import Any

from dash import Dash, Input, Output, html

from dashboard.analysis.overview.customising import example_cuts
from dashboard.panels.forms import split_form
from dashboard.view.overview import Step
from dashboard.web.door import Door


def register(app: Dash, door: Door) -> None:
    @app.callback(Output("form", "children", allow_duplicate=True), Input("split-request", "data"))
    def open_form(request: dict[str, Any]) -> html.Div:
        group = request["group"] and Step.model_validate(request["group"])
        title = f"Split {request['label']}" if group else f"My own groups of {request['label']}"
        form = split_form(title, example_cuts(*door.enter(request), group))
        return html.Div(form, id=request["id"], key=request["id"])

    @app.callback(
        Output("split-typed-field", "hidden"),
        Output("split-parts-field", "hidden"),
        Input("split-way", "value"),
    )
    def follow_form(way: str) -> tuple[bool, bool]:
        return way != "typed", way != "even"
