"""A module for each panel: gesture to new view, view to panel."""

from dash import Dash

from callbacks import bar, gestures, overview, sheet, split_form, summary_form
from dashboard.web.door import Door


def register_all(app: Dash, door: Door) -> None:
    for module in (gestures, bar, overview, sheet, summary_form, split_form):
        module.register(app, door)
