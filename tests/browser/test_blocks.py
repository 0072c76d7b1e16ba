"""Figure 1 and the three tasks of the paper on Blocks by real drags, and the other gestures."""

import pytest
from python_calamine import CalamineWorkbook
from selenium.webdriver import Keys

_COLUMN = """
    const id = document.querySelectorAll(".block-card")[arguments[0]].dataset.block;
    return [...document.querySelectorAll(`.rich-cell[data-block="${id}"]`)].map(
        (cell) => ({text: cell.textContent, hint: cell.dataset.hint, colour: cell.style.background,
            fill: cell.querySelector(".ink")?.style.fill,
            length: cell.querySelector(".ink")?.getBBox().width}));
"""


@pytest.fixture
def page(visit):
    return visit().click(".toggle-filters").click(".page-tab", "Rich table").click(".clear-blocks")


def cells(page, card, part="text"):
    return [cell[part] for cell in page.run(_COLUMN, card)]


def pill(page, card, index=0):
    return page.all(".block-card")[card].find_elements("css selector", ".pill")[index]


def option(page, label):
    return page.click(".menu:popover-open .option", label)


def block_menu(page, card):
    return page.click(page.all(".block-menu")[card])


def tenths(numbers):
    return [f"{number:.1f}" for number in numbers]


def test_figure_1_bars_at_two_levels_and_a_sparkline(page, flights):
    page.drop("origin").drop("dep_delay", 0, "Sort ascending").drop("dep_delay", 0, "As bars")
    page.drop("distance", 1, "Colour").drop("carrier", 1, "Rows within").drop(
        "dep_delay", 2, "As bars"
    )
    page.drop("time_hour", 3, "As a sparkline")
    wide = flights.groupby("origin").dep_delay.mean().sort_values()
    narrow = flights[flights.origin == wide.index[0]].groupby("carrier").dep_delay.mean()
    assert (cells(page, 0)[0], cells(page, 1)[0]) == (wide.index[0], f"{wide.iloc[0]:.1f}")
    assert (cells(page, 2)[:8], cells(page, 3)[:8]) == (list(narrow.index[:8]), tenths(narrow[:8]))
    lengths = cells(page, 3, "length")
    assert lengths[0] / lengths[1] == pytest.approx(narrow.iloc[0] / narrow.iloc[1], rel=0.02)
    assert cells(page, 1, "fill")[0].startswith("light-dark(rgb")
    assert page.texts(".rich-legend strong") == ["Average distance"]
    assert len(page.all(".spark .peak")) == len(page.all(".spark")) > 8

    page.run("document.querySelector('.rich-scroll').scrollTop = 1e6")
    page.expect(lambda: cells(page, 0)[-1], wide.index[-1])
    title, scroller = page.one(".rich-title"), page.one(".rich-scroll")
    assert title.rect["y"] == pytest.approx(scroller.rect["y"], abs=1)
    assert cells(page.click(".fold"), 3) == tenths(wide)


def test_task_1_a_crosstab_with_bars(page, flights):
    page.drop("origin").drop("month", 0, "A column for each").drop("distance", 2, "Text")
    option(page.click(pill(page, 2)), "Sum")
    sums = flights.groupby(["origin", "month"]).distance.sum()
    assert cells(page, 2)[:3] == [f"{total:,}" for total in sums[:3]]
    option(block_menu(page, 2), "Bars").drop("arr_delay", 2, "Colour")
    average = flights.query("origin == 'EWR' and month == 1").arr_delay.mean()
    assert f"Average arr_delay: {average:.2f}" in cells(page, 2, "hint")[0]
    assert len(set(cells(page, 2, "fill"))) > 5
    page.click('.rich-cell[data-block="b3"]')
    assert page.texts(".selection-size") == [
        f"{flights.groupby(['origin', 'month']).size().iloc[0]:,}"
    ]
    assert {row["month"] for row in page.rows()} == {"1"}
    page.click(".undo").until(page.one(".rich-grid").is_displayed)


def test_task_2_both_levels_sorted_then_totals_and_shares(page, flights):
    page.drop("origin").drop("carrier", 0, "Rows within").drop("Number of rows", 1, "As numbers")
    page.drop("Number of rows", 0, "Sort descending").drop("Number of rows", 1, "Sort descending")
    counts = flights[flights.origin == "EWR"].carrier.value_counts()
    assert (cells(page, 1)[:12], cells(page, 2)[:12]) == (
        list(counts.index),
        [f"{n:,}" for n in counts],
    )
    block_menu(page, 1).choose("Total")
    assert (cells(page, 1)[12], cells(page, 2)[12]) == ("Total", f"{counts.sum():,}")
    assert (
        cells(option(page.click(pill(page, 2)), "Running total"), 2)[1] == f"{counts[:2].sum():,}"
    )
    assert (
        cells(option(page.click(pill(page, 2)), "Share of parent"), 2)[0]
        == f"{counts.iloc[0] / counts.sum():.1%}"
    )
    assert cells(option(page.click(pill(page, 2)), "1,234.57"), 2)[0] == "0.38"
    assert len(set(cells(page.drop("dep_delay", 1, "Colour"), 1, "colour"))) > 5


