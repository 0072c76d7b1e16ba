"""The forms that add a summary and split a group."""

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.analysis.functions import FUNCTIONS
from dashboard.analysis.overview.form import SummaryForm
from dashboard.view.overview import MOST_BINS


def summary_form(draft: SummaryForm, editing: bool, gesture: str) -> dbc.Form:
    """Its choices of columns, and which fields show, follow the function once it is on the page."""
    functions = [{"label": f"{f.title} ({f.name})", "value": f.name} for f in FUNCTIONS.values()]
    criteria = text_input("summary-criteria", value=draft.criteria, placeholder=">60")
    column, of = (
        dbc.Select([name] if name else [], name, id=f"summary-{part}")
        for part, name in (("column", draft.column), ("of", draft.of))
    )
    return form(
        "summary",
        gesture,
        *(("Edit the summary", "Save") if editing else ("Add a summary", "Add")),
        field("Calculate", dbc.Select(functions, draft.function, id="summary-function")),
        field("Column", column),
        field(
            "Condition",
            criteria,
            "As in Excel: >60, <=0, <>UA, Private*, or = for blanks.",
            hidden=True,
        ),
        field("Take the values from", of, hidden=True),
        field(
            "N", text_input("summary-k", value=draft.k, type="number", min=1, step=1), hidden=True
        ),
        html.P(id="summary-caution", className="form-caution", role="status"),
        dcc.Store("summary-proposed", data=None if editing else draft.function),
        html.Div(id="summary-formula", className="formula-preview"),
    )


def split_form(title: str, example: str) -> dbc.Form:
    ways = [
        {"label": "At values that I type", "value": "typed"},
        {"label": "Into groups of even size", "value": "even"},
    ]
    typed = text_input("split-typed", value="", placeholder=f"For example: {example}")
    parts = text_input("split-parts", value=3, type="number", min=2, max=MOST_BINS, step=1)
    return form(
        "split",
        "split",
        title,
        "Split",
        dbc.RadioItems(ways, "typed", id="split-way", name="way", className="mb-3"),
        field("Start a new group at", typed, "Put a semicolon between values."),
        field("Number of groups", parts, hidden=True),
    )


def text_input(name: str, **properties: object) -> dbc.Input:
    return dbc.Input(id=name, autocomplete="off", **properties)


def field(
    label: str, control: dbc.Input | dbc.Select, hint: str | None = None, *, hidden: bool = False
) -> html.Div:
    control.name = control.id.partition("-")[2]
    parts = [dbc.Label(label, html_for=control.id), control, hint and dbc.FormText(hint)]
    return html.Div(parts, id=f"{control.id}-field", className="mb-3", hidden=hidden)


def form(name: str, gesture: str, title: str, verb: str, *fields: Component) -> dbc.Form:
    """Submitting it sends the gesture with its fields, by name, as the argument `form`."""
    buttons = [
        dbc.Button("Cancel", type="button", color="link", className="form-cancel"),
        dbc.Button(verb, id=f"{name}-submit", type="submit"),
    ]
    return dbc.Form(
        [
            html.H2(title, id="form-title", className="clip"),
            dbc.Input(type="hidden", name="gesture", value=gesture),
            *fields,
            html.Div(className="form-error", role="alert"),
            html.Div(buttons, className="form-buttons"),
        ],
        id=f"{name}-form",
    )
