"""The import panel: a form to its preview, and to a new reading of the file."""

from typing import Any, Literal

from dash import ClientsideFunction, Dash, Input, Output
from pydantic import ConfigDict, Field, ValidationError

from dashboard.analysis.views import first_view
from dashboard.errors import InputError, Unanswered
from dashboard.panels.importing import import_fields, import_preview
from dashboard.reading.form import ImportForm
from dashboard.store import Entry
from dashboard.tables.local import LocalTable
from dashboard.view import first_fault
from dashboard.view.base import Frozen
from dashboard.web.access import AccessControl, Role
from dashboard.web.faults import STORAGE_FAULTS, storage_message

from .base import Json


class _Request(Frozen):
    action: Literal["preview", "apply", "close"] = Field(alias="wish")
    table: str | None = None
    form: ImportForm | None = Field(None, alias="draft")
    view: Any = None

    model_config = ConfigDict(extra="ignore")


def register(app: Dash, access: AccessControl) -> None:
    @app.callback(Output("import-answer", "data"), Input("import-request", "data"))
    def answer(given: object) -> Json:
        asked = {"id": given.get("id") if isinstance(given, dict) else None}
        try:
            return asked | _answer(access, _Request.model_validate(given))
        except ValidationError as error:
            return asked | {"message": first_fault(error).removeprefix("draft.")}
        except (InputError, Unanswered) as error:
            return asked | {"message": str(error)}
        except STORAGE_FAULTS as error:
            return asked | {"message": storage_message(error)}

    app.clientside_callback(
        ClientsideFunction("sheetlens", "previewed"), Input("import-answer", "data")
    )


def _answer(access: AccessControl, request: _Request) -> Json:
    importer = access.store.importer
    if request.action == "close":
        access.account()
        importer.end_preview()
        return {}
    opened = access.open(request.table, Role.OWNER)
    entry, source = opened.entry, opened.source
    dataset, key = entry.dataset, entry.table.key
    form = request.form or ImportForm.of(dataset.choices, key)
    if request.action == "preview":
        return {"draft": form.model_dump(), "title": entry.name, **_preview(access, entry, form)}
    stored = importer.read_again(dataset, form.applied_to(dataset.choices, key)).dataset
    access.record("read_again", dataset.id)
    now = next((one for one in stored.entries if one.table.key == key), stored.main_entry)
    # A view that was only the default for the old reading is not worth keeping.
    untouched = request.view == first_view(source).to_json()
    return {"table": now.id, "view": None if untouched else request.view}


def _preview(access: AccessControl, entry: Entry, form: ImportForm) -> Json:
    choices = form.applied_to(entry.dataset.choices, entry.table.key)
    reading = access.store.importer.preview(entry.dataset, choices)
    found = next((table for table in reading.tables if table.key == entry.table.key), reading.main)
    sheet = next(sheet for sheet in reading.sheets if sheet.sheet == found.sheet)
    return {
        "fields": import_fields(form, sheet, found),
        "preview": import_preview(form, sheet, found, LocalTable(found.data, "", found.odd)),
    }
