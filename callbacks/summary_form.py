"""The form that adds or edits a summary."""

from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from dashboard.analysis.blocks.gestures import conditional_form
from dashboard.analysis.functions import function_named
from dashboard.analysis.overview.drafts import Draft, example_formula, first_draft, fitted
from dashboard.errors import InputError
from dashboard.panels.forms import summary_form
from dashboard.view.overview import Aggregate
from dashboard.web.door import Door

_FIELDS = ("function", "column", "criteria", "of", "k")
_OPTIONAL = ("criteria", "of", "k")


def register(app: Dash, door: Door) -> None:
    @app.callback(
        Output("form", "children", allow_duplicate=True), Input("summary-request", "data")
    )
    def open_form(request: dict[str, Any]) -> html.Div:
        (source, view), gesture = door.enter(request), "save_summary"
        editing = request.get("replacing") and Aggregate.model_validate(request["replacing"])
        if "block" in request:
            editing, gesture = (
                conditional_form(view, request["block"], request["index"]),
                "save_measure",
            )
        form = summary_form(first_draft(source, view, editing), bool(editing), gesture)
        return html.Div(form, id=request["id"], key=request["id"])

    @app.callback(
        Output("summary-column", "options"),
        Output("summary-of", "options"),
        Output("summary-column", "value"),
        Output("summary-of", "value"),
        *(Output(f"summary-{field}-field", "hidden") for field in _OPTIONAL),
        Output("summary-formula", "children"),
        *(Input(f"summary-{field}", "value") for field in _FIELDS),
        State("summary-request", "data"),
        prevent_initial_call=False,
    )
    def follow_form(*given: Any) -> tuple[Any, ...]:
        source, view = door.enter(given[-1])
        typed = Draft(*given[:-1])
        draft, columns, values = fitted(source, typed)
        try:
            label, formula = example_formula(source, view, draft)
            preview = [
                html.Div(f"In Excel, for {label}", className="quiet clip"),
                html.Code(formula),
            ]
        except InputError:  # The form is not complete yet. Submitting it will say why.
            preview = []
        takes = function_named(draft.function).arguments
        return (
            columns,
            values,
            no_update if draft.column == typed.column else draft.column,
            no_update if draft.of == typed.of else draft.of,
            *(field not in takes for field in _OPTIONAL),
            [] if "block" in given[-1] else preview,
        )
