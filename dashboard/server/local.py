"""Opens files and serves the page on this machine."""

import gc
import logging
import os
import socket
import threading
import webbrowser
from collections.abc import Callable
from concurrent.futures import Future, wait
from pathlib import Path
from typing import TypeVar

from waitress.server import create_server

from dashboard.errors import InputError
from dashboard.memory import return_freed_memory
from dashboard.store import Store
from dashboard.store.datasets import Remote
from dashboard.store.opening import open_store
from dashboard.store.samples import add_sample

HOST = "127.0.0.1"
USUAL_PORT = 8050

Result = TypeVar("Result")


def serve(
    files: list[Path], port: int | None, browser: bool, url: str | None, table: str | None
) -> None:
    """Reading the files, importing Dash and loading the page each take a while, so they overlap."""
    if os.environ.get("SHEETLENS_SIGN_IN", "none") not in ("", "none"):
        raise InputError(
            "This command has no sign-in, but SHEETLENS_SIGN_IN asks for it. Use “sheetlens serve”."
        )
    return_freed_memory()
    with _listen(port) as listener:
        store, remote = open_store(url, table)
        first = _in_background(lambda: _add_all(store, files, remote, is_connected=bool(url)))

        from dashboard.app import create_app
        from dashboard.web.access import AccessControl
        from dashboard.web.guards import LARGEST_REQUEST

        app = create_app(AccessControl(store, first.result))
        gc.freeze()
        gc.enable()
        if first.done():
            first.result()  # Most bad files have been refused by now, and need no browser.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        largest = max(store.importer.limits.bytes + 1, LARGEST_REQUEST)
        server = create_server(
            app.server,
            sockets=[listener],
            threads=16,
            max_request_body_size=largest,
            recv_bytes=1 << 18,
        )
        serving = _in_background(server.run)
        address = f"http://{HOST}:{listener.getsockname()[1]}/"
        print(f"Sheetlens is at {address} (Ctrl+C stops it)", flush=True)
        if browser:
            _in_background(lambda: webbrowser.open(address))
        first.result()
        while not wait([serving], timeout=1).done:  # On Windows, Ctrl+C cannot end an endless wait.
            pass
        serving.result()


def _in_background(work: Callable[[], Result]) -> Future[Result]:
    """Unlike an executor's, this thread does not hold up the exit."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


def _add_all(store: Store, files: list[Path], remote: Remote | None, is_connected: bool) -> str:
    """The dataset to open first. With none, the page starts at home."""
    added = [store.importer.add(file) for file in files]
    for stored in added:
        if stored.losses:
            print(f"{stored.dataset.name} has changed.", *stored.losses, flush=True)
    if remote:
        return store.add_remote(remote, None).id
    if added:
        return added[0].dataset.id
    return "" if is_connected else add_sample(store).id


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((HOST, 0))
        cause = os.strerror(error.errno or 0).lower()
        raise InputError(f"Cannot listen on port {port}: {cause}.") from None
