"""Calls a function with arguments from the page, which are checked against its annotations."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeVar

from pydantic import ConfigDict, ValidationError, create_model

from dashboard.errors import InputError
from dashboard.view import first_fault

Answer = TypeVar("Answer")


def call(function: Callable[..., Answer], given: Mapping[str, Any], *first: object) -> Answer:
    """`first` are the arguments that the server supplies. The gesture's `type` is not one."""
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
        if one.kind is not one.VAR_KEYWORD
    }
    takes_any = any(one.kind is one.VAR_KEYWORD for one in parameters)
    config = ConfigDict(extra="allow" if takes_any else "forbid")
    return create_model(function.__name__, __config__=config, **fields)
