"""Every route, callback and gesture, as people who may see little or nothing.

One that is added without a request here fails the test.
"""

import io
import zipfile

import pyarrow.parquet
import pytest

from callbacks.exports import exports
from callbacks.registry import GESTURES, QUESTIONS
from dashboard.store.database import run
from dashboard.web.access import Role
from tests.hosting.conftest import ROWS
from tests.hosting.servers import callback_body, gesture_body

WITHOUT_DATA = {
    "/", "/<path:path>", "/healthz", "/_favicon.ico", "/_reload-hash", "/_dash-layout",
    "/_dash-dependencies", "/assets/<path:filename>", "/static/<path:filename>",
    "/_kept/<version>/<path:name>", "/_sheet/waiting",
    "/_dash-component-suites/<string:package_name>/<path:fingerprinted_path>",
}  # fmt: skip
ROWS_BLOCK = {"id": "a", "layout": "rows", "encodings": [{"channel": "text", "column": "rep"}]}
VIEW = {
    "overview": {"by": ["rep"], "aggregates": [{"function": "MAX", "column": "sales"}]},
    "widgets": [{"column": "region"}, {"column": "sales"}],
    "filter_panel": {"open": True},
    "sheet": {"find": "e"},
    "distributions": {"group_by": "rep", "columns": [{"name": "d", "from_values": "region"}]},
    "blocks": [ROWS_BLOCK],
}
ROOM, LOAD = {"width": 800, "height": 600}, {"column": "region"}
ASKS = {
    "rows": {"start": 0},
    "profiles": {"columns": ["rep", "sales"]},
    "findings": {},
    "find": {"row": 0},
    "copy": {"spans": [[0, 9]], "header": True},
    "written": {"row": 1, "column": "rep"},
    "roles": {"column": "sales"},
    "place": {"row": 1},
    "cells": {"start": 0},
    "spreads": {"start": 0},
    "spot": {"pin": None, "start": 1, "stop": 3, "column": "d", "bin": None},
    "window": {**ROOM, "index": 0, "top": 0, "left": 0},
    "preview": {**ROOM, "load": LOAD, "target": {}},
    "targets": {"load": LOAD},
    "mark": {"block": "a", "index": 2},
}
CHANGES = {
    "set_cells": {"row": 0, "position": 0, "column": "sales", "texts": [["1"]], "seen": 9},
    "set_contents": {"cell": "zqsheet!C2", "texts": [["1"]], "seen": 9},
    "add_row": {"position": 0},
    "delete_rows": {"spans": [[0, 1]], "seen": 9},
    "save_column": {"form": {"name": "n", "kind": "text"}},
    "delete_column": {"column": "region"},
    "set_role": {"column": "sales", "role": "rate"},
    "undo_edit": {"number": 1},
    "share": {"form": {"audience": "anyone"}},
    "set_members": {"form": {"people": "other viewer", "role": "editor"}},
    "rename": {"text": "new"},
    "keep_view": {"text": ""},
}
FORM_VALUES = {"summary-function": "MAX", "summary-column": "rep", "summary-of": "sales"}


def readable(reply):
    data = reply.get_data()
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            data = b"".join(map(archive.read, archive.namelist()))
    if data.startswith(b"PAR1"):
        return str(pyarrow.parquet.read_table(io.BytesIO(data)).to_pylist())
    return data.decode(errors="replace")


