"""Keeps other sites from reading this server, and the page from asking anything of them."""

from collections.abc import Iterable
from urllib.parse import urlsplit

from flask import Flask, Response, request

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
LARGEST_REQUEST = 8 << 20


def guard(server: Flask, script_hashes: Iterable[str]) -> None:
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    policy = "; ".join(
        [
            "default-src 'self'",
            f"script-src 'self' {' '.join(script_hashes)}",
            "style-src 'self' 'unsafe-inline'",
            "img-src 'self' data:",
            "font-src 'self' data:",
            "frame-ancestors 'none'",
        ]
    )

    @server.before_request
    def refuse_other_sites() -> Response | None:
        # A site can point its own name at 127.0.0.1, so being on loopback is not enough.
        own_origin = request.origin is None or urlsplit(request.origin).netloc == request.host
        if urlsplit(f"//{request.host}").hostname in _LOOPBACK and own_origin:
            return None
        return Response(
            "Sheetlens answers only its own page on this machine.", 403, mimetype="text/plain"
        )

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response
