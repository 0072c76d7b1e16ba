"""Calls the function of a gesture, after checking the page's arguments against its annotations."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeVar

from pydantic import ConfigDict, ValidationError, create_model

from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.source import Source
from dashboard.analysis.views import openable_view
from dashboard.errors import InputError
from dashboard.view import View, first_fault

Answer = TypeVar("Answer")


def next_view(
    function: Callable[..., View], source: Source, view: View, given: Mapping[str, Any]
) -> View:
    """The view after a gesture. One that could not be shown is refused."""
    return openable_view(source, call_on_view(function, source, view, given))


def call_on_view(
    function: Callable[..., Answer], source: Source, view: View, given: Mapping[str, Any]
) -> Answer:
    return call(function, given, with_added(source, view.added), view)


def call(function: Callable[..., Answer], given: Mapping[str, Any], *first: object) -> Answer:
    """Calls a function with the server's `first` arguments, then the validated `given` ones.

    The gesture's `type` is not passed on.
    """
    arguments = {name: value for name, value in given.items() if name != "type"}
    try:
        checked = _model(function, len(first)).model_validate(arguments)
        return function(*first, **dict(checked))
    except ValidationError as error:
        raise InputError(f"That cannot be used: {first_fault(error)}") from None


@cache
def _model(function: Callable[..., Any], skipped: int) -> Any:
    parameters = list(inspect.signature(function).parameters.values())[skipped:]
    fields: dict[str, Any] = {
        one.name: (one.annotation, ... if one.default is one.empty else one.default)
        for one in parameters
    }
    config = ConfigDict(extra="forbid")
    return create_model(function.__name__, __config__=config, **fields)
