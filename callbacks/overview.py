"""The overview: grouping, zooming and summaries, and the forms for a split and a summary."""

from dash import Dash, Input, Output, html

from dashboard.analysis.overview import customising, navigation, summarising
from dashboard.analysis.overview.customising import example_cuts
from dashboard.panels.forms import split_form
from dashboard.panels.overview import overview_drawing
from dashboard.view.overview import Step
from dashboard.web.access import AccessControl

from .base import FormRequest, Panel, on_view
from .summary_form import summary_form_callbacks


class _SplitRequest(FormRequest):
    group: Step | None
    label: str


def _split_form_callbacks(app: Dash, access: AccessControl) -> None:
    @app.callback(Output("form", "children", allow_duplicate=True), Input("split-request", "data"))
    def open_form(given: object) -> html.Div:
        request = _SplitRequest.model_validate(given)
        title = f"Split {request.label}" if request.group else f"My own groups of {request.label}"
        return request.holding(
            split_form(title, example_cuts(*request.source_and_view(access), request.group))
        )

    @app.callback(
        Output("split-typed-field", "hidden"),
        Output("split-parts-field", "hidden"),
        Input("split-way", "value"),
    )
    def follow_form(way: str) -> tuple[bool, bool]:
        return way != "typed", way != "even"


PANEL = Panel(
    "overview",
    depends_on=lambda s: (
        s.view.overview,
        s.view.sort,
        s.room.but(window_height=0, first_column=0),
    ),
    draw=lambda s: overview_drawing(s.source, s.view, s.room),
    gestures=on_view(*navigation.GESTURES, *customising.GESTURES, *summarising.GESTURES),
    forms=(summary_form_callbacks, _split_form_callbacks),
)
