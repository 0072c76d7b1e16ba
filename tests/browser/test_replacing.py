"""A newer file under a link, the way back, and the roles of columns."""

import pytest

from tests.editing import Editor

VIEW = {
    "filters": [{"column": "profit", "ranges": [{"from": 5}]}],
    "overview": {"by": ["city"], "aggregates": [{"function": "SUM", "column": "sales"}]},
}


@pytest.fixture
def page(visit, tmp_path):
    (tmp_path / "shop.csv").write_text("city,sales,cost\nOslo,5,4\nRome,20,5\nRome,40,5\n")
    Editor(tmp_path / "home", tmp_path / "shop.csv").calculate("profit", "=[@sales]-[@cost]")
    return visit(tmp_path / "shop.csv", view=VIEW)


def total(page):
    return page.texts(".heading .result")


def replace(page, file, text):
    file.write_text(text)
    page.run("document.getElementById('file-chooser').click = () => {}")  # No system dialog.
    page.click(".table-name").choose("Replace with a newer file…")
    page.one("#file-chooser").send_keys(str(file))
    page.one(".notice:not(.upload)")
    return page.settle()


def test_a_filter_on_a_calculated_column_holds_through_a_replace_and_its_undo(page, tmp_path):
    replace(page, tmp_path / "newer.csv", "city,sales,cost\nLima,100,1\nOslo,7,6\n")
    assert (total(page), page.view()["filters"]) == (["100"], VIEW["filters"])
    assert total(page.click(".table-name").choose("Undo the replace")) == ["60"]
    assert total(page.click(".table-name").choose("Redo the replace")) == ["100"]
    page.click(".table-name").choose("Delete the kept shop.csv").click(".table-name")
    assert "Undo the replace" not in page.texts(".menu-label")


def test_a_replace_asks_first_and_a_link_without_its_filter_shows_no_numbers(page, tmp_path):
    link = page.click(".open-share").click(".make-link").one(".link-address").get_attribute("value")
    page.click(".close-share")
    for answer in (".keep-older", ".replace"):
        assert total(page) == ["60"]
        replace(page, tmp_path / "newer.csv", "city,sales\nLima,100\nOslo,7\n")
        assert page.texts(".replace-question li") == [
            "The column “cost” has gone.",
            "The calculated column “profit” is dropped: it needs “cost”.",
            "The link “shop.csv” loses a filter.",
        ]
        page.click(answer)
    assert page.texts(".lost-filter h2") == ["This view has lost its filter on “profit”"]
    page.driver.get(link)
    assert page.settle().texts(".lost-filter h2")
    assert page.texts(".result, .ag-cell, .selection-size") == []
    assert total(page.click(".go-on")) == ["107"]
    assert total(page.open(VIEW).click(".undo-replace")) == ["60"]


def test_a_role_changes_the_summary_for_everyone_and_can_be_undone(page):
    page.click(page.header("sales", ".header-menu")).choose("Role: Amount…").choose("Rate or price")
    assert (page.texts(".sorter-label")[-1], total(page)) == ("Average sales", ["30.00"])
    assert total(page.click(".undo")) == ["60"]
    assert page.click(".redo").open().texts(".sorter-label")[-1] == "Average sales"
    page.click(".page-tab", "Rich table").click('[aria-label="Add cost to…"]')
    page.choose("Role: Amount…").choose("Category")
    assert page.texts(".field-row .pill:not(.amount)") == ["city", "cost"]


def test_rows_that_add_up_the_others_are_named_and_left_out_in_a_click(visit, tmp_path):
    (tmp_path / "areas.csv").write_text("area,cases\nShire,100\na,10\nb,20\nc,30\nd,40\n")
    page = visit(tmp_path / "areas.csv")
    assert page.texts(".counted-twice") == ["“Shire” is the sum of the others"]
    page.click(".counted-twice").choose("Leave out “Shire”")
    assert (total(page), page.texts(".counted-twice")) == (["100"], [])


def test_a_new_summary_follows_its_columns_role_and_warns_of_a_sum_that_misleads(visit, tmp_path):
    (tmp_path / "towns.csv").write_text("town,cases,deaths,running total\na,1,2,3\na,1,2,5\n")
    page = visit(tmp_path / "towns.csv").click(".add-summary")
    page.one("#summary-column option", "running total").click()
    page.expect(lambda: page.one("#summary-function").get_attribute("value"), "MAX")
    page.select("#summary-function", "Sum (SUM)")
    page.until(lambda: "many times over" in page.one("#summary-caution").text)
    assert total(page.submit("summary")) == ["2", "8"]
