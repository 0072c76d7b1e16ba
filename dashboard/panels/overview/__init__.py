"""The overview: words and buttons as markup, and every bar in one Plotly figure behind them."""

from typing import Any

from dashboard.analysis.overview.listing import listing_of
from dashboard.analysis.source import Source
from dashboard.panels.markup import el
from dashboard.panels.overview import groups, heading, tools
from dashboard.panels.overview.canvas import Canvas
from dashboard.panels.overview.figure import figure_of
from dashboard.panels.overview.geometry import UNGROUPED_WIDTH, Viewport, geometry_of
from dashboard.panels.overview.scene import Scene
from dashboard.view import View


def overview_drawing(source: Source, view: View, viewport: Viewport) -> dict[str, Any]:
    if not view.overview.by:
        prompt = "Group the rows by a column to see the whole sheet at a glance."
        return {
            "figure": Canvas().figure(0, 0),
            "tools": tools.group_by_row(view.overview),
            "groups": el("p", "empty", prompt),
            "width": view.overview.width or UNGROUPED_WIDTH,
        }
    listing = listing_of(source, view)
    scene = Scene(listing, geometry_of(listing, viewport))
    return {
        "figure": figure_of(scene),
        "tools": tools.tools(listing),
        "heading": heading.heading(scene),
        "groups": groups.groups(scene),
        "status": heading.status(scene),
        "width": scene.geometry.panel_width,
        "list": scene.geometry.to_json(),
    }
