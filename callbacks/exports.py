"""A view to a file that the browser saves."""

from collections.abc import Callable, Iterable
from itertools import chain

from flask import Blueprint, Response, abort, request

from dashboard.analysis.source import Source
from dashboard.editing.file import file_of
from dashboard.errors import InputError, Unanswered
from dashboard.tables.tickets import working_on
from dashboard.view import View
from dashboard.web.access import AccessControl, Role
from dashboard.web.routes import as_json

Export = Callable[[Source, View, str], Iterable[bytes]]


def exports() -> dict[str, Export]:
    """The writers are slow to import, and most visits need none."""
    from dashboard.exporting import batches, streams, xlsx
    from dashboard.exporting.workbook import patched
    from dashboard.panels.blocks.exports import rich_html, rich_xlsx

    contents = {"rows": batches.selected_rows, "overview": batches.overview_groups}
    writers = {"csv": streams.as_csv, "xlsx": xlsx.as_xlsx, "parquet": streams.as_parquet}

    def table_export(what: str, kind: str) -> Export:
        return lambda source, view, _: writers[kind](contents[what](source, view))

    return {
        **{f"{what}.{kind}": table_export(what, kind) for what in contents for kind in writers},
        "rich.html": rich_html,
        "rich.xlsx": rich_xlsx,
        "workbook": lambda source, *_: [patched(file_of(source).path, source.origin.workbook())],
    }


def export_routes(access: AccessControl) -> Blueprint:
    routes = Blueprint("exports", __name__, url_prefix="/_export")

    @routes.post("/<what>")
    def export(what: str) -> Response:
        body, write = request.get_json(), exports().get(what)
        if write is None or not isinstance(body, dict):
            abort(404)

        def next_block() -> bytes | None:
            with working_on(access.store.cache, body.get("ticket")):
                return next(blocks, None)

        try:
            opened = access.open(
                body.get("table"), Role.VIEWER if what == "workbook" else Role.READER
            )
            blocks = iter(write(*opened.source_and_view(body.get("view")), opened.title))
            # A refusal comes with the first block, while it can still be an answer.
            first = next_block() or b""
        except (InputError, Unanswered) as error:
            return as_json({"message": str(error)}, 200)
        access.record("export", opened.entry.id, what=what, link=opened.link and opened.link.label)
        return Response(chain([first], iter(next_block, None)), mimetype="application/octet-stream")

    return routes
