"""Rectangles at pixel positions, as a Plotly figure.

One pair of axes and two traces draw several times faster than a subplot for each chart.
"""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float


@dataclass
class Canvas:
    """Collects rectangles, and makes one Plotly figure of them."""

    _plain: list[tuple[Box, str, None]] = field(default_factory=list)
    _tipped: list[tuple[Box, str, list[Any]]] = field(default_factory=list)

    def fill(self, box: Box, colour: str) -> None:
        self._plain.append((box, colour, None))

    def bar(self, box: Box, colour: str, tip: str, start: int) -> None:
        """Adds a bar, under any fills. It shows `tip`, and a click takes the sheet to `start`."""
        self._tipped.append((box, colour, [tip, start]))

    def figure(self, width: int, height: int) -> dict[str, Any]:
        width, height = max(width, 10), max(height, 10)  # Plotly draws nothing smaller.
        axis = {"visible": False, "fixedrange": True}
        return {
            # Tips are shown by assets/js as plain text; Plotly's own would read markup in them.
            "data": [_trace(self._tipped, "none"), _trace(self._plain, "skip")],
            "layout": {
                "width": width,
                "height": height,
                "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
                "xaxis": {**axis, "range": [0, width]},
                "yaxis": {**axis, "range": [height, 0]},
                "barmode": "overlay",
                "hovermode": "closest",
                "dragmode": False,
                "showlegend": False,
                "paper_bgcolor": "rgba(0,0,0,0)",
                "plot_bgcolor": "rgba(0,0,0,0)",
            },
        }


def _trace(marks: list[tuple[Box, str, Any]], hover: str) -> dict[str, Any]:
    boxes = [box for box, _, _ in marks]
    return {
        "type": "bar",
        "x": [round(box.left + box.width / 2, 1) for box in boxes],
        "width": [round(box.width, 1) for box in boxes],
        "base": [round(box.top, 1) for box in boxes],
        "y": [round(box.height, 1) for box in boxes],
        "marker": {"color": [colour for _, colour, _ in marks], "line": {"width": 0}},
        "customdata": [data for _, _, data in marks],
        "hoverinfo": hover,
    }
