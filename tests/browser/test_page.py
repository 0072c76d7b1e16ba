import csv

import pytest
import requests
from selenium.webdriver import Keys


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def test_markup_stays_text_and_no_other_host_is_asked(visit, tmp_path):
    name, value = "<b>net.price</b>", '<img src="x"><a href="y">link</a>'
    page = visit(
        write(tmp_path / "<i>.csv", [[name, "n"], [value, 1], [value, 2], ["{0}&amp;", 3]])
    )
    assert (page.labels(), page.rows()[0][name]) == ([value, "{0}&amp;"], value)
    page.pointer().move_to_element(page.one("#overview-chart .point path")).perform()
    page.expect(lambda: page.texts(".tip"), [f"{value}: 2 rows (66.7%)"])
    page.add_summary("MODE", column=name).click(".switch.charts")
    assert page.groups()[0]["results"][-1] == value
    assert page.all("#app b, #app a, #app img:not(.brand img)") == []
    assert all(name.startswith((page.address, "data:")) for name in page.requests())


def test_switching_between_tables_of_no_rows_and_some(visit, tmp_path):
    some = write(tmp_path / "some.csv", [["team", "units"], ["a", 1], ["a", "NA"], ["b", 3]])
    page = visit(write(tmp_path / "none.csv", [["team", "units"]]), some)
    assert (page.rows(), page.texts(".empty")) == ([], ["There are no rows here."])
    page.click(".table-name").choose("some.csv")
    assert [row["units"] for row in page.rows()] == ["1", "NA", "3"]
    assert page.driver.title == "some.csv · Sheetlens"
    assert page.click(".notes").texts(".menu-text") == [
        "“units” has “NA” in 1 cell: kept as text, counted as blank."
    ]
    page.driver.back()
    page.expect(lambda: page.settle().rows(), [])
    page.driver.forward()
    page.expect(lambda: len(page.settle().rows()), 3)


def test_a_link_that_does_not_fit_says_why_and_still_opens(visit):
    page = visit(view={"overview": {"by": ["Origin"]}})
    assert "no column “Origin”. Did you mean “origin”?" in page.notice()
    assert page.labels()[0] == "9E"
    assert page.click(".notice button").all(".notice") == []
    page.driver.get(f"{page.address}/?table=gone")
    assert "not stored here" in page.notice()
    assert page.one("#home .drop-zone").is_displayed()


def test_the_page_recovers_when_the_server_is_back(visit, dash_duo):
    page = visit()

    def block(*patterns):
        page.driver.execute_cdp_cmd("Network.enable", {})
        page.driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": patterns})

    block("*_dash-update*", "*_sheet/*")
    page.click(".switch.charts")
    assert "no answer" in page.notice()
    page.one(".go-to-row").send_keys("9000", Keys.ENTER)
    page.until(lambda: page.all(".ag-row.loading"))
    block()
    assert page.settle().top_row() == 9000
    assert page.click(".switch.charts").view()["overview"]["charts"]
    assert all(
        "fetch" in entry["message"].lower() or "Callback" in entry["message"]
        for entry in dash_duo.get_logs()
    )


def test_dark_is_remembered(visit):
    page = visit()

    def background():
        return page.run(
            "return getComputedStyle(document.querySelector('.ag-row')).backgroundColor"
        )

    light = background()
    page.click(".theme").driver.refresh()
    page.settle()
    assert (light, background()) == ("rgb(255, 255, 255)", "rgb(23, 27, 34)")


def test_headers_stay_over_their_cells(visit, tmp_path):
    def wide(name, columns):
        names = [f"{name} {index}" for index in range(columns)]
        rows = (["ab"[n % 2], *names, n] for n in range(99))
        return write(tmp_path / f"{name}.csv", [["team", *names, "amount"], *rows])

    def check():
        name = page.headers()[-1]
        header = page.header(name, ".ag-header-cell-comp-wrapper").find_element("xpath", "..")
        assert page.cell(1, name).rect["x"] == pytest.approx(header.rect["x"], abs=2)

    page = visit(wide("a rather long name", 20), wide("short", 12))
    assert page.add_summary("MAX", column="amount").headers()[1] == "amount"
    page.run("document.querySelector('#grid .ag-center-cols-viewport').scrollLeft = 1e5")
    page.expect(lambda: page.settle().headers()[-1], "a rather long name 19")
    check()
    page.click(".table-name").choose("short.csv")
    assert page.headers()[:2] == ["team", "amount"]
    check()
    page.click(".toggle-filters")
    check()


def test_assets_are_compressed_and_kept_and_hidden_tabs_load_none(visit):
    page = visit()
    assert [url for url in page.requests() if "/js/blocks/" in url] == []
    [script] = [url for url in page.requests() if url.endswith("/js/state.js")]
    headers = requests.get(script, headers={"Accept-Encoding": "gzip"}, timeout=30).headers
    assert (headers["Content-Encoding"], "immutable" in headers["Cache-Control"]) == ("gzip", True)
    assert any("/js/blocks/" in url for url in page.click(".page-tab", "Rich table").requests())
