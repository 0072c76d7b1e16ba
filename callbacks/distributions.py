"""The Distributions tab, and the form that adds or changes a distribution."""

from typing import Any

from dash import Dash, Input, Output, html

from dashboard.analysis.distributions import making, selecting
from dashboard.analysis.distributions.current import frame_of
from dashboard.analysis.distributions.form import DistributionForm
from dashboard.analysis.distributions.ordering import arrange
from dashboard.analysis.source import Source
from dashboard.panels.distributions import distributions_drawing
from dashboard.panels.distributions.form import distribution_form
from dashboard.panels.distributions.panes import panes_of
from dashboard.panels.distributions.table import table_block
from dashboard.panels.distributions.tooltip import tooltip_text
from dashboard.view import View
from dashboard.web.access import AccessControl
from dashboard.web.routes import Question

from .base import FormRequest, Panel, Position, on_view


class Spreads(Question):
    start: Position

    def answer(self, source: Source, view: View) -> Any:
        frame = frame_of(source, view)
        return table_block(frame, arrange(frame, frame.spec.order, wait=False), self.start)


class Tooltip(Question):
    pin: int | None
    start: Position
    stop: Position
    column: str
    bin: Position | None

    @classmethod
    def route(cls) -> str:
        return "spot"

    def answer(self, source: Source, view: View) -> Any:
        panes = (pane for pane in panes_of(source, view, 1) if pane.pin == self.pin)
        return "".join(tooltip_text(p, self.start, self.stop, self.column, self.bin) for p in panes)


class _DistributionRequest(FormRequest):
    editing: str | None


def _form_callbacks(app: Dash, access: AccessControl) -> None:
    @app.callback(
        Output("form", "children", allow_duplicate=True), Input("distribution-request", "data")
    )
    def open_form(given: object) -> html.Div:
        request = _DistributionRequest.model_validate(given)
        source, view = request.source_and_view(access)
        typed = DistributionForm.of(source, view.distributions, request.editing)
        return request.holding(distribution_form(source, typed, request.editing is not None))


PANEL = Panel(
    "distributions",
    depends_on=lambda s: (s.view.distributions, s.room.window_width, s.room.window_height),
    draw=lambda s: distributions_drawing(
        s.source, s.view, s.room.window_width, s.room.window_height, s.room.is_phone
    ),
    gestures=on_view(*making.GESTURES, *selecting.GESTURES),
    questions=(Spreads, Tooltip),
    forms=(_form_callbacks,),
)
