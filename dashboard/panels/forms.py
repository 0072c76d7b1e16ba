"""The forms that add a summary and split a group."""

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from dashboard.analysis.functions import FUNCTIONS
from dashboard.view.overview import MOST_BINS


def summary_form() -> dbc.Modal:
    functions = [{"label": f"{f.title} ({f.name})", "value": f.name} for f in FUNCTIONS.values()]
    criteria_help = "As in Excel: >60, <=0, <>UA, Private* or, for blanks, just =."
    return _dialog(
        "summary",
        _field("Calculate", dbc.Select(id="summary-function", options=functions)),
        _field("Column", dbc.Select(id="summary-column")),
        _field("Condition", _text("summary-criteria", placeholder=">60"), criteria_help),
        _field("Take the values from", dbc.Select(id="summary-of")),
        _field("N", _text("summary-k", type="number", min=1, step=1)),
        html.Div(id="summary-formula", className="formula-preview"),
    )


def split_form() -> dbc.Modal:
    ways = [
        {"label": "At values that I type", "value": "typed"},
        {"label": "Into groups of even size", "value": "even"},
    ]
    return _dialog(
        "split",
        dbc.RadioItems(id="split-way", options=ways, value="typed", className="mb-3"),
        _field("Start a new group at", _text("split-typed"), "Put a semicolon between values."),
        _field(
            "Number of groups", _text("split-parts", type="number", min=2, max=MOST_BINS, step=1)
        ),
    )


def _text(name: str, **properties: object) -> dbc.Input:
    return dbc.Input(id=name, autocomplete="off", **properties)


def _field(label: str, control: dbc.Input | dbc.Select, hint: str | None = None) -> html.Div:
    name = control.id
    parts = [dbc.Label(label, html_for=name), control, hint and dbc.FormText(hint)]
    return html.Div(parts, id=f"{name}-field", className="mb-3")


def _dialog(name: str, *fields: Component) -> dbc.Modal:
    error = html.Div(id=f"{name}-error", className="form-error", role="alert")
    form = dbc.Form(
        [
            dbc.ModalBody([*fields, error]),
            dbc.ModalFooter(dbc.Button(id=f"{name}-submit", type="submit", color="primary")),
        ],
        id=f"{name}-fields",
    )
    title = dbc.ModalHeader(dbc.ModalTitle(id=f"{name}-title", className="clip"))
    return dbc.Modal([title, form], id=f"{name}-form", fade=False, labelledby=f"{name}-title")
