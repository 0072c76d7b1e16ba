"""`sheetlens serve`: several workers on one data folder."""

import gc
import logging
import socket
from typing import Any

from dashboard.errors import InputError
from dashboard.memory import return_freed_memory
from dashboard.server_settings import ServerSettings
from dashboard.settings import variables
from dashboard.store.opening import open_store

_THREADS = 16
"""Most wait for a warehouse, and one must be free for the request that stops them."""


def create_application(url: str | None = None, table: str | None = None) -> Any:
    from dashboard.app import create_app
    from dashboard.web.access import AccessControl
    from dashboard.web.faults import JsonLines

    return_freed_memory()
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines())
    logging.basicConfig(handlers=[handler])
    logging.getLogger("dashboard").setLevel(logging.INFO)
    store, remote = open_store(url, table)
    app = create_app(
        AccessControl(store, settings=ServerSettings.from_environment(variables()), remote=remote)
    )
    # Dash finishes setting up on its first request, which must not be two at once.
    app.server.test_client().get("/healthz")
    gc.freeze()
    gc.enable()
    return app.server


def serve(url: str | None, table: str | None) -> None:
    settings = ServerSettings.from_environment(variables())
    open_store(
        url, table
    )  # A folder or a setting that cannot be used is named before any worker starts.
    try:
        from gunicorn.app.base import BaseApplication
    except ImportError:
        raise InputError("“sheetlens serve” needs Linux or macOS, for gunicorn.") from None
    host, _, port = settings.bind.rpartition(":")
    try:
        family = socket.AF_INET6 if host.startswith("[") else socket.AF_INET
        listener = socket.create_server((host.strip("[]"), int(port)), family=family)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {settings.bind} (SHEETLENS_BIND): {error.strerror}."
        ) from None
    address = settings.url or f"http://{host}:{listener.getsockname()[1]}/"
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": settings.workers,
        "worker_class": "gthread",
        "threads": _THREADS,
        "timeout": 120,
        "loglevel": "warning",
        "control_socket_disable": True,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return create_application(url, table)

    print(f"Sheetlens is at {address}", flush=True)
    Server().run()
