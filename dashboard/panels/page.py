"""The frame of the page. Callbacks fill it from the view."""

from typing import Any

import plotly
from dash import dcc, html
from dash.fingerprint import build_fingerprint

from dashboard.panels.markup import aria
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


def index(folder: str) -> str:
    return _INDEX.replace("FOLDER", folder)


def page(limits: Limits, tab_frames: list[html.Div]) -> html.Div:
    refusal: dict[str, Any] = {
        "data-most-bytes": limits.bytes,
        "data-refusal": limits.refusal("bytes"),
    }
    return html.Div(
        [
            html.Header(id="bar"),
            html.Nav(id="findings", hidden=True, **aria(label="What stands out")),
            html.Main(
                [
                    html.Div(
                        [html.Nav(id="tabs"), html.Div(tab_frames, id="tab-pages")], id="tabbed"
                    ),
                    _filters(),
                ]
            ),
            html.Div(id="home", hidden=True),
            html.Div(id="uploads", **refusal),
            html.Dialog(id="import", **aria(labelledby="import-title")),
            html.Dialog(id="form", **aria(labelledby="form-title")),
            html.Dialog(id="share", **aria(labelledby="share-title")),
            html.Div(id="notices", role="status"),
            *(dcc.Store(id=name) for name in _STORES),
        ],
        id="app",
    )


def _filters() -> html.Aside:
    scatter = html.Div([html.Div(id="scatter-tools"), html.Div(id="scatter-chart")], id="scatter")
    parts = [html.Div(id="filter-tools"), scatter, html.Div(id="widgets")]
    return html.Aside(parts, id="filters", hidden=True, **aria(label="Filters"))
