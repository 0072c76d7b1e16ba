"""The form that adds or changes a distribution column."""

from typing import Any

from dash import Dash, Input, Output, html

from dashboard.analysis.distributions.drafts import Draft
from dashboard.panels.distributions.form import distribution_form
from dashboard.web.door import Door


def register(app: Dash, door: Door) -> None:
    @app.callback(
        Output("form", "children", allow_duplicate=True), Input("distribution-request", "data")
    )
    def open_form(request: dict[str, Any]) -> html.Div:
        (source, view), editing = door.enter(request), request["editing"]
        draft = Draft.of(source, view.distributions, editing)
        form = distribution_form(source, draft, editing is not None)
        return html.Div(form, id=request["id"], key=request["id"])
