"""The form that adds or edits a summary, of the overview or of a rich table."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update

from dashboard.analysis.blocks.gestures import conditional_form
from dashboard.analysis.functions import function_named
from dashboard.analysis.overview.form import (
    SummaryForm,
    caution_for,
    example_formula,
    first_draft,
    fitted,
    with_usual_function,
)
from dashboard.errors import InputError
from dashboard.panels.forms import summary_form
from dashboard.view.overview import Aggregate
from dashboard.web.access import AccessControl

from .base import FormRequest, Position

_FIELDS = ("function", "column", "criteria", "of", "k")
_OPTIONAL = ("criteria", "of", "k")


class _SummaryRequest(FormRequest):
    replacing: Aggregate | None = None
    block: str | None = None
    """With `index`, the field of a rich table that the form is for."""
    index: Position = 0


def summary_form_callbacks(app: Dash, access: AccessControl) -> None:
    @app.callback(
        Output("form", "children", allow_duplicate=True), Input("summary-request", "data")
    )
    def open_form(given: object) -> html.Div:
        request = _SummaryRequest.model_validate(given)
        (source, view), editing, gesture = (
            request.source_and_view(access),
            request.replacing,
            "save_summary",
        )
        if request.block is not None:
            editing, gesture = conditional_form(view, request.block, request.index), "save_measure"
        return request.holding(
            summary_form(first_draft(source, view, editing), bool(editing), gesture)
        )

    @app.callback(
        Output("summary-column", "options"),
        Output("summary-of", "options"),
        Output("summary-column", "value"),
        Output("summary-of", "value"),
        *(Output(f"summary-{field}-field", "hidden") for field in _OPTIONAL),
        Output("summary-formula", "children"),
        Output("summary-caution", "children"),
        Output("summary-function", "value"),
        Output("summary-proposed", "data"),
        *(Input(f"summary-{field}", "value") for field in _FIELDS),
        State("summary-proposed", "data"),
        State("summary-request", "data"),
        prevent_initial_call=False,
    )
    def follow_form(*given: Any) -> tuple[Any, ...]:
        request = _SummaryRequest.model_validate(given[-1])
        source, view = request.source_and_view(access)
        typed = SummaryForm(*given[:-2])
        draft, columns, values = fitted(source, typed)
        # The function follows the column's role until a person chooses one.
        is_proposed = typed.function == given[-2]
        if is_proposed and ctx.triggered_id == "summary-column" and draft.function != "COUNTIF":
            draft, columns, values = fitted(source, with_usual_function(source, draft))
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
            [] if request.block is not None else preview,
            caution_for(source, draft),
            no_update if draft.function == typed.function else draft.function,
            draft.function if is_proposed else None,
        )
