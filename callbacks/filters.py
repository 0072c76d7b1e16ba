"""The filter panel, which is beside every tab."""

from dashboard.analysis.filters.gestures import GESTURES
from dashboard.panels.filters import filters_drawing

from .base import Panel, on_view

PANEL = Panel(
    "filters",
    depends_on=lambda s: (s.view.widgets, s.view.filter_panel),
    draw=lambda s: filters_drawing(s.source, s.view),
    gestures=on_view(*GESTURES),
)
