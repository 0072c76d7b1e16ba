"""The empty elements of the Rich table tab."""

from dash import html

from dashboard.panels.markup import aria


def blocks_frame() -> html.Div:
    parts = [html.Div(id=f"rich-{part}") for part in ("tools", "canvas", "result")]
    fields = html.Section(id="rich-fields", **aria(label="Fields"))
    return html.Div([fields, html.Div(parts, id="rich-main")], id="blocks", hidden=True)
