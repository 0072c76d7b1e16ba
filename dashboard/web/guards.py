"""Keeps other sites from using this server, and the page from asking anything of them."""

import math
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, Response, request

from dashboard.server_settings import LOOPBACK, ServerSettings
from dashboard.tables import deadline

LARGEST_REQUEST = 8 << 20
_ANY_PATH = "/<path:path>"
"""Dash answers every unknown address with the page."""
_UNTIMED = ("files", "exports")


def guard(server: Flask, script_hashes: Iterable[str], settings: ServerSettings) -> None:
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    policy = "; ".join(
        [
            "default-src 'self'",
            f"script-src 'self' {' '.join(script_hashes)}",
            "style-src 'self' 'unsafe-inline'",
            "img-src 'self' data:",
            "font-src 'self' data:",
            "base-uri 'none'",
            "form-action 'self'",
            "frame-ancestors 'none'",
        ]
    )

    @server.before_request
    def admit() -> Response | None:
        # On a laptop no one else is kept waiting.
        if settings.url and request.blueprint not in _UNTIMED:
            deadline.allow(settings.query_seconds)
        if request.endpoint != "health" and not _is_own_page(settings):
            return Response("Sheetlens answers only its own page.", 403, mimetype="text/plain")
        if request.url_rule and request.url_rule.rule == _ANY_PATH:
            return Response("There is no such page.", 404, mimetype="text/plain")
        return None

    server.teardown_request(lambda _: deadline.allow(math.inf))

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        if request.method == "POST" or request.blueprint in ("files", "auth"):
            response.headers["Cache-Control"] = "no-store"
        return response

    _serve_under(server, settings.path.rstrip("/"))


def _is_own_page(settings: ServerSettings) -> bool:
    # A site can point its own name at 127.0.0.1, so being on loopback is not enough.
    public = urlsplit(settings.url or f"http://{request.host}")
    hosts = (public.hostname, *LOOPBACK) if settings.url else LOOPBACK
    if urlsplit(f"//{request.host}").hostname not in hosts:
        return False
    if request.origin not in (None, f"{public.scheme}://{public.netloc}".lower()):
        return False
    site = request.headers.get("Sec-Fetch-Site", "same-origin")
    return request.method in ("GET", "HEAD") or site == "same-origin"


def _serve_under(server: Flask, prefix: str) -> None:
    """Serves the app under a sub-path, whether the proxy passes that on or takes it off."""
    inner = server.wsgi_app

    def application(environ: dict[str, Any], start_response: Any) -> Any:
        path = environ.get("PATH_INFO", "")
        if path.startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        return inner(environ | {"SCRIPT_NAME": prefix}, start_response)

    if prefix:
        server.wsgi_app = application  # type: ignore[method-assign]
