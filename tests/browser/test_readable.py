"""Pictures that the walks have found at fault."""

import random

import pytest

from tests.walks.pictures import faults_in
from tests.walks.tables import as_csv, random_table

TABLE = random_table(random.Random(5))


@pytest.fixture
def page(visit, tmp_path):
    (tmp_path / "made up.csv").write_bytes(as_csv(TABLE))
    return visit(tmp_path / "made up.csv")


def test_a_ranges_highlight_ends_where_the_range_does(page):
    page.click('[aria-label="sales"] .domain .interval:nth-child(2)')
    assert len(page.all("#filters .band")) == 1
    assert faults_in(page, TABLE) == []


def test_a_rating_has_an_interval_for_each_value(page):
    page.click(".add-filter").type(".menu input", "rating\n")
    widget = '[aria-label="rating"]'
    assert page.texts(f"{widget} .widget-axis span") == list("12345")
    page.click(page.all(f"{widget} .interval")[3])
    assert page.texts(".chips .clip, .selection-size") == [
        str((TABLE.rating == 4).sum()),
        "rating is 4",
    ]
    assert faults_in(page, TABLE) == []
    page.click(f"{widget} .widget-menu").choose("6 intervals")
    assert "." not in "".join(page.texts(f"{widget} .widget-axis span"))
    page.click(f"{widget} .widget-menu").choose("One for each value")
    assert len(page.all(f"{widget} .interval")) == 5


def test_numbers_under_others_are_whole_and_named(page):
    page.click(".page-tab", "Rich table").click(".clear-blocks").drop("region")
    page.drop("sales", 0, "As numbers").drop("quantity", 1, "Numbers under")
    assert page.texts(".stacked-name")[:2] == ["Sum of sales", "Sum of quantity"]
    assert faults_in(page, TABLE) == []
    assert faults_in(page.drop("won", 1, "A column for each"), TABLE) == []


def test_the_sheet_shows_what_is_grouped_and_summarised_after_a_zoom(visit, tmp_path):
    wide = TABLE.assign(**{f"a long name {at}": "x" for at in range(9)}).iloc[:, ::-1]
    (tmp_path / "wide.csv").write_bytes(as_csv(wide))
    page = visit(tmp_path / "wide.csv").group_by("product")
    page.run("document.querySelector('#grid .ag-center-cols-viewport').scrollLeft = 600")
    page.settle().group_by("region", ".then-by").click(page.group("bolt", ".group-zoom"))
    summarised = page.view()["overview"]["aggregates"][0]["column"]
    assert page.headers()[:3] == ["product", "region", summarised]
    edge = page.one("#sheet").rect
    assert page.header(summarised, ".header-name").rect["x"] < edge["x"] + edge["width"] - 60


def test_sums_of_billions_are_whole_in_the_overview(visit, tmp_path):
    large = TABLE.assign(sales=TABLE.quantity * -1_234_567_890.25)
    (tmp_path / "large.csv").write_bytes(as_csv(large))
    page = visit(tmp_path / "large.csv").add_summary(
        "SUMIF", column="sales", criteria="<0", of="sales"
    )
    assert min(map(len, page.texts(".heading .result"))) > 18
    assert faults_in(page, large) == []
