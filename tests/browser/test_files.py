from datetime import date

import pytest
from selenium.webdriver import Keys

from dashboard.settings import Limits
from tests.reading.files import xlsx

ORDERS = [
    ["Orders of the first quarter"],
    [],
    ["Shop", "Store no.", "Day", "Amount"],
    ["North", 1001, date(2024, 1, 5), 1200.5],
    ["North", 1001, date(2024, 2, 5), "n/a"],
    ["South", 2002, date(2024, 3, 5), 300],
    ["South", 2002, date(2024, 3, 6), 50],
    ["Total", None, None, 1550.5],
    [],
    ["Targets"],
    ["Shop", "Target"],
    ["North", 1000],
    ["South", 900],
]


@pytest.fixture
def save(tmp_path):
    def saved(name, data):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return tmp_path / name

    return saved


@pytest.fixture
def page(visit, save):
    return visit(save("first.csv", "team,units\na,1\na,2\nb,4\n"), limits=Limits(bytes=3 * 10**6))


def choose_file(page, path):
    page.one("#file-chooser").send_keys(str(path))
    return page.settle()


def column(page, name):
    return [row[name] for row in page.rows()]


def test_upload_a_messy_workbook_correct_a_type_and_explore(page, save):
    book = save("book.xlsx", xlsx({"Cover": [["About"], ["Made by Finance"]], "Q1": ORDERS}))
    choose_file(page.click(".go-home"), book)
    assert "main one of 3 tables" in page.notice()
    assert column(page, "Amount") == ["1,200.5", "n/a", "300.0", "50.0"]
    assert page.texts(".ag-cell.odd") == ["n/a"]
    assert page.rows(".ag-cell.numeric")[0]["Store no."] == "1001"
    assert "Row 8 is left out, as the total" in " ".join(page.click(".notes").texts(".menu-text"))

    page.choose("Change how it is read…")
    assert page.texts(".file-pane td.names") == ORDERS[2]
    page.select('[aria-label="Type of Store no."]', "Text").click(".import-apply")
    assert page.rows(".ag-cell.words")[0]["Store no."] == "1001"
    assert page.group_by("Store no.").texts(".sorter-label")[-1] == "Sum of Amount"
    assert [(g["label"], g["results"][-1]) for g in page.groups()] == [
        ("1001", "1,200.50"),
        ("2002", "350.00"),
    ]

    page.click(".tables").click(page.all(".map-table")[2])
    assert column(page, "Target") == ["1,000", "900"]
    page.click(".tables").click(".map-name", "Cover")
    assert page.headers() == ["About"]


def test_the_import_panel_previews_each_choice(visit, save):
    text = "name;n\nЯ;1\nЮ;2\nTotal;3\n".encode("koi8-r")
    page = visit(save("t.csv", text)).click(".table-name").choose("Change how it is read…")

    def preview():
        return page.texts(".result-pane td")

    page.select(".import-encoding", "Cyrillic (KOI8-R)")
    assert preview() == ["Я", "1", "Ю", "2"]
    assert page.select(".import-separator", "Comma").texts(".result-pane th .clip") == ["name;n"]
    page.select(".import-separator", "Automatic").type(".import-range", "nonsense")
    page.until(lambda: "not a range" in page.texts(".import-problem")[0])
    assert not page.one(".import-apply").is_enabled()
    page.type(".import-range", "B1:B4").expect(preview, ["1", "2", "3"])
    page.type(".import-skipped_rows", "1").expect(preview, ["2", "3"])
    page.click(".import-reset").click(".file-pane tbody button", "2")
    page.select(".import-encoding", "Cyrillic (KOI8-R)").select(".import-header_rows", "None")
    assert preview() == ["Я", "1", "Ю", "2"]
    page.click(".import-cancel")
    assert page.headers() == ["name", "n"]


def test_drop_paste_rename_and_delete(page):
    drop = """
        const dataTransfer = new DataTransfer();
        for (const name of ["one.csv", "two.csv"])
            dataTransfer.items.add(new File(["a\\n1"], name));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    """
    page.click(".ag-cell.row-number", "1")
    page.press("a", holding=Keys.CONTROL).press("c", holding=Keys.CONTROL)
    page.until(lambda: "\t" in page.clipboard())
    page.run(drop)
    assert page.settle().texts(".file-name") == ["two.csv", "one.csv", "first.csv"]
    page.press("v", holding=Keys.CONTROL)
    assert (page.driver.title, len(page.rows())) == ("Pasted cells.txt · Sheetlens", 3)
    page.click(".go-home").click(".paste-cells").expect(lambda: len(page.all("#home[hidden]")), 1)

    page.click(".go-home").click(".file-menu").choose("Rename").press("<b>Mine</b>")
    assert page.click(".save-name").texts(".file-name")[0] == "<b>Mine</b>"
    page.click(".file-menu").choose("Delete…").press(Keys.ESCAPE)
    page.click(".file-menu").choose("Delete…").click(".confirm-delete").driver.refresh()
    assert page.settle().texts(".file-name") == [
        "Pasted cells.txt",
        "two.csv",
        "one.csv",
        "first.csv",
    ]
    assert page.click(".sample-name", "Italian wines").texts(".selection-size") == ["178"]
    page.driver.back()
    page.until(page.one("#home").is_displayed)


def test_a_newer_file_keeps_the_view_and_names_what_has_gone(page, save):
    page.click(".toggle-filters").add_summary("MEDIAN", column="units").click(".switch.charts")
    page.run("document.getElementById('file-chooser').click = () => {}")  # No system dialog.
    page.click(".table-name").choose("Replace with a newer file…")
    choose_file(page, save("second.csv", "team,price\na,1\nc,2\nc,3\n"))
    assert page.texts(".replace-question li") == ["The column “units” has gone."]
    page.click(".replace")
    assert (page.labels(), page.view()["overview"]["charts"]) == (["a", "c"], True)
    address = page.click(".table-name").one("a.menu-item").get_attribute("href")
    fetch = "fetch(arguments[0]).then((answer) => answer.text()).then(arguments[1])"
    assert page.driver.execute_async_script(fetch, address).startswith("team,price")


def test_an_upload_can_be_cancelled_or_refused_and_leaves_nothing(page, save):
    page.click(".go-home")
    slow = {"offline": False, "latency": 0, "downloadThroughput": -1, "uploadThroughput": 100_000}
    page.driver.execute_cdp_cmd("Network.enable", {})
    page.driver.execute_cdp_cmd("Network.emulateNetworkConditions", slow)
    page.one("#file-chooser").send_keys(str(save("long.csv", "1\n" * 10**6)))
    page.until(lambda: page.one(".upload progress").get_property("value") > 0)
    page.click(".cancel-upload")
    assert page.all(".upload") == []
    assert "it is a PDF" in choose_file(page, save("a.xlsx", "%PDF-1.4")).notice()
    assert "SHEETLENS_MAX_BYTES" in choose_file(page, save("b.csv", "1\n" * 2 * 10**6)).notice()
    page.click(".upload-problem button").driver.refresh()
    assert page.settle().texts(".file-name") == ["first.csv"]
