"""The empty elements of the Formulas tab."""

from dash import html

from dashboard.panels.markup import aria


def formulas_frame() -> html.Div:
    cells = [html.Div(id=name) for name in ("cell-grid-holder", "cells-sheets", "cells-lists")]
    handle = html.Div(
        id="lift-handle",
        role="slider",
        tabIndex=0,
        title="Drag up to lift the cell, or use the arrow keys. In the grid: Alt+Up and Alt+Down.",
        **aria(
            label="Height of the picked cell", orientation="vertical", valuemin="0", valuemax="30"
        ),
    )
    box = [
        html.Div(id="stage-chart"),
        html.Canvas(id="stage-labels", role="img"),
        html.Div(id="stage-note"),
        handle,
    ]
    tiles = {"number": "Input", "formula": "Formula", "range": "Range", "warning": "Uses a blank"}
    key = [
        html.Span(text, style={"--swatch": f"var(--tile-{kind})"}) for kind, text in tiles.items()
    ]
    stage = [
        html.Div(id="stage-tools", className="tool-row"),
        html.Div(box, id="stage-box"),
        html.Div(
            [html.Span("Flows from blue to orange", className="flow"), *key],
            id="stage-key",
            className="status-line",
        ),
    ]
    body = [
        html.Section(cells, id="cells-left", **aria(label="Cells")),
        html.Section(stage, id="stage", **aria(label="3D view")),
    ]
    parts = [
        html.Div(id="cells-tools", className="tool-row"),
        html.Div(id="cells-message"),
        html.Div(body, id="cells-body"),
    ]
    return html.Div(parts, id="formulas", hidden=True)
