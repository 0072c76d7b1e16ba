import base64
from xml.etree import ElementTree

import pytest
from selenium.webdriver import Keys

from dashboard.settings import bundled

VIEW = {
    "filters": [{"column": "city", "values": ["Oslo", "Rome"]}],
    "sheet": {"hidden": ["owner"]},
    "overview": {"by": ["city"], "aggregates": [{"function": "SUM", "column": "price"}]},
}


@pytest.fixture
def page(visit, tmp_path):
    file = tmp_path / "stays.csv"
    file.write_text("city,price,owner\nOslo,10,a\nRome,20,b\nOslo,30,c\nBern,40,d\n")
    return visit(file, view=VIEW)


def follow_new_link(page):
    page.click(".make-link").driver.get(page.one(".link-address").get_attribute("value"))
    return page.settle()


def test_a_reader_explores_a_limited_link_and_returns_to_it(page):
    page.click(".open-share").type("#share [name=title]", "<b>Stays").type(
        "#share [name=note]", "Look"
    )
    assert "all 4 rows and 3 columns" in page.one(".share-reach").text
    assert (
        "now 3 of 4, and only “city” and “price”"
        in page.click("[name=limited]").one(".share-reach").text
    )
    follow_new_link(page)
    assert (page.texts(".shared-title"), page.texts(".shared-note")) == (["<b>Stays"], ["Look"])
    assert (page.texts(".table-size"), page.headers()) == (
        ["3 of 3 rows (100%)"],
        ["city", "price"],
    )
    page.click(page.cell(1, "price")).press("5")
    assert [page.one(part).is_displayed() for part in ("#cell-editor", ".add-data")] == [
        False,
        False,
    ]
    assert page.group_by("price").labels() == ["10", "20", "30"]
    assert page.click(".back-to-shared").labels() == ["Oslo", "Rome"]
    page.resize(390, 800)
    page.driver.refresh()
    assert page.settle().labels() == ["Oslo", "Rome"]
    assert page.one("#sheet").rect["y"] > page.one("#overview").rect["y"]
    assert page.run("return document.documentElement.scrollWidth") == 390
    assert base64.b64decode(page.driver.print_page()).startswith(b"%PDF")


def test_a_reader_of_a_workbook_can_only_try_values(visit):
    page = visit(
        bundled("data") / "budget.xlsx", view={"tab": "formulas", "lift": {"cell": "Summary!B2"}}
    )
    follow_new_link(page.click(".open-share")).type(".formula-bar", "500000" + Keys.ENTER)
    assert page.view()["what_if"] == {"Summary!B2": "500000"}
    assert not page.one(".download-workbook").is_displayed()
    assert "what_if" not in page.click(".back-to-shared").view()


def test_named_views(page):
    page.click(".views").type(".view-name", "By city" + Keys.ENTER).group_by("price")
    assert page.click(".views").choose("By city").labels() == ["Oslo", "Rome"]
    assert page.click(".views").click(".kept-view .tool").all(".menu:popover-open .kept-view") == []


def test_exports(page, tmp_path):
    folder = tmp_path / "saved"
    page.download_to(folder)

    def saved(kind, label):
        page.click(".export").click(f".export-kinds.{kind} .menu-label", label)
        path = folder / f"stays.{label.lower()}"
        data = page.until(lambda: path.exists() and path.read_bytes())
        path.unlink()
        return data

    assert saved("rows", "CSV").decode("utf-8-sig").split() == [
        '"city","price"',
        '"Oslo",10',
        '"Oslo",30',
        '"Rome",20',
    ]
    assert b'"Oslo",2,40' in saved("groups", "CSV")
    assert {"Oslo", "Rome", "40"} <= set(
        ElementTree.fromstring(saved("pictures", "SVG")).itertext()
    )
    assert saved("pictures", "PNG").startswith(b"\x89PNG")
