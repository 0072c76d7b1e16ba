"""Opens files and serves the page on this machine."""

import logging
import os
import socket
import threading
import webbrowser
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import waitress

from dashboard.errors import InputError
from dashboard.settings import home
from dashboard.store import Store
from dashboard.store.samples import add_samples

HOST = "127.0.0.1"
USUAL_PORT = 8050


def serve(files: list[Path], port: int | None, browser: bool) -> None:
    with _listen(port) as listener, ThreadPoolExecutor(1) as pool:
        store = Store(home())
        reading = pool.submit(_add_all, store, files)

        # Imported while the files are read, which is mostly outside the interpreter's lock.
        from dashboard.app import create_app
        from dashboard.web.door import Door

        app = create_app(Door(store, reading.result()))
        address = f"http://{HOST}:{listener.getsockname()[1]}/"
        print(f"Sheetlens is at {address} (Ctrl+C stops it)", flush=True)
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        waitress.serve(app.server, sockets=[listener], threads=8, _quiet=True)


def _add_all(store: Store, files: list[Path]) -> str:
    """The dataset to open first."""
    datasets = [dataset for file in files for dataset in store.add(file)] or add_samples(store)
    return datasets[0].id


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((HOST, 0))
        cause = os.strerror(error.errno or 0).lower()
        raise InputError(f"Cannot listen on port {port}: {cause}.") from None
