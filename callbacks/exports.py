"""A view to a file that the browser saves."""

from collections.abc import Callable, Iterable

from flask import Blueprint, Response, abort, request

from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View
from dashboard.web.door import Door
from dashboard.web.routes import as_json

Export = Callable[[Source, View, str], Iterable[bytes]]


def _exports() -> dict[str, Export]:
    from dashboard.panels.blocks import exports  # The workbook writer is slow to import.

    return {"rich.html": exports.rich_html, "rich.xlsx": exports.rich_xlsx, "workbook": _workbook}


def _workbook(source: Source, view: View, name: str) -> Iterable[bytes]:
    from dashboard.analysis.formulas.patching import patched

    return [patched(source.file.path, source.file.workbook())]


def export_routes(door: Door) -> Blueprint:
    routes = Blueprint("exports", __name__, url_prefix="/_export")

    @routes.post("/<what>")
    def export(what: str) -> Response:
        body, write = request.get_json(), _exports().get(what)
        if write is None or not isinstance(body, dict):
            abort(404)
        try:
            entry, _ = door.open(body.get("table"))
            return Response(
                write(*door.enter(body), entry.name), mimetype="application/octet-stream"
            )
        except InputError as error:
            return as_json({"message": str(error)}, 200)

    return routes
