"""Who may use a connection, what its links show, and what is said when it fails."""

import logging
import threading
import time

import pyarrow as pa
import pytest

from dashboard.connections import Connection, all_connections, given_connection
from dashboard.errors import InputError, Stopped, Unanswered
from dashboard.store import Store
from dashboard.store.backups import back_up, restore
from dashboard.store.datasets import Remote
from dashboard.tables.cache import AnswerCache
from dashboard.tables.tickets import Signal, Ticket, working_on
from dashboard.tables.warehouse import connecting
from dashboard.tables.warehouse.table import WarehouseTable
from tests import warehouses
from tests.hosting.conftest import NORTH, ROWS, Company
from tests.hosting.test_every_way_in import readable, requests_to

SALES = pa.table(dict(zip(ROWS[0], zip(*ROWS[1:], strict=True), strict=True)))
ENDLESS = {
    "duckdb": "SELECT hash(range) % 7 AS n FROM range(10000000000000)",
    "postgres": "SELECT 1 AS n FROM pg_sleep(600)",
    "spark": "SELECT hash(id) % 7 AS n FROM range(10000000000000)",
}


def company_with(tmp_path, **settings):
    path = tmp_path / "sales.duckdb"
    for name in ("sales", "wages"):
        warehouses.duck().write(path, name, SALES)
    settings = {"people": ["owner", "*@finance"], "tables": ["sal*"]} | settings
    company = Company(tmp_path, [Connection(name="books", url=f"duckdb://{path}", **settings)])
    company.table = company.do("owner", "open_remote", connection="books", name="sales")["table"]
    company.dataset, company.path = company.table.partition("-")[0], path
    return company


def test_only_the_named_people_see_a_connection_and_only_its_named_tables(tmp_path):
    company = company_with(tmp_path)
    listed = str(company.do("a@finance", "home", connection="books"))
    assert ("sales" in listed, "wages" in listed, str(tmp_path) in listed) == (True, False, False)
    assert "books" not in str(company.do("other", "home"))
    assert "that you may use" in company.do("other", "home", connection="books")["message"]
    for person, name in [("other", "sales"), ("owner", "wages")]:
        assert "table" not in company.do(person, "open_remote", connection="books", name=name)


@pytest.mark.parametrize("for_others", [False, True])
def test_a_link_opens_for_others_only_if_the_administrator_says_so(tmp_path, for_others):
    company = company_with(tmp_path, links_for_others=for_others)
    link = company.link()
    assert company.sales("a@finance", link) == ["10", "987,654", "30"]
    assert [isinstance(company.sales(p, link), list) for p in ("other", None)] == [for_others] * 2
    moved_on = Connection(name="books", url=f"duckdb://{company.path}", people=["*@finance"])
    assert "does not work" in Company(tmp_path, [moved_on]).sales("a@finance", link)


def test_a_limited_link_reveals_nothing_outside_it(tmp_path):
    company = company_with(tmp_path, links_for_others=True)
    link, seen = company.link(NORTH, limited=True), ""
    for requests in requests_to(company, link, "").values():
        for method, path, given in requests:
            reply = company.call(None, path, method, **given)
            assert reply.status_code != 500, given
            seen += readable(reply)
    assert "Open B" in seen
    outside = ("zqrep", "zqregion", "zqhidden", "zqcolumn", "987654", "987,654", "books", "duckdb")
    assert [word for word in outside if word in seen] == []


def test_nothing_changes_a_warehouse_table(tmp_path):
    company = company_with(tmp_path)
    assert "read-only" in company.set_sales("owner", "11")["message"]
    assert "read-only" in company.upload("owner", replacing=company.dataset).json["message"]
    frozen = company.do("owner", "share", form={"audience": "anyone", "data": "now"})
    assert "read-only" in frozen["message"]
    for requests in requests_to(company, company.table, "").values():
        for method, path, given in requests:
            assert company.call("owner", path, method, **given).status_code != 500, given


