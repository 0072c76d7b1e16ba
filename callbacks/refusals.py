"""Says why a form could not be opened or followed, since a form has no answer of its own."""

import secrets

from dash import ClientsideFunction, Dash, Input, set_props
from pydantic import ValidationError

from dashboard.errors import InputError, Unanswered
from dashboard.view import first_fault
from dashboard.web.faults import STORAGE_FAULTS, storage_message


def show_error(error: Exception) -> None:
    if isinstance(error, InputError | Unanswered):
        message = str(error)
    elif isinstance(error, ValidationError):
        message = f"That cannot be used: {first_fault(error)}"
    elif isinstance(error, STORAGE_FAULTS):
        message = storage_message(error)
    else:
        raise error
    # The same refusal twice must still count as a change.
    set_props("refusal", {"data": {"message": message, "id": secrets.token_hex(4)}})


def register(app: Dash) -> None:
    app.clientside_callback(ClientsideFunction("sheetlens", "refused"), Input("refusal", "data"))
