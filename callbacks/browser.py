"""Hands a callback's answer to the scripts in assets/js."""

from dash import ClientsideFunction, Dash, Input, State


def to_script(app: Dash, function: str, *arguments: Input | State) -> None:
    app.clientside_callback(ClientsideFunction("sheetlens", function), *arguments)
