"""The form that splits a group, or replaces all groups by typed ones."""

from typing import Any

from dash import Dash, Input, Output, State

from callbacks.browser import to_script
from dashboard.analysis.overview.customising import example_cuts
from dashboard.view.overview import Step
from dashboard.web.door import Door


def register(app: Dash, door: Door) -> None:
    @app.callback(
        Output("split-form", "is_open"),
        Output("split-title", "children"),
        Output("split-submit", "children"),
        Output("split-error", "children"),
        Output("split-way", "value"),
        Output("split-typed", "value"),
        Output("split-typed", "placeholder"),
        Output("split-parts", "value"),
        Input("split-form-request", "data"),
        State("view", "data"),
    )
    def open_form(request: dict[str, Any], shown: dict[str, Any]) -> tuple[Any, ...]:
        group = request["group"] and Step.model_validate(request["group"])
        title = f"Split {request['label']}" if group else f"My own groups of {request['label']}"
        example = f"For example: {example_cuts(*door.enter(shown), group)}"
        return True, title, "Split", None, "typed", "", example, 3

    @app.callback(
        Output("split-typed-field", "hidden"),
        Output("split-parts-field", "hidden"),
        Input("split-way", "value"),
    )
    def follow_form(way: str) -> tuple[bool, bool]:
        return way != "typed", way != "even"

    to_script(
        app,
        "submitSplit",
        Input("split-fields", "n_submit"),
        State("split-form-request", "data"),
        *(State(f"split-{field}", "value") for field in ("way", "typed", "parts")),
    )
