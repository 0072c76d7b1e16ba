"""The import panel: a draft of choices to its preview, and to a new reading of the file."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output
from pydantic import ValidationError

from dashboard.analysis.views import first_view
from dashboard.errors import InputError, Unanswered
from dashboard.panels.importing import import_fields, import_preview
from dashboard.reading.form import ImportForm
from dashboard.store import Entry
from dashboard.tables.local import LocalTable
from dashboard.view import first_fault
from dashboard.web.access import AccessControl, Role
from dashboard.web.faults import STORAGE_FAULTS, storage_message

Json = dict[str, Any]


def register(app: Dash, access: AccessControl) -> None:
    @app.callback(Output("import-answer", "data"), Input("import-request", "data"))
    def answer(request: Json) -> Json:
        try:
            return {"id": request["id"], **_answer(access, request)}
        except ValidationError as error:
            return {"id": request["id"], "message": first_fault(error)}
        except (InputError, Unanswered) as error:
            return {"id": request["id"], "message": str(error)}
        except STORAGE_FAULTS as error:
            return {"id": request["id"], "message": storage_message(error)}

    app.clientside_callback(
        ClientsideFunction("sheetlens", "previewed"), Input("import-answer", "data")
    )


def _answer(access: AccessControl, request: Json) -> Json:
    importer = access.store.importer
    if request["wish"] == "close":
        access.account()
        importer.end_preview()
        return {}
    opened = access.open(request["table"], Role.OWNER)
    entry, source = opened.entry, opened.source
    dataset, key = entry.dataset, entry.table.key
    given = request.get("draft")
    draft = (
        ImportForm.of(dataset.choices, key) if given is None else ImportForm.model_validate(given)
    )
    if request["wish"] == "preview":
        return {"draft": draft.model_dump(), "title": entry.name, **_preview(access, entry, draft)}
    stored = importer.read_again(dataset, draft.applied_to(dataset.choices, key)).dataset
    access.record("read_again", dataset.id)
    now = next((one for one in stored.entries if one.table.key == key), stored.main_entry)
    # A view that was only the default for the old reading is not worth keeping.
    untouched = request.get("view") == first_view(source).to_json()
    return {"table": now.id, "view": None if untouched else request.get("view")}


def _preview(access: AccessControl, entry: Entry, draft: ImportForm) -> Json:
    choices = draft.applied_to(entry.dataset.choices, entry.table.key)
    reading = access.store.importer.preview(entry.dataset, choices)
    found = next((table for table in reading.tables if table.key == entry.table.key), reading.main)
    sheet = next(sheet for sheet in reading.sheets if sheet.sheet == found.sheet)
    return {
        "fields": import_fields(draft, sheet, found),
        "preview": import_preview(draft, sheet, found, LocalTable(found.data, "", found.odd)),
    }
