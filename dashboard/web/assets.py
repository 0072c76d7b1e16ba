"""The page's scripts and styles, at an address that changes when they do, so that they are kept."""

import hashlib
from importlib.util import find_spec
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


def _files() -> dict[str, bytes]:
    """Bootstrap's come from the package that ships them, which need not be imported."""
    package, ours = find_spec("flask_bootstrap"), bundled("assets")
    assert package
    bootstrap = Path(str(package.origin)).parent / "static" / "bootstrap5" / "css"
    own = (confined(path.stem, path.read_text("utf-8")) for path in sorted(ours.glob("*.css")))
    scripts = [*ours.rglob("*.js"), ours / "main.mjs"]
    icons = [bootstrap / "font" / "bootstrap-icons.min.css", *bootstrap.glob("font/fonts/*.woff2")]
    return {
        "styles.css": (bootstrap / "bootstrap.min.css").read_bytes() + "\n".join(own).encode(),
        **{path.relative_to(ours).as_posix(): path.read_bytes() for path in sorted(scripts)},
        **{path.relative_to(bootstrap).as_posix(): path.read_bytes() for path in icons},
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
