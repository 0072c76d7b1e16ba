"""Hands a callback's answer to the scripts in assets/js."""

from dash import ClientsideFunction, Dash, Input, State, set_props

from dashboard.errors import InputError


def to_script(app: Dash, function: str, *arguments: Input | State) -> None:
    app.clientside_callback(ClientsideFunction("sheetlens", function), *arguments)


def report_trouble(error: Exception) -> None:
    """A panel that cannot be drawn says why. Anything else is a fault of ours, and is logged."""
    if not isinstance(error, InputError):
        raise error
    set_props("trouble", {"data": {"message": str(error), "id": id(error)}})
