"""What a caller is told when a request fails, and what the log is told of every request."""

import json
import logging
import sqlite3
import time
import traceback
from datetime import UTC, datetime

from flask import Flask, Response, g, request
from werkzeug.exceptions import HTTPException

from dashboard.errors import InputError, Refused, Unanswered
from dashboard.web.access import AccessControl
from dashboard.web.routes import as_json

_log = logging.getLogger(__name__)
STORAGE_FAULTS = (OSError, sqlite3.Error)


def storage_message(error: Exception) -> str:
    cause = getattr(error, "strerror", None) or error
    _log.error("The data folder cannot be used: %s", cause)
    return f"The server cannot use its data folder: {cause}. What was saved before is safe."


class JsonLines(logging.Formatter):
    """Formats log records as JSON, without an exception's message, which may quote a cell."""

    def format(self, record: logging.LogRecord) -> str:
        at = datetime.fromtimestamp(record.created, UTC).isoformat()
        line = {"at": at, "level": record.levelname, "message": record.getMessage()}
        if record.exc_info and record.exc_info[0]:
            frames = traceback.extract_tb(record.exc_info[2])
            where = [f"{frame.filename}:{frame.lineno}" for frame in frames]
            return json.dumps(line | {"error": record.exc_info[0].__name__, "trace": where})
        return json.dumps(line | getattr(record, "fields", {}))


def add_error_handling(server: Flask, access: AccessControl) -> None:
    @server.get("/healthz")
    def health() -> Response:
        access.store.check()
        return as_json({"status": "ok"}, 200)

    @server.errorhandler(Exception)
    def answer(error: Exception) -> Response | HTTPException:
        if isinstance(error, HTTPException):
            return error
        if isinstance(error, InputError | Unanswered):
            return as_json({"message": str(error)}, 403 if isinstance(error, Refused) else 400)
        if isinstance(error, STORAGE_FAULTS):
            return as_json({"message": storage_message(error)}, 503)
        _log.error("A request failed.", exc_info=error)
        return as_json({"message": "Something went wrong on the server. Its log says where."}, 500)

    @server.before_request
    def start_clock() -> None:
        g.began = time.monotonic()

    @server.after_request
    def log(response: Response) -> Response:
        if _log.isEnabledFor(logging.INFO):
            fields = {
                "method": request.method,
                "route": request.url_rule and request.url_rule.rule,
                "status": response.status_code,
                "ms": round(1000 * (time.monotonic() - g.get("began", time.monotonic()))),
                "person": access.person,
            }
            _log.info("request", extra={"fields": fields})
        return response
