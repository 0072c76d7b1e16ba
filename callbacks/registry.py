"""What a gesture is: a function whose annotations check its arguments, and the role it needs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from dashboard.analysis.arguments import call
from dashboard.view import View
from dashboard.web.door import Door, Role, Visit

Json = dict[str, Any]


@dataclass(frozen=True)
class Context:
    """The table and the view that a gesture was made on."""

    door: Door
    visit: Visit
    view: View


@dataclass(frozen=True)
class Shown:
    """A gesture's outcome: this view of this table."""

    visit: Visit
    view: View
    message: str | None = None
    dialogs: Json = field(default_factory=dict)
    saved: Json | None = None
    """What the page is told of an edit."""


@dataclass(frozen=True)
class Opening:
    """A gesture's outcome: this table, on a view that has yet to be fitted to it."""

    table: object
    view: object = None


Outcome = Shown | Opening | Json
"""Plain JSON is the whole answer, such as the home page."""


@dataclass(frozen=True)
class Gesture:
    handler: Callable[..., Outcome]
    on: Literal["table", "dataset", "server"]
    """What the handler is given first: a `Context`; the door and the dataset that the gesture
    names; or the door alone, which checks whatever is then asked of it."""
    needs: Role = Role.READER

    def apply(self, arguments: Json, *first: object) -> Outcome:
        return call(self.handler, arguments, *first)