def test_answers_are_kept_until_a_refresh_and_through_a_failed_one(tmp_path):
    company = company_with(tmp_path)
    before, view = company.sales("owner", company.table), {"sort": [{"column": "rep"}]}
    warehouses.duck().write(company.path, "sales", SALES.slice(0, 1))
    assert company.sales("owner", company.table) == before
    assert "Press Refresh" in company.do("owner", "redraw", view=view)["message"]
    company.do("owner", "refresh")
    assert company.sales("owner", company.table) == ["10"]

    company.path.unlink()
    assert (
        company.do("owner", "refresh")["message"] == "“books” cannot be reached. Your view is kept."
    )
    assert company.sales("owner", company.table) == ["10"]


def test_a_backup_holds_the_links_of_a_warehouse_table(tmp_path):
    company = company_with(tmp_path)
    token = company.link()[2:]
    back_up(company.home, tmp_path / "backup.tar")
    restore(tmp_path / "other", tmp_path / "backup.tar", replace=False)
    assert Store(tmp_path / "other").links.get(token).table == company.table


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[a]\nurl = "mysql://u:hush@h/d"', "[a]: url: it must start with duckdb://"),
        ('[a]\nurl = "postgresql://u:hush@h/d"\npeeple = []', "peeple: there is no such setting"),
        ("[a]\nurl = postgresql://u:hush@h/d", "is not TOML (line 2"),
        ('url = "postgresql://u:hush@h/d"', "a connection is a section"),
    ],
)
def test_a_fault_in_the_settings_is_named_without_the_password(tmp_path, monkeypatch, text, cause):
    (tmp_path / "c.toml").write_text(text)
    monkeypatch.setenv("SHEETLENS_CONNECTIONS", str(tmp_path / "c.toml"))
    with pytest.raises(InputError) as refusal:
        all_connections(None)
    assert (cause in str(refusal.value), "hush" in str(refusal.value)) == (True, False)


def test_a_missing_driver_is_named_with_its_command(tmp_path, monkeypatch):
    monkeypatch.setattr(connecting, "find_spec", lambda name: name != "pyspark")
    with pytest.raises(InputError, match=r'pip install "\.\[spark\]"'):
        Store(tmp_path, connections=[given_connection("pyspark://", None)])


@pytest.fixture(
    params=[
        "duckdb",
        *(pytest.param(k, marks=pytest.mark.warehouse) for k in ("postgres", "spark")),
    ]
)
def endless(request, tmp_path):
    """A connection with a view that never ends, and a count of its running queries."""
    statement = f"CREATE OR REPLACE VIEW endless AS {ENDLESS[request.param]}"
    if request.param == "duckdb":
        import duckdb

        with duckdb.connect(tmp_path / "e.duckdb") as link:
            link.execute(statement)
        url = f"duckdb://{tmp_path}/e.duckdb"
        return url, lambda: sum("(run)" in thread.name for thread in threading.enumerate())
    if request.param == "postgres":
        server = warehouses.postgres()
        server.execute(statement)
        return server.url, lambda: len(
            server.execute("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'")
        )
    session = warehouses.spark().session
    session.sql(statement)
    return warehouses.spark().url, lambda: len(
        session.sparkContext.statusTracker().getActiveJobsIds()
    )


def until(condition):
    deadline, pause = time.monotonic() + 60, threading.Event()
    while not condition():
        assert time.monotonic() < deadline
        pause.wait(0.05)


def test_a_query_is_cancelled_in_the_warehouse_when_it_is_stopped_or_late(endless, tmp_path):
    (url, running), cache = endless, AnswerCache(tmp_path / "cache")
    warehouse = connecting.connect(given_connection(url, None), 60)
    table = WarehouseTable.open(warehouse, warehouse.places()["endless"], cache, "")
    until(lambda: running() == 0)

    def stop_it():
        until(lambda: running() and Ticket(cache, "ticket").send(Signal.STOP))

    threading.Thread(target=stop_it).start()
    with working_on(cache, "ticket"), pytest.raises(Stopped):
        table.value_counts((), "n")
    until(lambda: running() == 0)

    warehouse.seconds = 1
    with pytest.raises(Unanswered, match="no answer in 1 s,"):
        table.value_counts((), "n")
    until(lambda: running() == 0)


