import pytest
from selenium.webdriver import Keys

from tests.editing import Editor

VIEW = {"overview": {"by": ["city"], "aggregates": [{"function": "SUM", "column": "price"}]}}
PASTE = """
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", arguments[0]);
    const paste = new ClipboardEvent("paste", {clipboardData, bubbles: true});
    document.activeElement.dispatchEvent(paste);
"""


@pytest.fixture
def page(visit, tmp_path):
    file = tmp_path / "stays.csv"
    file.write_text("city,price,nights\nOslo,10,1\nRome,20,2\nOslo,30,3\nBern,40,4\n")
    return visit(file, view=VIEW)


def sums(page):
    return {group["label"]: group["results"][0] for group in page.groups()}


def column(page, name):
    return [row[name] for row in page.rows()]


def test_editing_a_cell_changes_the_summary_and_undoes(page):
    page.click(page.cell(2, "price")).press("15", Keys.ENTER, "35", Keys.ENTER)
    assert sums(page) == {"Bern": "40", "Oslo": "50", "Rome": "20"}
    page.press("z", holding=Keys.CONTROL).click(".undo")
    assert (sums(page)["Oslo"], column(page, "price")) == ("40", ["40", "10", "30", "20"])
    assert sums(page.click(".redo"))["Oslo"] == "45"
    page.click(".history")
    assert page.texts(".edit-summary")[-1] == "“price”, row 1 of the file: “10” to “15”"
    assert page.texts(".way-back") == ["Redo", "Undo"]
    assert sums(page.click(".way-back", "Redo"))["Oslo"] == "50"


def test_a_row_moves_to_its_new_group_and_the_emptied_one_goes(page):
    page.pointer().double_click(page.cell(1, "city")).perform()
    assert page.settle().one("#cell-editor input").get_attribute("value") == "Bern"
    page.type("#cell-editor input", "Rome" + Keys.ENTER)
    assert sums(page) == {"Oslo": "40", "Rome": "60"}
    assert sums(page.click(page.cell(1, "price")).press(Keys.DELETE))["Oslo"] == "30"


def test_tab_stays_with_a_row_that_moves_and_an_arrow_enters(page):
    page.click(page.cell(1, "city")).press("Zug", Keys.TAB, "5", Keys.RIGHT, "6", Keys.ENTER)
    assert page.rows()[-1] == {"#": "4", "city": "Zug", "price": "5", "nights": "6"}


def test_a_wrong_value_stays_in_the_editor(page):
    page.click(page.cell(1, "price")).press("dear", Keys.ENTER)
    assert page.texts("#cell-editor p") == ["“price” needs a number, not “dear”."]
    assert page.one("#cell-editor input").get_attribute("value") == "dear"
    page.press(Keys.ESCAPE)
    assert (page.one("#cell-editor").is_displayed(), sums(page)["Bern"]) == (False, "40")


def test_a_conflict_shows_the_other_edit_before_it_is_replaced(page, tmp_path):
    page.click(page.cell(1, "price")).press("41")
    Editor(tmp_path / "home", author="second").type(3, "price", "99")
    page.press(Keys.ENTER)
    assert "second has just changed this" in page.texts("#cell-editor p")[0]
    assert sums(page)["Bern"] == "99"
    assert sums(page.press(Keys.ENTER))["Bern"] == "41"


def test_pasting_adding_and_deleting_rows(page):
    page.click(page.cell(2, "price")).run(PASTE, '1\t"2"\r\n3\t4\r\n')
    assert (sums(page.settle())["Oslo"], column(page, "nights")) == ("4", ["4", "2", "4", "2"])
    page.pointer().context_click(page.cell(2, "price")).perform()
    page.choose("Add a row").press("7", Keys.ENTER)
    assert (sums(page)["Oslo"], column(page, "city")[3]) == ("11", "Oslo")
    page.pointer().context_click(page.cell(1, "price")).perform()
    assert page.choose("Delete row").labels() == ["Oslo", "Rome"]
    assert page.click(".add-data").choose("Add a row").texts(".table-size") == [
        "5 of 5 rows (100%)"
    ]


def test_a_calculated_column_is_an_ordinary_one(page):
    page.click(".add-data").choose("Add a column…").type("#column-name", "cost")
    page.type("#column-formula", "=[@prise]").click("#column-submit")
    assert page.texts(".form-error") == ["The table has no column “prise”. Did you mean “price”?"]
    page.type("#column-formula", "=[@price]*").select(".insert-part", "[@nights]").submit("column")
    assert column(page, "cost") == ["160", "10", "90", "40"]
    page.add_summary("MAX", column="cost").click(page.cell(1, "nights")).press("5", Keys.ENTER)
    assert page.groups()[0]["results"] == ["40", "200"]


def test_renaming_keeps_the_view_and_deleting_removes_what_used_it(page):
    page.hover(page.header("price", ".header")).click(page.header("price", ".header-menu"))
    page.choose("Rename…").type("#column-name", "rate").submit("column")
    assert (page.view()["overview"]["aggregates"][0]["column"], sums(page)["Oslo"]) == (
        "rate",
        "40",
    )
    page.hover(page.header("rate", ".header")).click(page.header("rate", ".header-menu"))
    page.choose("Delete column")
    assert (page.headers(), page.groups()[0]["results"]) == (["city", "nights"], [])
    page.click(".undo").click(".undo")
    assert (page.headers(), sums(page)["Oslo"]) == (["city", "price", "nights"], "40")


def test_a_paste_into_a_new_row_adds_rows_to_its_group(page):
    page.click(".add-data").choose("Add a row").run(PASTE, "1\n2\n3")
    page.expect(lambda: sums(page), {"Bern": "46", "Oslo": "40", "Rome": "20"})
    assert column(page.settle(), "city") == ["Bern"] * 4 + ["Oslo", "Oslo", "Rome"]
