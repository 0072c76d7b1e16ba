"""Translation between the page and the logic: gesture to new view, view to panels."""

from dash import Dash

from callbacks import (
    column_form,
    distribution_form,
    gestures,
    importing,
    refusals,
    split_form,
    summary_form,
)
from dashboard.web.door import Door


def register_all(app: Dash, door: Door) -> None:
    for module in (gestures, importing, summary_form, split_form, distribution_form, column_form):
        module.register(app, door)
    refusals.register(app)
