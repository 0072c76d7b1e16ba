"""The empty elements of the Explore tab: the overview, and the sheet's grid."""

import dash_ag_grid as dag
from dash import html

from dashboard.analysis.sheet.rows import BLOCK_ROWS
from dashboard.panels.markup import aria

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


def explore_frame() -> html.Div:
    return html.Div([_overview(), _splitter(), _sheet()], id="explore")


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
        **aria(label="Overview"),
    )


def _splitter() -> html.Div:
    return html.Div(
        id="splitter",
        role="separator",
        tabIndex=0,
        title="Drag to resize the overview. Double-click to fit it.",
        **aria(orientation="vertical", label="Width of the overview"),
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
        **aria(label="Sheet"),
    )
