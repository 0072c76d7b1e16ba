"""The form that adds or edits a summary."""

from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from callbacks.browser import to_script
from dashboard.analysis.functions import function_named
from dashboard.analysis.overview.drafts import Draft, example_formula, first_draft, fitted
from dashboard.errors import InputError
from dashboard.view.overview import Aggregate
from dashboard.web.door import Door

FIELDS = ("function", "column", "criteria", "of", "k")
_OPTIONAL = ("criteria", "of", "k")


def register(app: Dash, door: Door) -> None:
    @app.callback(
        Output("summary-form", "is_open"),
        Output("summary-title", "children"),
        Output("summary-submit", "children"),
        Output("summary-error", "children"),
        *(Output(f"summary-{field}", "value", allow_duplicate=True) for field in FIELDS),
        Input("summary-form-request", "data"),
        State("view", "data"),
    )
    def open_form(request: dict[str, Any], shown: dict[str, Any]) -> tuple[Any, ...]:
        replacing = request.get("replacing") and Aggregate.model_validate(request["replacing"])
        draft = first_draft(*door.enter(shown), replacing)
        words = ("Edit the summary", "Save") if replacing else ("Add a summary", "Add")
        return True, *words, None, *(getattr(draft, field) for field in FIELDS)

    @app.callback(
        Output("summary-column", "options"),
        Output("summary-of", "options"),
        Output("summary-column", "value"),
        Output("summary-of", "value"),
        *(Output(f"summary-{field}-field", "hidden") for field in _OPTIONAL),
        Output("summary-formula", "children"),
        *(Input(f"summary-{field}", "value") for field in FIELDS),
        State("view", "data"),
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
            preview,
        )

    to_script(
        app,
        "submitSummary",
        Input("summary-fields", "n_submit"),
        State("summary-form-request", "data"),
        *(State(f"summary-{field}", "value") for field in FIELDS),
    )