def test_task_3_sparklines_beside_totals(page, flights):
    page.drop("carrier").drop("Number of rows", 0, "As numbers").drop("arr_delay", 1, "As numbers")
    page.drop("time_hour", 2, "As a sparkline")
    option(page.click(pill(page, 3)), "Month")
    assert cells(page, 2)[:4] == [
        f"{mean:.2f}" for mean in flights.groupby("carrier").arr_delay.mean()[:4]
    ]
    own = flights[flights.carrier == "9E"]
    monthly = own.groupby(own.time_hour.dt.strftime("%b %Y")).arr_delay.mean()
    page.hover(page.one(".peak")).until(lambda: monthly.idxmax() in page.texts(".tip")[0])
    assert page.texts(".tip")[0].endswith(f"{monthly.max():.2f}")
    line = page.one(".spark .stroke").get_attribute("d")
    option(block_menu(page, 3), "Average")
    assert page.all(".spark .reference")
    block_menu(page, 3).choose("Each cell on its own scale")
    assert page.one(".spark .stroke").get_attribute("d") != line
    assert block_menu(page, 3).choose("Dot on the maximum").all(".peak") == []
    assert int(page.click(".spark").texts(".selection-size")[0].replace(",", "")) < 2000


def test_previews_moves_deletes_and_undo(page):
    page.drop("origin").drop("carrier", 0, "Rows within")
    page.carry(page.one(".field-row .pill", "distance"), 1, "As bars")
    assert page.all("#rich-result.preview .ink")
    assert page.press(Keys.ESCAPE).let_go().all(".ink") == []
    page.carry(page.all(".card-heading .clip")[1], 0, "Put it before").let_go()
    assert page.texts(".rich-title") == ["carrier", "origin"]
    page.drop("Number of rows", 0, "As bars").carry(pill(page, 2), 1, "Colour").let_go()
    assert (page.texts(".rich-legend span"), len(page.all(".block-card"))) == (
        ["EWR", "JFK", "LGA"],
        2,
    )
    first, second, *_ = page.all(".rich-cell .ink")
    assert second.rect["x"] == pytest.approx(first.rect["x"] + first.rect["width"], abs=1)
    assert len(page.drop("distance").all(".rich-table")) == 2
    block_menu(page, 0).choose("Delete")
    assert len(page.all(".block-card")) == 2
    page.press("z", holding=Keys.CONTROL).expect(lambda: len(page.all(".block-card")), 3)


def test_without_a_pointers_drag(page, flights):
    page.pointer().double_click(page.one(".field-row .pill", "origin")).perform()
    page.settle().one(".field-row .pill", "dep_delay").send_keys(Keys.ENTER)
    assert cells(page.settle(), 1) == tenths(flights.groupby("origin").dep_delay.mean())
    block_menu(page, 1).type(".reference-value", "13" + Keys.ENTER)
    assert page.texts(".rich-legend") == ["Reference: 13"]
    page.one('[aria-label="Add distance to…"]').send_keys(Keys.ENTER)
    option(page.settle(), "Numbers under")
    assert page.texts(".stacked-name")[:2] == ["Average dep_delay", "Average distance"]
    page.click(pill(page, 2)).choose("With a condition, or the Nth…").fill_summary(
        "COUNTIF", criteria=">2000"
    )
    far = flights[flights.distance > 2000].groupby("origin").size()
    assert cells(page.submit("summary"), 2)[0].endswith(f"{far.EWR:,}")
    option(page.click(pill(page, 2)).choose("Move…"), "Sort descending")
    assert cells(page, 0) == ["JFK", "EWR", "LGA"]
    assert (
        page.click(pill(page, 0, 1)).choose("Remove").texts(".block-card .pill")[1]
        == "Avg dep_delay"
    )


def test_a_sankey_diagram_and_a_field_of_too_many_values(page, flights):
    page.drop("origin").drop("carrier", 0, "Flows to it")
    pairs = flights.groupby(["origin", "carrier"]).size()
    assert len(page.all(".ribbon")) == len(pairs)
    assert page.one(".ribbon").get_attribute("data-hint").endswith(f"{pairs.iloc[0]:,}")
    page.drop("tailnum", 1, "Flows to it")
    assert "“tailnum” has 4,044 different values" in page.texts(".refusal p")[0]
    assert len(page.click(".keep-top").all(".flow-node")) == 3 + 16 + 10


def test_exports(page, flights, tmp_path):
    page.download_to(tmp_path)
    page.click(".suggested-tables").choose("carrier against origin")
    shown = cells(page, 2)
    for label in ("A web page (HTML)", "A workbook of its values (XLSX)"):
        page.click(".export-rich").choose(label)
    saved = [tmp_path / f"New York flights, 2013.{ending}" for ending in ("xlsx", "html")]
    page.until(lambda: all(path.exists() for path in saved))
    rows = CalamineWorkbook.from_path(saved[0]).get_sheet_by_index(0).to_python()
    assert rows[0] == ["origin", "EWR", "JFK", "LGA", "Total"]
    assert rows[-1] == pytest.approx(
        ["Total", *flights.groupby("origin").dep_delay.mean(), flights.dep_delay.mean()]
    )
    page.driver.get(saved[1].as_uri())
    assert (page.texts('[data-block="b3"]'), page.requests()) == (shown, [])
