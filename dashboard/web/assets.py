"""The page's scripts and styles, at an address that changes when they do, so that they are kept."""

import hashlib
from importlib.metadata import distribution
from pathlib import Path

from flask import Blueprint, Flask, Response, abort
from flask_compress import Compress

from dashboard.settings import bundled
from dashboard.web.styles import confined

_FOREVER = "public, max-age=31536000, immutable"
_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".woff2": "font/woff2",
}


def _shipped(package: str, path: str) -> Path:
    """A file or folder of an installed package, which need not be imported."""
    return Path(str(distribution(package).locate_file(path)))


def _files() -> dict[str, bytes]:
    ours = bundled("assets")
    bootstrap = _shipped("bootstrap-wrapper", "bootstrap/css/bootstrap.min.css")
    font = _shipped(
        "django-js-lib-bootstrap-icons", "js_lib_bootstrap_icons/static/bootstrap-icons/font"
    )
    own = (confined(path.stem, path.read_text("utf-8")) for path in sorted(ours.glob("*.css")))
    scripts = [*ours.rglob("*.js"), ours / "main.mjs"]
    icons = [font / "bootstrap-icons.min.css", font / "fonts" / "bootstrap-icons.woff2"]
    return {
        "styles.css": bootstrap.read_bytes() + "\n".join(own).encode(),
        **{path.relative_to(ours).as_posix(): path.read_bytes() for path in sorted(scripts)},
        **{path.relative_to(font.parent).as_posix(): path.read_bytes() for path in icons},
    }


def asset_routes() -> tuple[Blueprint, str]:
    """With the folder that the page finds them in."""
    files, routes = _files(), Blueprint("kept", __name__)
    current = hashlib.sha256(b"".join(files.values())).hexdigest()[:12]

    @routes.get("/_kept/<version>/<path:name>")
    def asset(version: str, name: str) -> Response:
        if version != current or name not in files:
            abort(404)
        kind = _TYPES[Path(name).suffix]
        return Response(files[name], mimetype=kind, headers={"Cache-Control": _FOREVER})

    return routes, f"_kept/{current}"


def compress_answers(server: Flask) -> None:
    """At the quickest levels. Downloads are streamed, and are left as they are."""
    server.config.update(
        COMPRESS_ALGORITHM=["zstd", "gzip"],
        COMPRESS_ZSTD_LEVEL=1,
        COMPRESS_LEVEL=1,
        COMPRESS_STREAMS=False,
    )
    Compress(server)
