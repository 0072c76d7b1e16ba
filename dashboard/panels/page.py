"""The frame of the page. Callbacks fill it from the view."""

from typing import Any

import dash_ag_grid as dag
import plotly
from dash import dcc, html
from dash.fingerprint import build_fingerprint

from dashboard.analysis.sheet.rows import BLOCK_ROWS
from dashboard.settings import Limits

_PLOTLY = build_fingerprint(
    "_dash-component-suites/plotly/package_data/plotly.min.js", plotly.__version__, 0
)
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" href="assets/icon.svg">
<script src="FOLDER/theme.js"></script>
<link rel="stylesheet" href="FOLDER/font/bootstrap-icons.min.css">
<link rel="stylesheet" href="FOLDER/styles.css">
{%css%}
<link id="plotly" rel="preload" as="script" href="PLOTLY">
</head>
<body>
{%app_entry%}
<footer>{%config%}{%scripts%}{%renderer%}</footer>
<script type="module" src="FOLDER/main.mjs"></script>
</body>
</html>""".replace("PLOTLY", _PLOTLY)

_STORES = [
    "gesture",
    "answer",
    "refusal",
    "summary-request",
    "split-request",
    "distribution-request",
    "column-request",
    "import-request",
    "import-answer",
]
_GRID_OPTIONS = {
    "rowHeight": 28,
    "headerHeight": 70,
    "rowBuffer": 2,
    "cacheBlockSize": BLOCK_ROWS,
    # assets/js/sheet/rows.js decides which blocks are worth fetching and keeping.
    "maxBlocksInCache": 2,
    # With -1, for no limit, the grid asks for one block and then waits for its answer.
    "maxConcurrentDatasourceRequests": 10**9,
    "animateRows": False,
    "enableBrowserTooltips": True,
    "suppressColumnMoveAnimation": True,
    "suppressDragLeaveHidesColumns": True,
    "suppressNoRowsOverlay": True,
    "suppressScrollOnNewData": True,
}


def index(folder: str) -> str:
    return _INDEX.replace("FOLDER", folder)


def page(limits: Limits) -> html.Div:
    refusal: dict[str, Any] = {
        "data-most-bytes": limits.bytes,
        "data-refusal": limits.refusal("bytes"),
    }
    return html.Div(
        [
            html.Header(id="bar"),
            html.Nav(id="findings", hidden=True, **_aria(label="What stands out")),
            html.Main([html.Div([html.Nav(id="tabs"), _tab_pages()], id="tabbed"), _filters()]),
            html.Div(id="home", hidden=True),
            html.Div(id="uploads", **refusal),
            html.Dialog(id="import", **_aria(labelledby="import-title")),
            html.Dialog(id="form", **_aria(labelledby="form-title")),
            html.Dialog(id="share", **_aria(labelledby="share-title")),
            html.Div(id="notices", role="status"),
            *(dcc.Store(id=name) for name in _STORES),
        ],
        id="app",
    )


def _aria(**properties: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in properties.items()}


def _tab_pages() -> html.Div:
    explore = html.Div([_overview(), _splitter(), _sheet()], id="explore")
    return html.Div([explore, _distributions(), _blocks(), _formulas()], id="tab-pages")


def _formulas() -> html.Div:
    cells = [html.Div(id=name) for name in ("cell-grid-holder", "cells-sheets", "cells-lists")]
    handle = html.Div(
        id="lift-handle",
        role="slider",
        tabIndex=0,
        title="Drag up to lift the cell, or use the arrow keys. In the grid: Alt+Up and Alt+Down.",
        **_aria(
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
        html.Section(cells, id="cells-left", **_aria(label="Cells")),
        html.Section(stage, id="stage", **_aria(label="3D view")),
    ]
    parts = [
        html.Div(id="cells-tools", className="tool-row"),
        html.Div(id="cells-message"),
        html.Div(body, id="cells-body"),
    ]
    return html.Div(parts, id="formulas", hidden=True)


def _blocks() -> html.Div:
    parts = [html.Div(id=f"rich-{part}") for part in ("tools", "canvas", "result")]
    fields = html.Section(id="rich-fields", **_aria(label="Fields"))
    return html.Div([fields, html.Div(parts, id="rich-main")], id="blocks", hidden=True)


def _distributions() -> html.Div:
    table = html.Section(
        [html.Div(id="spread-table-tools"), html.Div(id="spread-grid-holder")], id="spread-table"
    )
    chart = html.Div([html.Div(id="spread-chart"), html.Div(id="spread-overlay")], id="spread-box")
    parts = [
        table,
        html.Section(chart, id="spread-picture", **_aria(label="Overview of all rows")),
        html.Div(id="spread-side"),
        html.Div(id="show-me"),
        html.Div(id="spread-message"),
    ]
    return html.Div(
        [html.Div(id="spread-tools"), html.Div(parts, id="spread-body")],
        id="distributions",
        hidden=True,
    )


def _overview() -> html.Section:
    body = html.Div(
        [html.Div(id="overview-groups"), html.Div(id="overview-chart")], id="overview-body"
    )
    return html.Section(
        [
            html.Div(id="overview-tools"),
            html.Div([html.Div(id="overview-heading"), body], id="overview-scroll"),
            html.Div(id="overview-status", className="status-line"),
        ],
        id="overview",
        **_aria(label="Overview"),
    )


def _filters() -> html.Aside:
    scatter = html.Div([html.Div(id="scatter-tools"), html.Div(id="scatter-chart")], id="scatter")
    parts = [html.Div(id="filter-tools"), scatter, html.Div(id="widgets")]
    return html.Aside(parts, id="filters", hidden=True, **_aria(label="Filters"))


def _splitter() -> html.Div:
    return html.Div(
        id="splitter",
        role="separator",
        tabIndex=0,
        title="Drag to resize the overview. Double-click to fit it.",
        **_aria(orientation="vertical", label="Width of the overview"),
    )


def _sheet() -> html.Section:
    grid = dag.AgGrid(
        id="grid", rowModelType="infinite", dashGridOptions=_GRID_OPTIONS, style={"height": None}
    )
    return html.Section(
        [
            html.Div(id="sheet-tools", className="tool-row"),
            grid,
            html.Div(id="sheet-rescue"),
            html.Div(id="sheet-status", className="status-line"),
        ],
        id="sheet",
        **_aria(label="Sheet"),
    )