@pytest.mark.warehouse
def test_postgres_faults_are_named_and_no_password_is_told_or_logged(tmp_path, caplog):
    server, remote = warehouses.postgres(), Remote(connection="postgres", table="doomed")
    caplog.set_level(logging.INFO)
    url = server.load("doomed", SALES)

    def opened(url):
        return Store(tmp_path, connections=[given_connection(url, None)]).warehouses.source(remote)

    def fault(ask):
        with pytest.raises(Unanswered) as refusal:
            ask()
        assert refusal.value.__context__ is None
        return str(refusal.value).removeprefix("“postgres” ")

    assert fault(lambda: opened(url.replace("s3cret", "s3cret-x"))).startswith("does not accept")
    source = opened(url)
    server.stop()
    try:
        assert fault(lambda: source.counts("rep")) == "cannot be reached. Your view is kept."
    finally:
        server.start()
    assert source.counts("rep").total == 3
    server.execute("DROP TABLE doomed")
    assert fault(lambda: source.counts("sales")).startswith("no longer has this table")
    assert "s3cret" not in caplog.text


@pytest.mark.warehouse
def test_the_types_and_the_key_of_a_postgres_table(tmp_path):
    server = warehouses.postgres()
    server.execute("""
        CREATE SCHEMA "Odd.one"; CREATE TYPE mood AS ENUM ('sad', 'glad');
        CREATE TABLE "Odd.one"."a b" (mood mood, until date, code char(4), tags int[], facts jsonb,
            amount numeric, photo bytea, span interval, who uuid, id int PRIMARY KEY);
        INSERT INTO "Odd.one"."a b" VALUES
            ('glad', 'infinity', 'x', '{1,2}', '{"a": 1}', 'NaN', 'x', '1 day', NULL, 2),
            ('sad', '2024-02-29', NULL, NULL, NULL, 0.1, NULL, NULL, NULL, 1)
    """)
    store = Store(tmp_path, connections=[given_connection(server.url, None)])
    table = store.warehouses.source(Remote(connection="postgres", table="Odd.one.a b")).table
    cells = table.window((), (), range(2), [column.name for column in table.columns]).cells
    assert {name: [*map(str, values)] for name, values in cells.items()} == {
        "mood": ["sad", "glad"],
        "until": ["2024-02-29", "None"],
        "code": ["None", "x"],
        "tags": ["None", "{1,2}"],
        "facts": ["None", '{"a": 1}'],
        "amount": ["0.1", "None"],
        "span": ["None", "1 day"],
        "who": ["None", "None"],
        "id": ["1", "2"],
    }


def test_an_export_has_every_row_or_is_refused(tmp_path):
    company = company_with(tmp_path)

    def exported():
        return company.call("owner", "/_export/rows.csv", json={"table": company.table, "view": {}})

    assert exported().text.count("North") == 2
    warehouses.duck().write(company.path, "sales", pa.concat_tables([SALES, SALES]))
    assert "Press Refresh" in exported().json["message"]
    company.do("owner", "refresh")
    assert exported().text.count("North") == 4


def test_connections_are_told_apart_by_all_but_their_secrets(tmp_path, monkeypatch):
    queries = ("host=a&password=1", "host=a&password=2", "host=b")
    first, same, other = (given_connection(f"postgresql:///d?{q}", None).location for q in queries)
    assert first == same != other
    (tmp_path / "c.toml").write_text('[a]\nurl = "pyspark://?spark.master=local"')
    monkeypatch.setenv("SHEETLENS_CONNECTIONS", str(tmp_path / "c.toml"))
    with pytest.raises(InputError, match="only one Spark"):
        all_connections(given_connection("pyspark://?spark.master=local[2]", None))


def test_each_person_keeps_their_own_roles_for_a_warehouses_columns(tmp_path):
    company = company_with(tmp_path)
    view = company.do("owner", "open", view=None)["view"]
    changed = company.do("owner", "set_role", view=view, column="sales", role="level")["view"]
    for shown in (changed, company.do("owner", "open")["view"]):
        assert shown["overview"]["aggregates"] == [{"function": "MAX", "column": "sales"}]
    assert "text column" in company.do("owner", "set_role", column="rep", role="rate")["message"]
    remote = company.store.dataset(company.dataset).remote
    assert company.store.open(company.store.add_remote(remote, "other").id)[1].origin.roles == {}
