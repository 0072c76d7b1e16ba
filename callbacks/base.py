"""What a panel's module declares: its gestures, its questions, its forms and how it is drawn."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal

from dash import Dash, html
from dash.development.base_component import Component
from pydantic import ConfigDict, Field

from dashboard.analysis.source import Source
from dashboard.editing.changes import PendingEdit
from dashboard.panels.filters import PANEL_WIDTH
from dashboard.panels.findings import STRIP_HEIGHT
from dashboard.panels.overview.geometry import Viewport
from dashboard.view import View, ViewGesture
from dashboard.view.base import Frozen
from dashboard.web.access import AccessControl, OpenTable, Role
from dashboard.web.routes import Question

Json = dict[str, Any]
Position = Annotated[int, Field(ge=0, le=2**53)]


@dataclass(frozen=True)
class Context:
    """The table and the view that a gesture was made on."""

    access: AccessControl
    opened: OpenTable
    view: View


@dataclass(frozen=True)
class Shown:
    """A gesture's outcome: this view of this table."""

    opened: OpenTable
    view: View
    message: str | None = None
    dialogs: Json = field(default_factory=dict)
    saved: Json | None = None
    """What the page is told of an edit."""


@dataclass(frozen=True)
class Opening:
    """A gesture's outcome: this table, on a view that has yet to be checked against it."""

    table: object
    view: object = None


Outcome = Shown | Opening | Json
"""Plain JSON is the whole answer, such as the home page."""


@dataclass(frozen=True)
class Gesture:
    """A function whose annotations check the page's arguments, and the role that it needs.

    `on` says what the function is given before those arguments, and what it returns:

    view     the source and the view; the next view
    data     the source and the view; an edit to save, or None
    table    a `Context`; an `Outcome`
    dataset  the access control and the dataset that the gesture names; an `Outcome`
    server   the access control, which checks whatever is then asked of it; an `Outcome`
    """

    function: Callable[..., Any]
    on: Literal["view", "data", "table", "dataset", "server"]
    needs: Role = Role.READER


Gestures = dict[str, Gesture]


def on_view(*functions: ViewGesture) -> Gestures:
    """Each under its function's name, as in the next two."""
    return {function.__name__: Gesture(function, "view") for function in functions}


def on_data(*functions: Callable[..., PendingEdit | None]) -> Gestures:
    return {function.__name__: Gesture(function, "data", Role.EDITOR) for function in functions}


def on_table(needs: Role, *functions: Callable[..., Outcome]) -> Gestures:
    return {function.__name__: Gesture(function, "table", needs) for function in functions}


@dataclass(frozen=True)
class Screen:
    """All that a panel may be drawn from."""

    access: AccessControl
    opened: OpenTable
    source: Source
    view: View
    viewport: Viewport
    drawn: dict[str, str]
    """The key of what each panel shows now."""

    @cached_property
    def views(self) -> dict[str, Any]:
        """The views of this table that the caller has saved by name."""
        links, opened = self.access.store.links, self.opened
        return {} if opened.link else links.views(opened.entry, self.access.person or "")

    @property
    def room(self) -> Viewport:
        """What the filter panel and the findings leave for a tab."""
        taken = PANEL_WIDTH if self.view.filter_panel.open and not self.viewport.is_phone else 0
        height = max(0, self.viewport.window_height - STRIP_HEIGHT * self.view.findings)
        width = max(0, self.viewport.window_width - taken)
        return self.viewport.but(window_width=width, window_height=height)


@dataclass(frozen=True)
class Panel:
    name: str
    """The key of its drawing in an answer, by which the page's script for it knows it."""
    depends_on: Callable[[Screen], object]
    """It is drawn again when this changes, or the table, or with `follows_filters` the filters."""
    draw: Callable[[Screen], Json]
    follows_filters: bool = True
    gestures: Gestures = field(default_factory=dict)
    questions: tuple[type[Question], ...] = ()
    """What its script fetches outside the line of gestures, such as rows to scroll through."""
    forms: tuple[Callable[[Dash, AccessControl], None], ...] = ()
    """Each registers the Dash callbacks of one form."""


class FormRequest(Frozen):
    """What the page sends to open a form. A subclass adds what the form is about."""

    model_config = ConfigDict(extra="ignore")

    id: str
    table: str | None = None
    view: Any = None

    def source_and_view(
        self, access: AccessControl, needs: Role = Role.READER
    ) -> tuple[Source, View]:
        return access.open(self.table, needs).source_and_view(self.view)

    def holding(self, form: Component) -> html.Div:
        """The id tells the page that the form that it asked for has arrived."""
        return html.Div(form, id=self.id, key=self.id)
