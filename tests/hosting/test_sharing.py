import errno
import json
import shutil
import sqlite3
from datetime import UTC, datetime

import pytest

from dashboard.errors import InputError
from dashboard.server_settings import ServerSettings
from dashboard.settings import Limits, bundled, variables
from dashboard.store import Store, edit_log
from dashboard.store.backups import back_up, restore
from dashboard.store.folders import Folder
from dashboard.tables import deadline

ALL = ["10", "987,654", "30"]
NEWER = [
    ("region", "rep", "sales", "zqcolumn"),
    ("North", "Open C", 5, "zqhidden"),
    ("South", "x", 6, "y"),
]


def test_each_audience(company):
    named = company.link(audience="people", people="A Friend <Friend@x>; pal@x")
    inside, anyone = company.link(audience="signed_in"), company.link()
    opens = {
        person: [company.sales(person, link) == ALL for link in (named, inside, anyone)]
        for person in (None, "other", "friend@x", "owner")
    }
    assert opens == {
        None: [False, False, True],
        "other": [False, True, True],
        "friend@x": [True] * 3,
        "owner": [True] * 3,
    }


def test_a_link_expires(company):
    link = company.store.links.get(company.link(days=1)[2:])
    company.store.links.add(link.but(token="old", expires=datetime.now(UTC)))
    assert company.sales(None, f"s:{link.token}") == ALL
    assert "expired" in company.sales(None, "s:old")


def test_live_links_follow_and_the_others_outlast_a_replacement(company):
    company.set_sales("owner", "11")
    live, frozen = (
        company.link(company.north, limited=True, data=data) for data in ("live", "now")
    )
    company.set_sales("owner", "12")
    assert (company.sales(None, live), company.sales(None, frozen)) == (["12", "30"], ["11", "30"])
    company.upload("owner", NEWER, company.dataset)
    assert (company.sales(None, live), company.sales(None, frozen)) == (["5"], ["11", "30"])
    company.do("owner", "delete", dataset=company.dataset)
    assert (list((company.home / "datasets").iterdir()), company.store.links.all()) == ([], [])


def test_a_limited_link_goes_by_columns_not_names_and_shuts_if_a_filter_has_gone(company):
    link = company.link(company.north, limited=True)
    company.do("owner", "save_column", form={"name": "who"}, column="rep")
    company.do("owner", "save_column", form={"name": "rep"}, column="zqcolumn")
    answer = company.do(None, "open", link)
    assert answer["view"]["overview"]["by"] == ["who"]
    assert "zq" not in json.dumps(answer)
    company.do("owner", "delete_column", column="region")
    assert "no longer fits" in company.sales(None, link)


def test_a_limited_link_keeps_to_its_columns_in_a_newer_file(company):
    company.do("owner", "save_column", form={"name": "revenue"}, column="sales")
    link = company.link(company.north, limited=True)
    company.upload("owner", NEWER, company.dataset)
    company.do("owner", "delete_column", column="rep")
    company.do("owner", "save_column", form={"name": "rep"}, column="zqcolumn")
    reply = company.call(None, "/_export/rows.csv", json={"table": link, "view": {}})
    assert reply.get_data().decode("utf-8-sig").split() == ['"region","revenue"', '"North",5']


def test_a_limited_links_zoom_ends_on_its_own_values(company):
    overview = {"by": ["sales"], "zoom": [{"column": "sales", "from": 30, "through": 987654}]}
    link = company.link(company.north | {"overview": overview}, limited=True)
    assert company.do(None, "open", link)["view"]["overview"]["zoom"][0]["through"] == 30


def test_a_live_link_says_when_a_filter_has_gone(company):
    link = company.link(company.north)
    company.do("owner", "delete_column", column="region")
    answer = company.do(None, "open", link)
    assert "lost its filter on “region”" in str(answer["home"])
    assert "panels" not in answer


def test_an_editor_edits_under_their_name_until_removed_and_cannot_share(company):
    company.do("owner", "set_members", form={"people": "Editor@x", "role": "editor"})
    company.upload("owner", NEWER, company.dataset)
    assert company.set_sales("editor@x", "1")["saved"]
    assert company.store.open(company.table)[1].origin.ledger.edits[0].author == "editor@x"
    assert "only its owner" in company.do("editor@x", "show_sharing")["message"]
    company.do("owner", "set_members", form={"people": "editor@x", "role": "none"})
    assert "not shared with you" in company.sales("editor@x", company.table)


def test_the_header_counts_only_from_the_proxy(company):
    body = {"table": company.table, "view": {}, "ask": {"start": 0}}
    reply = company.call(
        "owner", "/_sheet/rows", json=body, environ_base={"REMOTE_ADDR": "127.0.0.2"}
    )
    assert (
        reply.json["message"]
        == company.sales("owner, owner", company.table)
        == "Sign in to see this."
    )


