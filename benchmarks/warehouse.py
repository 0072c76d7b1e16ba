"""What each gesture costs on a warehouse. docs/warehouses.md has the method and the figures."""

import argparse
import logging
import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import duckdb
import psutil
import pyarrow.parquet as pq

from benchmarks.harness import peak_megabytes
from dashboard.app import create_app
from dashboard.connections import given_connection
from dashboard.settings import bundled
from dashboard.store import Store
from dashboard.store.datasets import Remote
from dashboard.web.access import AccessControl
from tests import warehouses
from tests.hosting.servers import answer_in, gesture_body

RUNS = {"duckdb-10M": 30, "duckdb-100M": 300, "postgres-1M": 3, "spark-10M": 30}
"""With the copies of the flights in each."""
_COPIES_A_FILE = 30
_HEADERS = ["booking_id", "month", "day", "dep_delay", "carrier", "dest"]


class Meter(logging.Handler):
    queries = size = 0

    def emit(self, record):
        if record.msg == "query":
            self.queries, self.size = self.queries + 1, self.size + record.fields["bytes"]


class Visitor:
    """Sends what the page sends for a gesture: the gesture, then the headers' charts."""

    def __init__(self, access):
        self.client = create_app(access).server.test_client()
        self.table, self.view, self.drawn, self.filters = None, {}, {}, "none yet"

    def do(self, kind, **given):
        body = gesture_body({"type": kind, **given}, self.table, self.view, self.drawn)
        answer = answer_in(self.client.post("/_dash-update-component", json=body).json)
        assert not answer["message"], answer["message"]
        self.table, self.view = answer["table"], answer["view"]
        self.drawn |= {name: panel["key"] for name, panel in answer["panels"].items()}
        if sheet := answer["panels"].get("sheet"):
            self.drawn["rows"], self.rows = sheet["content"], sheet["rows"]
        if self.filters != self.view.get("filters"):
            self.filters = self.view.get("filters")
            self.ask("profiles", columns=_HEADERS)

    def ask(self, question, **given):
        body = {"table": self.table, "view": self.view, "ask": given}
        return self.client.post(f"/_sheet/{question}", json=body).json["answer"]


def gestures(page):
    late, zoom = {"from": 60}, [{"column": "dest", "from": "BOS", "through": "DEN"}]
    median = {"function": "MEDIAN", "column": "arr_delay"}
    return {
        "First screen": lambda: page.do("open"),
        "Group by dest": lambda: page.do("group_by", level=0, column="dest"),
        "Jump to the middle": lambda: page.ask("rows", start=page.rows // 2000 * 1000),
        "Scroll on 100 rows": lambda: page.ask("rows", start=page.rows // 2000 * 1000 + 100),
        "Zoom": lambda: page.do("zoom_to", path=zoom),
        "Add a median": lambda: page.do("save_summary", form=median),
        "Filter click": lambda: page.do("toggle_range", column="dep_delay", range=late),
        "Group by booking_id": lambda: page.do("group_by", level=0, column="booking_id"),
        "Distributions": lambda: page.do("show_tab", tab="distributions"),
        "Rich table": lambda: page.do("show_tab", tab="blocks"),
    }


def write_bookings(folder, copies):
    """The flights, each with an id of its own in one file. Further files are links to that."""
    flights, first = str(bundled("data") / "flights.parquet"), folder / "0.parquet"
    rows = """SELECT (hash(file_row_number, range) >> 20)::BIGINT AS booking_id,
        f.* EXCLUDE (file_row_number)"""
    source = "FROM range($copies), read_parquet($flights, file_row_number = true) f"
    given = {"copies": min(copies, _COPIES_A_FILE), "flights": flights}
    duckdb.sql(f"{rows} {source}", params=given).write_parquet(str(first))
    for number in range(1, copies // _COPIES_A_FILE):
        os.link(first, folder / f"{number}.parquet")


def load(engine, folder):
    if engine == "postgres":
        url = warehouses.postgres().load("bookings", pq.read_table(folder / "0.parquet"))
        warehouses.postgres().execute("VACUUM ANALYZE bookings")
        return url
    if engine == "spark":
        statement = f"CREATE TABLE bookings USING parquet LOCATION '{folder}'"
        warehouses.spark().session.sql(statement)
        return warehouses.spark().url
    with duckdb.connect(folder.with_suffix(".duckdb")) as link:
        link.read_parquet(f"{folder}/*.parquet").create_view("bookings")
    return f"duckdb://{folder.with_suffix('.duckdb')}"


def explore(engine, folder, url):
    """In a process of its own, whose memory is all the application's."""
    os.environ["SHEETLENS_QUERY_SECONDS"] = "900"
    connection = given_connection(url or load(engine, folder), None)
    store = Store(folder.with_name("home"), connections=[connection])
    page = Visitor(
        AccessControl(store, remote=Remote(connection=connection.name, table="bookings"))
    )
    log, resting = logging.getLogger("dashboard.tables"), 0
    log.setLevel(logging.INFO)
    for name, gesture in gestures(page).items():
        log.handlers, began = [meter := Meter()], time.perf_counter()
        gesture()
        seconds = time.perf_counter() - began
        resting = max(resting, psutil.Process().memory_info().rss / 1e6)
        print(
            f"  {name:22}{meter.queries:>8}{meter.size / 1000:>10,.0f}{seconds:>9.1f}", flush=True
        )
    print(f"  MB between gestures {resting:.0f}, at the peak {peak_megabytes(os.getpid()):.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="*", metavar="RUN", help=f"of {', '.join(RUNS)}")
    for run in parser.parse_args().runs or RUNS:
        engine = run.partition("-")[0]
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch) / "bookings"
            folder.mkdir()
            write_bookings(folder, RUNS[run])
            url = None if engine == "spark" else load(engine, folder)
            print(f"{run:24}{'queries':>8}{'kB':>10}{'seconds':>9}", flush=True)
            with ProcessPoolExecutor(1, get_context("spawn")) as apart:
                apart.submit(explore, engine, folder, url).result()


if __name__ == "__main__":
    main()
