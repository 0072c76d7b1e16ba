"""Every gesture by its name, and the view that follows from one."""

from collections.abc import Callable
from functools import cache
from typing import Any

from pydantic import ConfigDict, ValidationError, validate_call

from dashboard.analysis import fitting, views
from dashboard.analysis.blocks import gestures as blocks
from dashboard.analysis.distributions import making, selecting
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.filters import gestures as filters
from dashboard.analysis.overview import customising, navigation, summarising
from dashboard.analysis.sheet import gestures as sheet
from dashboard.analysis.source import Source
from dashboard.analysis.views import openable_view
from dashboard.errors import InputError
from dashboard.view import View, first_fault

Gesture = Callable[..., View]
"""Takes the source, the view and its own arguments, and gives the next view."""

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
        fitting,
        views,
    )
    for gesture in module.GESTURES
}


def apply_gesture(source: Source, view: View, gesture: dict[str, Any]) -> View:
    arguments = dict(gesture)
    name = arguments.pop("type", None)
    if not isinstance(name, str) or name not in GESTURES:
        raise InputError(f"There is no gesture “{name}”.")
    try:
        return openable_view(
            source, _validated(name)(with_added(source, view.added), view, **arguments)
        )
    except ValidationError as error:
        raise InputError(f"That cannot be used: {first_fault(error)}") from None


@cache
def _validated(name: str) -> Gesture:
    validated: Gesture = validate_call(config=ConfigDict(arbitrary_types_allowed=True))(
        GESTURES[name]
    )
    return validated
