import duckdb
import pyarrow as pa
import pytest
from selenium.webdriver import Keys

from dashboard.connections import Connection
from tests import warehouses

COLUMNS = ["month", "carrier", "origin", "dep_delay", "distance"]


@pytest.fixture(scope="module")
def some_flights(flights):
    return flights[COLUMNS].iloc[::40].reset_index(names="id")


def picked(visit, url, table):
    page = visit(connection=Connection(name="airline", url=url))
    page.click(".connection").type(".search-tables", table[1:])
    assert page.texts(".remote-table") == [table]
    return page.click(".remote-table")


@pytest.mark.parametrize(
    "loader", [warehouses.duck, pytest.param(warehouses.postgres, marks=pytest.mark.warehouse)]
)
def test_every_tab_explores_a_warehouse_table(visit, some_flights, loader):
    page = picked(visit, loader().load("trips", pa.table(some_flights)), "trips")
    assert page.texts(".read-only-mark, .answers-age") == ["Read-only", "Answers from just now"]
    assert page.texts(".page-tab") == ["Explore", "Distributions", "Rich table"]
    assert not page.one(".add-data").is_displayed()

    page.group_by("origin").click(page.one(".widget .interval"))
    [chosen] = page.view()["filters"]
    kept = some_flights[some_flights[chosen["column"]] < chosen["ranges"][0]["below"]]
    assert {g["label"]: g["rows"] for g in page.groups()} == kept.origin.value_counts().to_dict()
    page.click(page.group("LGA"))
    assert [int(row["id"]) for row in page.rows()[:5]] == [*kept[kept.origin == "LGA"].id[:5]]
    page.type(".find-text", f"lga{Keys.ENTER}")
    hits = f"1 of {(kept.origin == 'LGA').sum():,}"
    page.expect(lambda: page.texts(".find-count"), [hits])

    page.click(".page-tab", "Distributions")
    page.until(lambda: page.all("#spread-grid-holder .ag-row svg"))
    assert page.click(".page-tab", "Rich table").one("#rich-result").text
    assert page.all(".notice") == []
    assert "warehouse" not in page.one("#rich-result").text
    assert warehouses.PASSWORD not in page.driver.page_source + page.driver.current_url


def test_refresh_and_a_dropped_table(visit, some_flights, tmp_path):
    path = tmp_path / "a.duckdb"
    warehouses.duck().write(path, "trips", pa.table(some_flights))
    page = picked(visit, f"duckdb://{path}", "trips").group_by("origin")
    warehouses.duck().write(path, "trips", pa.table(some_flights[:50]))
    assert page.click(".refresh").texts(".selection-size") == ["50"]

    view, labels = page.view(), page.labels()
    with duckdb.connect(path) as link:
        link.execute("DROP TABLE trips")
    assert "no longer has this table" in page.group_by("month").notice()
    assert (page.view(), page.labels()) == (view, labels)


def test_a_slow_query_shows_progress_and_is_stopped_or_superseded(visit, tmp_path):
    path = tmp_path / "a.duckdb"
    rows = "SELECT range % 3 AS a, range % 5 AS b, range % 2 AS c FROM range({})"
    with duckdb.connect(path) as link:
        link.execute(f"CREATE VIEW slow AS {rows.format(30)}")
    page = picked(visit, f"duckdb://{path}", "slow")
    page.group_by("b")
    view, sort = page.view(), lambda name: page.header(name, ".header-name").click()
    with duckdb.connect(path) as link:
        link.execute(f"CREATE OR REPLACE VIEW slow AS {rows.format(10**13)}")

    sort("a")
    assert page.one(".waiting").text.startswith("Asking the warehouse…\nquery 1")
    assert page.click(".stop-waiting").texts(".notice") == ["Stopped."]
    assert page.view() == view

    sort("a")
    page.one(".waiting")
    page.one(".toggle-filters").click()
    page.expect(lambda: [one["column"] for one in page.view().get("sort", ())], ["a"])
    page.until(lambda: page.one(".stop-waiting").click() or True)
    assert page.settle().view() == view


def test_a_link_that_cannot_be_asked_waits_in_the_address(visit, tmp_path):
    path = tmp_path / "a.duckdb"
    warehouses.duck().write(path, "few", pa.table({"n": [3, 1, 2]}))
    page = picked(visit, f"duckdb://{path}", "few")
    address = (
        page.driver.current_url.partition("#")[0]
        + '#view={"sort":[{"column":"n"}],"sheet":{"find":"2"}}'
    )
    path.rename(tmp_path / "away")
    page.driver.get("about:blank")
    page.driver.get(address)
    assert "“airline” cannot be reached" in page.settle().one(".refusal").text
    (tmp_path / "away").rename(path)
    assert [row["n"] for row in page.click(".try-again").rows()] == ["1", "2", "3"]
