import pytest
from python_calamine import CalamineWorkbook
from selenium.webdriver import Keys

from dashboard.settings import bundled
from tests.editing import write_book

BUDGET = bundled("data") / "budget.xlsx"
CAMERA = "return document.querySelector('#stage-chart')._fullLayout.scene._scene.getCamera().eye"
TILES = "return document.querySelector('#stage-chart').data[0].z"


@pytest.fixture
def page(visit):
    return visit(BUDGET, view={"tab": "formulas", "lift": {"cell": "Summary!B7", "height": 0}})


def cell(page, name):
    return page.one(f'#cell-grid [row-index="{int(name[1:]) - 1}"] [col-id="{name[0]}"]')


def lifted(page):
    """As the 3D view tells a screen reader."""
    pairs = page.one("#stage-labels").get_attribute("aria-label").split(", ")
    return {name: float(z) for name, _, z in (pair.rpartition(" at ") for pair in pairs) if name}


def test_dragging_the_handle_lifts_the_precedents_continuously(page):
    assert lifted(page) == {}
    moves = page.pointer().click_and_hold(page.one("#lift-handle"))
    moves.move_by_offset(0, -45).move_by_offset(0, -45).perform()
    assert lifted(page.settle()) == {"Summary!B7": 1.5, "Summary!B5": 0.5, "Summary!B6": 0.5}
    assert set(page.run(TILES)) == {0, 0.5, 1.5}
    page.let_go().pointer().drag_and_drop_by_offset(page.one("#lift-handle"), 0, -60).perform()
    assert lifted(page.settle())["Assumptions!B9"] == 0.5
    assert page.view()["lift"]["height"] == 2.5


def test_keys_directions_and_holding_several(page):
    page.click(cell(page, "B4")).press(Keys.UP, Keys.UP, holding=Keys.ALT)
    assert lifted(page) == {"Summary!B4": 2, "Assumptions!B11": 1}
    assert page.texts(".cell-warning") == ["It uses Assumptions!B11, which is blank."]
    page.select(".follow", "Lift what uses it").click(".hold").click(cell(page, "B7"))
    assert lifted(page) == {
        "Summary!B7": 2,
        "Summary!B8": 1,
        "Summary!B4": 2,
        "Summary!B5": 1,
        "Summary!B9": 1,
    }
    page.click(".held .tool").one("#lift-handle").send_keys(Keys.DOWN)
    assert lifted(page.settle()) == {"Summary!B7": 1}


def test_the_camera_stays_put_and_a_click_in_the_view_picks(page):
    angled = page.run(CAMERA)
    side = page.click(".camera", "Side").run(CAMERA)
    page.one("#lift-handle").send_keys(Keys.UP)
    assert page.settle().run(CAMERA) == pytest.approx(side)
    assert side != pytest.approx(angled)
    page.one("#lift-handle").send_keys(Keys.HOME)
    page.click(".camera", "Top")
    page.pointer().move_to_element_with_offset(page.one("#lift-handle"), 0, 40).click().perform()
    assert page.settle().view()["lift"]["cell"] in ("Summary!B8", "Summary!B9")


def test_a_large_range_is_one_node_until_it_is_opened(page):
    page.type(".name-box", "B10" + Keys.ENTER).one("#lift-handle").send_keys(Keys.UP, Keys.UP)
    assert lifted(page.settle()) == {"Summary!B10": 2, "Sales!B3:M4": 1, "Sales!N2": 1}
    assert len(lifted(page.click(".cell-words", "Open the range"))) == 26
    assert len(lifted(page.click(".close-range"))) == 3


def test_fixing_a_mistake_from_the_audit_recalculates_and_downloads(page, tmp_path):
    page.click(".list-tab", "Audit (4)").click(".cell-name", "B4")
    assert page.one(".formula-bar").get_attribute("value") == "=Assumptions!B11*0.07"
    page.type(".formula-bar", "=Assumptions!B10*0.07" + Keys.ENTER)
    assert (cell(page, "B4").text, cell(page, "B9").text) == ("$5,600", "18.2")
    page.click(".list-tab", "Audit (2)").click(".cell-name", "Sales!H4")
    assert page.texts(".sheet-tab[aria-selected=true]") == ["Sales"]
    page.click(cell(page, "B2")).press("1000", Keys.ENTER)
    assert cell(page, "B3").text == "$3,800"
    page.download_to(tmp_path)
    page.click(".download-workbook").until((tmp_path / "budget.xlsx").exists)
    book = CalamineWorkbook.from_path(tmp_path / "budget.xlsx")
    assert book.get_sheet_by_name("Sales").to_python()[2][1] == 3800
    page.click(".page-tab", "Explore")
    assert "3,800" in [row["Jan"] for row in page.rows()]


def test_leaving_the_formula_bar_enters_it_and_a_percentage_stays_one(page):
    page.click(".sheet-tab", "Assumptions").click(cell(page, "B9")).type(".formula-bar", "5")
    assert cell(page.click(cell(page, "A2")), "B9").text == "5.0%"


def test_what_if_shows_old_against_new_and_saves_nothing(page):
    page.click(".trying").click(".sheet-tab", "Assumptions").click(cell(page, "B9")).press(
        "0%", Keys.ENTER
    )
    assert page.texts(".cell-value.old") == ["21.0%", "$22,602", "$85,026", "14.3%"]
    assert page.texts(".cell-value.new") == ["0.0%", "-", "$107,627", "18.1%"]
    assert (page.view()["what_if"], page.all(".history")) == ({"Assumptions!B9": "0%"}, [])
    assert cell(page.click(".tried-line .tool"), "B9").text == "21.0%"
    assert "formulas" not in page.click(".trying").view()


def test_a_value_that_is_not_recalculated_is_marked_and_text_stays_text(visit, tmp_path):
    cells = {"A1": "<img src=x>", "A2": 2, "B2": ("=A2*2", 5), "C2": ("=B2+1", 6)}
    page = visit(write_book(tmp_path / "b.xlsx", {"<i>": cells}), view={"tab": "formulas"})
    assert (page.texts("#cell-grid .is-kept"), page.texts("#cell-grid .doubt")) == (["5"], ["6"])
    assert (cell(page, "A1").text, page.texts(".sheet-tab")) == ("<img src=x>", ["<i>"])
    assert "Sheetlens calculates 4 here" in page.click(cell(page, "B2")).texts(".cell-warning")[0]


def test_another_kind_of_file_says_why_and_offers_the_sample(visit):
    page = visit(bundled("data") / "wine.csv").click(".page-tab", "Formulas")
    assert "XLSX and XLSM" in page.texts(".cells-message p")[0]
    assert cell(page.click(".cells-message button"), "B7").text == "$85,026"


def test_another_file_starts_from_the_usual_angle(visit, tmp_path):
    other = write_book(tmp_path / "other.xlsx", {"S": {"A1": "n", "A2": 1, "A3": ("=A2", 1)}})
    page = visit(BUDGET, other, view={"tab": "formulas"})
    usual = page.run(CAMERA)
    assert page.click(".camera", "Top").run(CAMERA) != pytest.approx(usual)
    page.click(".table-name").choose("other.xlsx").click(".page-tab", "Formulas")
    assert page.run(CAMERA) == pytest.approx(usual)
