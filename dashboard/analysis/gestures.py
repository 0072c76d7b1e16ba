"""Every gesture by its name, and the view that follows from one."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from pydantic import ConfigDict, ValidationError, validate_call

from dashboard.analysis import findings, fitting, views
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
from dashboard.view import View, first_fault

Answer = TypeVar("Answer")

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
        views,
    )
    for gesture in module.GESTURES
}
"""Each takes the source, the view and its own arguments, and gives the next view."""


def apply_gesture(source: Source, view: View, gesture: dict[str, Any]) -> View:
    name = gesture.get("type")
    if not isinstance(name, str) or name not in GESTURES:
        raise InputError(f"There is no gesture “{name}”.")
    return openable_view(source, call(GESTURES[name], source, view, gesture))


def call(
    function: Callable[..., Answer], source: Source, view: View, given: dict[str, Any]
) -> Answer:
    """With arguments from the page, which are checked against the function's annotations."""
    arguments = {name: value for name, value in given.items() if name != "type"}
    try:
        answer: Answer = _validated(function)(with_added(source, view.added), view, **arguments)
    except ValidationError as error:
        raise InputError(f"That cannot be used: {first_fault(error)}") from None
    return answer


@cache
def _validated(function: Callable[..., Any]) -> Callable[..., Any]:
    return validate_call(config=ConfigDict(arbitrary_types_allowed=True))(function)