def requests_to(company, table, token):
    """By the rule that each goes to."""
    shown, dataset = {"table": table, "view": VIEW}, company.dataset
    assert set(ASKS) == {question.route() for question in QUESTIONS}
    assert set(CHANGES) >= {name for name, one in GESTURES.items() if one.needs == Role.EDITOR}
    stored = company.store.dataset(dataset)
    replaced, newer = (
        (one.dataset.version if one else "") for one in (stored.previous, stored.waiting)
    )
    waiting = f"?replacing={dataset}&waiting={newer}"

    def arguments(name):
        own = {"revoke": {"token": token}}.get(name) or CHANGES.get(name, {})
        own = own | {"version": replaced} if "replace" in name else own
        return own | {"dataset": dataset} if GESTURES[name].on == "dataset" else own

    gestures = [
        gesture_body({"type": "open", "table": table}),
        *(
            gesture_body({"type": "show_tab", "tab": tab}, table, VIEW)
            for tab in ("explore", "distributions", "blocks", "formulas")
        ),
        *(gesture_body({"type": name, **arguments(name)}, table, VIEW) for name in GESTURES),
    ]
    form = shown | {"id": "f", "editing": None, "group": None, "label": "", "column": "rep"}
    for output, callback in company.app.callback_map.items():
        if "callback" not in callback or output == "answer.data":
            continue
        named = [
            dict(zip(("id", "property"), part.split("@")[0].split("."), strict=True))
            for part in output.strip(".").split("...")
        ]
        for wish in ("preview", "apply"):
            inputs, state = (
                [
                    one
                    | {
                        "value": form | {"wish": wish}
                        if one["id"].endswith("-request")
                        else FORM_VALUES.get(one["id"], "")
                    }
                    for one in callback[kind]
                ]
                for kind in ("inputs", "state")
            )
            gestures.append(
                callback_body(output, named if output.startswith("..") else named[0], inputs, state)
            )
    return {
        "/_dash-update-component": [
            ("POST", "/_dash-update-component", {"json": g}) for g in gestures
        ],
        **{
            f"/_sheet/{n}": [("POST", f"/_sheet/{n}", {"json": shown | {"ask": ask}})]
            for n, ask in ASKS.items()
        },
        "/_export/<what>": [("POST", f"/_export/{what}", {"json": shown}) for what in exports()],
        "/_files/upload": [
            ("POST", f"/_files/upload?name=n&ticket=t&replacing={dataset}", {"data": "a\n1\n"})
        ],
        **{f"/_files/{n}": [("POST", f"/_files/{n}{waiting}", {})] for n in ("confirm", "discard")},
        "/_files/cancel": [("POST", "/_files/cancel?ticket=t", {})],
        "/_files/original/<dataset_id>": [("GET", f"/_files/original/{dataset}", {})],
    }


@pytest.mark.parametrize("caller", ["stranger", "other", "viewer", "limited link", "revoked link"])
def test_no_one_sees_or_changes_more_than_they_may(company, caller):
    company.upload("owner", [*ROWS, ("North", "Open A", 1, "zqhidden")], company.dataset)
    company.set_sales("owner", "11")
    assert company.upload("owner", ROWS, f"{company.dataset}&ask").json["answer"]["waiting"]
    company.do("owner", "set_members", form={"people": "viewer", "role": "viewer"})
    kept, link = company.link(), company.link(company.north, limited=True)
    person = caller if caller in ("other", "viewer") else None
    requests = requests_to(company, link if "link" in caller else company.table, kept[2:])
    assert {rule.rule for rule in company.app.server.url_map.iter_rules()} <= WITHOUT_DATA | set(
        requests
    )
    for method, path, given in requests_to(company, kept, "")["/_export/<what>"]:
        company.call(
            None, path, method, **given
        )  # Fills the caches with the whole table's answers.
    if caller == "revoked link":
        company.do(None, "open", link)
        company.do("owner", "revoke", token=link[2:])

    def stored():
        tables = ("datasets", "edits", "links", "views")
        return [run(company.home / "catalogue.sqlite", f"SELECT * FROM {name}") for name in tables]

    before, seen = stored(), ""
    for method, path, given in (one for some in requests.values() for one in some):
        reply = company.call(person, path, method, **given)
        assert reply.status_code != 500, given
        seen += readable(reply)
    assert stored() == before
    assert kept[2:] not in seen
    assert ("Open B" in seen) == (caller in ("viewer", "limited link"))
    outside = (
        "zqrep",
        "zqregion",
        "zqhidden",
        "zqcolumn",
        "zqsheet",
        "zqfile",
        "987654",
        "987,654",
    )
    assert [word for word in outside if word in seen] == list(outside) * (caller == "viewer")