def test_the_audit_log_has_no_cell_and_no_token(company):
    link = company.link()
    company.set_sales("owner", "424242")
    company.call(None, "/_export/rows.csv", json={"table": link, "view": {}})
    text = company.store.audit.path.read_text()
    assert [json.loads(line)["action"] for line in text.splitlines()] == [
        "upload",
        "share",
        "edit",
        "export",
    ]
    assert link[2:] not in text
    assert "424242" not in text


def test_storage_is_limited_for_each_person(company):
    used = sum(path.stat().st_size for path in (company.home / "datasets").glob("*/*"))
    company.store.importer.limits = Limits(storage=used + 1000)
    assert "SHEETLENS_MAX_STORAGE" in company.upload("owner").json["message"]
    assert "answer" in company.upload("other").json


def test_a_slow_query_is_stopped_and_the_view_is_kept(company, monkeypatch):
    allow = deadline.allow
    monkeypatch.setattr(deadline, "allow", lambda seconds: allow(-1 if seconds == 60 else seconds))
    answer = company.do("owner", "redraw", view=company.north)
    assert ("took too long" in answer["message"], "view" in answer) == (True, False)


def test_a_full_disk_is_named_and_a_deleted_cache_loses_nothing(company, monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def full(path, statement, *values):
        if statement.startswith("INSERT"):
            raise sqlite3.OperationalError("database or disk is full")
        return run(path, statement, *values)

    run = edit_log.run
    company.set_sales("owner", "11")
    with monkeypatch.context() as patch:
        patch.setattr(Folder, "write", no_room)
        patch.setattr(edit_log, "run", full)
        assert "No space left" in company.upload("owner", NEWER, company.dataset).json["message"]
        assert "disk is full" in company.set_sales("owner", "12")["message"]
    shutil.rmtree(company.home / "cache")
    assert company.do("owner", "redraw", view=company.north)["panels"]["overview"]
    assert company.sales("owner", company.table)[0] == "11"


def test_a_backup_is_restored_under_a_running_server(company, tmp_path):
    company.set_sales("owner", "11")
    frozen = company.link(data="now")
    assert back_up(company.home, tmp_path / "b.tar") == 1
    company.set_sales("owner", "12")
    with pytest.raises(InputError, match="--replace"):
        restore(company.home, tmp_path / "b.tar", replace=False)
    with pytest.raises(InputError, match="Cannot restore"):
        restore(company.home, bundled("data") / "wine.csv", replace=True)
    assert company.sales("owner", company.table)[0] == "12"
    restore(company.home, tmp_path / "b.tar", replace=True)
    assert company.sales("owner", company.table)[0] == company.sales(None, frozen)[0] == "11"
    restore(tmp_path / "new", tmp_path / "b.tar", replace=False)
    assert Store(tmp_path / "new").open(company.table)[1].origin.revision == 1


def test_guards(company):
    assert company.call(None, "/nothing", "GET").status_code == 404
    assert company.call(None, "/healthz", "GET", base_url="http://other.example").json == {
        "status": "ok"
    }
    assert company.call(None, "/", "GET", base_url="http://other.example").status_code == 403
    client = company.app.server.test_client()
    for headers in ({"Origin": "https://localhost"}, {"Sec-Fetch-Site": "same-site"}):
        assert client.post("/_files/cancel?ticket=t", headers=headers).status_code == 403
    assert company.call("owner", "/_sheet/rows", json=["x" * 9_000_000]).status_code == 413


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"BIND": "0.0.0.0:80"}, "SHEETLENS_OPEN_TO_ALL"),
        ({"URL": "https://intranet.example/"}, "SHEETLENS_OPEN_TO_ALL"),
        ({"BIND": "0.0.0.0:80", "OPEN_TO_ALL": "yes"}, "Set SHEETLENS_URL"),
        (
            {"SIGN_IN": "header", "URL": "https://intranet.example"},
            "needs SHEETLENS_TRUSTED_PROXIES",
        ),
        ({"SIGNIN": "oidc"}, "SHEETLENS_SIGNIN: there is no such setting"),
        ({"WORKERS": "0"}, "SHEETLENS_WORKERS"),
    ],
)
def test_settings_are_checked(given, message):
    with pytest.raises(InputError, match=message):
        ServerSettings.from_environment(
            variables(), {f"SHEETLENS_{name}": value for name, value in given.items()}
        )


def test_every_setting_is_documented():
    reference = (bundled("data").parent / "docs" / "reference.md").read_text()
    names = variables() | {f"SHEETLENS_{name.upper()}" for name in ServerSettings.model_fields}
    assert [name for name in names if f"`{name}`" not in reference] == []


def test_an_edit_says_when_it_takes_a_filter_away_and_a_rename_does_not(company):
    view = {"filters": [{"column": "region", "values": ["North"]}]}
    renaming = company.do("owner", "save_column", view=view, column="region", form={"name": "area"})
    assert renaming["saved"]["summary"] == "Renamed “region” to “area”"
    deleting = company.do("owner", "delete_column", view=renaming["view"], column="area")
    assert deleting["saved"]["summary"].endswith("The filter on it has gone too")
