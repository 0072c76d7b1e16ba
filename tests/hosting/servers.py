"""Real servers on loopback, and requests as the page makes them."""

import os
import re
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import requests

EXAMPLE = Path(__file__).parents[2] / "docs" / "deploy" / "nginx.conf"
BY_HEADER = {"sign_in": "header", "trusted_proxies": "127.0.0.1"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def callback_body(output, outputs, inputs, state=()):
    return {"output": output, "outputs": outputs, "inputs": inputs, "state": list(state)}


def gesture_body(gesture, table=None, view=None, drawn=None):
    data = {"id": 1, "table": table, "view": view or {}, "viewport": {}, "drawn": drawn or {}}
    given = {"id": "gesture", "property": "data", "value": data | {"gesture": gesture}}
    return callback_body("answer.data", {"id": "answer", "property": "data"}, [given])


def answer_in(reply):
    return reply["response"]["answer"]["data"]


def send(address, person, gesture, table=None, view=None, drawn=None):
    body, headers = gesture_body(gesture, table, view, drawn), {"X-Forwarded-Email": person}
    reply = requests.post(
        f"{address}_dash-update-component", json=body, headers=headers, timeout=120
    )
    reply.raise_for_status()
    return answer_in(reply.json())


def when_healthy(address, process):
    while process.poll() is None:
        try:
            if requests.get(f"{address}healthz", timeout=60).ok:
                return
        except requests.ConnectionError:
            threading.Event().wait(0.02)
    raise AssertionError(f"The server for {address} has stopped.")


@contextmanager
def hosted(home, port, **settings):
    """`sheetlens serve`. Its log is beside the data folder."""
    given = {
        "home": home,
        "bind": f"127.0.0.1:{port}",
        "url": f"http://127.0.0.1:{port}/",
        **settings,
    }
    environment = os.environ | {f"SHEETLENS_{name.upper()}": str(v) for name, v in given.items()}
    command = [Path(sys.executable).with_name("sheetlens"), "serve"]
    with (
        home.with_suffix(".log").open("w") as log,
        subprocess.Popen(command, env=environment, stdout=log, stderr=log) as process,
    ):
        try:
            when_healthy(f"http://127.0.0.1:{port}/", process)
            yield process
        finally:
            process.send_signal(2)


@contextmanager
def nginx(folder, port, upstream):
    """The example, but for its ports, its certificate and where it logs."""
    site = re.sub(r"ssl_cert.*", "", EXAMPLE.read_text()).replace("443 ssl", f"127.0.0.1:{port}")
    site = site.replace(":8050", f":{upstream}").replace(
        "/var/log/nginx/sheetlens", f"{folder}/nginx"
    )
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}} "
        f"http {{ access_log off; {scratch}\n{site} }}"
    )
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    with subprocess.Popen([program, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            when_healthy(f"http://127.0.0.1:{port}/sheetlens/", process)
            yield
        finally:
            process.terminate()
