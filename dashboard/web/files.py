"""Files in and out. They stream through Flask: a Dash upload holds one in memory many times."""

from flask import Blueprint, Response, request, send_file
from werkzeug.exceptions import ClientDisconnected

from dashboard.errors import InputError
from dashboard.reading import naming_the_file
from dashboard.store.replacing import Stored
from dashboard.web.access import AccessControl, Role
from dashboard.web.routes import as_json


def file_routes(access: AccessControl) -> Blueprint:
    routes, store = Blueprint("files", __name__, url_prefix="/_files"), access.store

    @routes.post("/upload")
    def upload() -> Response:
        owner = access.account()
        name, replacing = request.args.get("name", ""), request.args.get("replacing")
        with naming_the_file(name):
            store.importer.limits.check(bytes=request.content_length or 0)
        request.max_content_length = store.importer.limits.bytes + 1
        earlier = access.dataset(replacing, Role.OWNER) if replacing else None
        try:
            stored = store.importer.receive(
                request.stream,
                name,
                f"{owner} {request.args['ticket']}",
                earlier,
                owner,
                asks_first="ask" in request.args,
            )
        except ClientDisconnected:
            raise InputError(f"Only a part of {name} arrived, so it was not stored.") from None
        if not stored.is_waiting:
            access.record("replace" if earlier else "upload", stored.dataset.id)
        return _answer(stored)

    @routes.post("/confirm")
    def confirm() -> Response:
        dataset = access.dataset(request.args.get("replacing", ""), Role.OWNER)
        stored = store.importer.replacing.confirm(dataset, request.args.get("waiting", ""))
        access.record("replace", dataset.id)
        return _answer(stored)

    @routes.post("/discard")
    def discard() -> Response:
        dataset = access.dataset(request.args.get("replacing", ""), Role.OWNER)
        store.importer.replacing.discard(dataset, request.args.get("waiting", ""))
        return as_json({"answer": None}, 200)

    @routes.post("/cancel")
    def cancel() -> Response:
        store.importer.cancel(f"{access.account()} {request.args['ticket']}")
        return as_json({"answer": None}, 200)

    @routes.get("/original/<dataset_id>")
    def original(dataset_id: str) -> Response:
        dataset = access.dataset(dataset_id, Role.VIEWER)
        access.record("export", dataset.id, what="original")
        path, name = store.original(dataset).resolve(), dataset.file_name
        return send_file(path, "application/octet-stream", as_attachment=True, download_name=name)

    @routes.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        return as_json({"message": str(error)}, 200 if request.method == "POST" else 404)

    return routes


def _answer(stored: Stored) -> Response:
    dataset = stored.dataset
    answer = {
        "table": dataset.main_entry.id,
        "tables": [one.id for one in dataset.entries],
        "notes": len(dataset.main_entry.table.notes),
        "losses": stored.losses,
        "waiting": dataset.version if stored.is_waiting else None,
    }
    return as_json({"answer": answer}, 200)
