"""The form that makes a distribution column. Styles show the fields that its choices need."""

from typing import get_args

import dash_bootstrap_components as dbc
from dash import html

from dashboard.analysis.distributions.form import DistributionForm
from dashboard.analysis.source import Source
from dashboard.panels.forms import field, form, text_input
from dashboard.view.distributions import Period


def distribution_form(source: Source, draft: DistributionForm, editing: bool) -> dbc.Form:
    every = {column.name: column.name for column in source.table.columns}
    numbers = {column.name: column.name for column in source.table.columns if column.is_numeric}
    dated = {column.name: column.name for column in source.table.columns if column.is_dated}

    def chosen(name: str, label: str, options: dict[str, str]) -> html.Div:
        # A select takes the empty value for its placeholder. No column is named by a space.
        listed = [{"value": value or " ", "label": text} for value, text in options.items()]
        return field(
            label, dbc.Select(listed, getattr(draft, name) or " ", id=f"distribution-{name}")
        )

    def typed(name: str, label: str, hint: str) -> html.Div:
        return field(
            label, text_input(f"distribution-{name}", value=getattr(draft, name), placeholder=hint)
        )

    rows = {"groups": "Each value of a column", "each": "Each row of the table"}
    ways = {"values": "A column’s values"} | ({"columns": "Columns of counts"} if numbers else {})
    fields = [
        chosen("rows", "A row for", rows | ({"slices": "Each slice of time"} if dated else {})),
        chosen("label", "Named by", {"": "Its number", **every}),
        chosen("group", "Column", every),
        chosen("moment", "Dates", dated),
        chosen("every", "One starts every", {name: name.capitalize() for name in get_args(Period)}),
        typed("covers", "Periods in each slice", "1"),
        chosen("way", "Made from", ways | {"list": "Lists in cells"}),
        chosen("column", "Column", every),
        chosen("first", "From", numbers),
        chosen("last", "To", numbers),
        typed("positions", "Their positions", "Automatic, or 2.5; 7.5; 15"),
        chosen("weight", "Each row counts", {"": "Once", **{n: f"By {n}" for n in numbers}}),
        typed("bins", "About how many bins", "Automatic"),
        typed("edges", "Or bins start at", "0; 15; 60 or low; mid; high"),
        chosen(
            "ordered", "Bins are in an order", {"": "Automatic", "yes": "Yes", "no": "No (nominal)"}
        ),
        typed("name", "Name", "Automatic"),
    ]
    words = ("Change the distribution", "Save") if editing else ("Add a distribution", "Add")
    return form(
        "distribution", "save_distribution", *words, html.Div(fields, className="form-grid")
    )
