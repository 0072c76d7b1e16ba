"""Every gesture by its name, and the view that follows from one."""

from typing import Any

from dashboard.analysis import findings, fitting, total_rows, views
from dashboard.analysis.arguments import call
from dashboard.analysis.blocks import gestures as blocks
from dashboard.analysis.distributions import making, selecting
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.filters import gestures as filters
from dashboard.analysis.formulas import gestures as formulas
from dashboard.analysis.overview import customising, navigation, summarising
from dashboard.analysis.sheet import gestures as sheet
from dashboard.analysis.source import Source
from dashboard.analysis.views import openable_view
from dashboard.errors import InputError
from dashboard.view import View

GESTURES: dict[str, Any] = {
    gesture.__name__: gesture
    for module in (
        navigation,
        customising,
        summarising,
        sheet,
        filters,
        making,
        selecting,
        blocks,
        formulas,
        findings,
        fitting,
        total_rows,
        views,
    )
    for gesture in module.GESTURES
}
"""Each takes the source, the view and its own arguments, and gives the next view."""


def apply_gesture(source: Source, view: View, gesture: dict[str, Any]) -> View:
    name = gesture.get("type")
    if not isinstance(name, str) or name not in GESTURES:
        raise InputError(f"There is no gesture “{name}”.")
    return openable_view(
        source, call(GESTURES[name], gesture, with_added(source, view.added), view)
    )
