"""The empty elements of the Distributions tab."""

from dash import html

from dashboard.panels.markup import aria


def distributions_frame() -> html.Div:
    table = html.Section(
        [html.Div(id="spread-table-tools"), html.Div(id="spread-grid-holder")], id="spread-table"
    )
    chart = html.Div([html.Div(id="spread-chart"), html.Div(id="spread-overlay")], id="spread-box")
    parts = [
        table,
        html.Section(chart, id="spread-picture", **aria(label="Overview of all rows")),
        html.Div(id="spread-side"),
        html.Div(id="show-me"),
        html.Div(id="spread-message"),
    ]
    return html.Div(
        [html.Div(id="spread-tools"), html.Div(parts, id="spread-body")],
        id="distributions",
        hidden=True,
    )
