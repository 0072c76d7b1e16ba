"""The scatter plot. Its coordinates are fractions of the axes, which a drag hands back."""

import html
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.filters.scatter import Density, Points, Side, marks_of, side_of
from dashboard.analysis.formatting import brief
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.panels.markup import Element, button, el, gesture, icon
from dashboard.reading.text import clipped
from dashboard.view import View
from dashboard.view.filters import Scatter

_WIDTH, _HEIGHT = 280, 200
_LONGEST_LABEL = 10
_GREY, _BLUE = "130,142,162", "47,110,230"


def _margin(source: Source, scatter: Scatter) -> dict[str, int]:
    """Words need more room than numbers."""
    across, up = (side_of(source, name).axis for name in (scatter.x, scatter.y))
    return {"l": 44 if up else 70, "r": 8, "t": 6, "b": 22 if across else 70}


def scatter_tools(source: Source, scatter: Scatter) -> Element:
    def choose(side: str, name: str) -> Element:
        pick = {"do": "pick", "gesture": {"type": "set_scatter", "side": side}, "chosen": [name]}
        tip = name if side_of(source, name).axis else f"{name}: its commonest values"
        return button(
            f"tool by-column scatter-{side}",
            pick,
            el("span", "clip", name),
            icon("chevron-down"),
            title=tip,
        )

    margin = _margin(source, scatter)
    area = {
        "left": margin["l"],
        "bottom": margin["b"],
        "width": _WIDTH - margin["l"] - margin["r"],
        "height": _HEIGHT - margin["t"] - margin["b"],
    }
    return el(
        "Fragment",
        "",
        el(
            "div",
            "scatter-sides",
            choose("y", scatter.y),
            el("span", "quiet", "against"),
            choose("x", scatter.x),
        ),
        el(
            "Brush",
            "scatter-area",
            dragged=gesture("drag_box"),
            box=True,
            style=area,
            title="Drag a box to keep its rows",
        ),
    )


def scatter_figure(source: Source, view: View, scatter: Scatter) -> dict[str, Any]:
    across = side_of(source, scatter.x)
    marks = marks_of(source, scatter, selected(source, view))
    return {
        "data": _points(marks) if isinstance(marks, Points) else _density(marks),
        "layout": {
            "width": _WIDTH,
            "height": _HEIGHT,
            "margin": _margin(source, scatter),
            "xaxis": _axis(across) | {"tickangle": 0 if across.axis else -90},
            "yaxis": _axis(side_of(source, scatter.y)),
            "font": {"size": 10},
            "hovermode": False,
            "dragmode": False,
            "showlegend": False,
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
        },
    }


def _axis(side: Side) -> dict[str, Any]:
    values, fractions = side.ticks()
    reach = side.axis.high - side.axis.low if side.axis else 0
    labels = (brief(value, side.column, reach) for value in values)
    short = (clipped(text, _LONGEST_LABEL) for text in labels)
    return {
        "range": [0, 1],
        "fixedrange": True,
        "zeroline": False,
        "gridcolor": f"rgba({_GREY},0.2)",
        "tickvals": fractions,
        "ticktext": [html.escape(text, quote=False) for text in short],
    }


def _points(points: Points) -> list[dict[str, Any]]:
    layers = [
        (~points.selected, f"rgba({_GREY},0.55)", 4),
        (points.selected, f"rgba({_BLUE},0.85)", 6),
    ]
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "x": points.x[chosen].round(4).tolist(),
            "y": points.y[chosen].round(4).tolist(),
            "marker": {"color": colour, "size": size},
            "cliponaxis": False,
        }
        for chosen, colour, size in layers
    ]


def _density(density: Density) -> list[dict[str, Any]]:
    """The stronger the colour the more rows, by their logarithm."""

    def layer(
        counts: NDArray[np.int64], colour: str, faintest: float, strongest: float
    ) -> dict[str, Any]:
        up, across = counts.shape
        return {
            "type": "heatmap",
            "x": np.linspace(0, 1, across + 1).tolist(),
            "y": np.linspace(0, 1, up + 1).tolist(),
            "z": [[z or None for z in row] for row in np.log1p(counts).round(2).tolist()],
            "zmin": 0,
            "zmax": float(np.log1p(counts.max(initial=1))),
            "colorscale": [[0, f"rgba({colour},{faintest})"], [1, f"rgba({colour},{strongest})"]],
            "showscale": False,
        }

    # Each cell is drawn in one colour, so that blue is not muddied by the grey beneath it.
    return [
        layer(density.every * (density.selected == 0), _GREY, 0.12, 0.6),
        layer(density.selected, _BLUE, 0.3, 1),
    ]
