"""What the heatmaps say of themselves: names, colours, and the look of each."""

from datetime import date, timedelta
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver import Keys

from tests.browser.test_distributions import images, order_by, table

AREAS = [f"Area {letter}{other}" for letter in "ABCDE" for other in "abcdefgh"]
BY_DAY = {
    "slices": {"column": "day", "covers": 3},
    "columns": [{"name": "area", "from_values": "area", "weight": "cases"}],
}
BY_AREA = {"group_by": "area", "columns": [{"name": "cases", "from_values": "cases"}]}

_BOXES = """
    return [...document.querySelectorAll(arguments[0])].map((one) => {
        const {left, right, top, bottom} = one.getBoundingClientRect();
        return {text: one.textContent, left, right, top, bottom};
    });
"""
_FIRST_PIXELS = """
    const [selector, done] = arguments;
    Promise.all([...document.querySelectorAll(selector)].map(async (one) => {
        const image = Object.assign(new Image(), {src: one.src ?? one.href.baseVal});
        await image.decode();
        const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
        pen.drawImage(image, 0, 0);
        return [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    })).then(done);
"""


@pytest.fixture(scope="module")
def counts():
    """The later in the alphabet, the more cases. The first day has none."""
    chance, days = np.random.default_rng(1), [date(2024, 1, 1) + timedelta(d) for d in range(150)]
    rows = [
        (day, area, chance.poisson(1.2**size) * (day > days[0]))
        for size, area in enumerate(AREAS)
        for day in days
    ]
    return pd.DataFrame(rows, columns=["day", "area", "cases"])


@pytest.fixture
def show(visit, counts, tmp_path):
    counts.to_csv(path := tmp_path / "counts.csv", index=False)
    return lambda spec: visit(path, view={"tab": "distributions", "distributions": spec})


def middle(box, start, stop):
    return (box[start] + box[stop]) / 2


def assert_apart(boxes):
    for one, other in combinations(boxes, 2):
        across = min(one["right"], other["right"]) - max(one["left"], other["left"])
        down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
        assert min(across, down) <= 0.5, (one, other)


def test_each_stripe_stands_over_its_name_and_dates_run_down_the_side(show, counts):
    page = show(BY_DAY)
    [heat], names = (
        page.run(_BOXES, ".row-brush"),
        page.run(_BOXES, "#spread-overlay .bin-axis text"),
    )
    assert [name["text"] for name in names] == [*AREAS[10:], "(other)"]
    pitch = (heat["right"] - heat["left"]) / len(names)
    for at, name in enumerate(names):
        assert middle(name, "left", "right") == pytest.approx(
            heat["left"] + (at + 0.5) * pitch, abs=2
        )
        assert name["bottom"] <= 768
    dates, pitch = page.run(_BOXES, ".row-names .clip"), (heat["bottom"] - heat["top"]) / 148
    assert len(dates) >= 5
    for one in dates:
        row = (date.fromisoformat(one["text"]) - date(2024, 1, 1)).days
        assert middle(one, "top", "bottom") == pytest.approx(
            heat["top"] + (row + 0.5) * pitch, abs=1
        )
    assert_apart(names + dates)
    last = counts[counts.area == AREAS[-1]].cases.sum()
    assert f"{AREAS[-1]}: {last:,}" in page.texts(".comparison title")


def test_clustered_rows_are_named_too(show):
    page = show(BY_AREA | {"order": {"by": "cluster"}})
    names, rows = page.run(_BOXES, ".row-names .clip"), [row["area"] for row in table(page)]
    assert len(names) >= 20
    [heat] = page.run(_BOXES, ".row-brush")
    for name in names[:8]:
        down = (middle(name, "top", "bottom") - heat["top"]) / (heat["bottom"] - heat["top"])
        assert rows[int(down * len(AREAS))] == name["text"]
    assert_apart(names + page.run(_BOXES, ".band-label .clip"))


def test_a_wider_bin_is_no_heavier_for_that(visit, tmp_path):
    (path := tmp_path / "ages.csv").write_text(
        "town,age_0_4,age_5_9,age_10_19\nA,50,50,100\nB,7,7,14"
    )
    page = visit(path).click(".page-tab", "Distributions")
    assert images(page) == [["2,3", "////////"]]
    assert page.one(".spread-header .whole").get_attribute("d").count("v-100") == 3
    assert "age_10_19: 114" in page.texts(".comparison title")
    assert images(page.select(".look-wide_bins", "As counted")) == [["2,3", "gID/gID/"]]


def test_nothing_is_white_on_a_dark_page(show):
    spread = {
        "name": "day",
        "from_values": "day",
        "weight": "cases",
        "edges": ["2024-01-02", "2024-01-03"],
    }
    page = show(
        {"group_by": "area", "columns": [spread], "look": {"cells": "strip"}, "show_me": True}
    )

    def brightness():
        parts = "#spread-chart image", ".legend img", "#spread-grid img", ".recommendation img"
        found = [page.driver.execute_async_script(_FIRST_PIXELS, part) for part in parts]
        return {round(np.mean(pixel) / 255) for pixels in found for pixel in pixels or [np.nan]}

    page.until(lambda: page.all("#spread-grid img"))
    assert brightness() == {1}
    page.click(".theme").expect(brightness, {0})
    page.click(".theme").expect(brightness, {1})


def test_each_distribution_has_a_look_of_its_own(show):
    page = show(BY_AREA).click(".add-distribution").select("#distribution-column", "day")
    page.select("#distribution-weight", "By cases").submit("distribution")
    first, second = images(page)
    assert second[0] == "40,22"
    page.select(".look-of", "cases by day").select(".look-scaling", "One for all rows")
    assert (images(page)[0], images(page)[1] != second) == (first, True)
    page.select(".look-cells", "Heat strips").select(".look-of", "cases")
    assert page.one(".look-scaling").get_property("value") == "row"
    assert (bool(page.all('[col-id="d0"] img')), bool(page.all('[col-id="d1"] img'))) == (
        False,
        True,
    )


def test_every_heading_sorts(show, counts):
    page = show(BY_AREA | {"columns": [{"name": "d", "from_values": "day", "weight": "cases"}]})
    totals = [f"{total:,}" for total in sorted(counts.groupby("area").cases.sum())]
    page.click(".spread-name", "Total").click(".spread-name", "Total")
    page.expect(lambda: [row["Total"] for row in table(page)[:5]], totals[:-6:-1])
    assert page.all('[col-id="total"] .bi-arrow-down')

    page.click(".pick-beside").type(".menu input", "cases" + Keys.ENTER)
    assert page.click(".spread-name", "cases").texts('[col-id="c0"] .spread-note') == ["Sum"]
    page.expect(lambda: [row["cases"] for row in table(page)[:5]], totals[:5])

    order_by(page, "Standard deviation")
    widest = table(page.click(".flip-order"))[0]["Standard deviation"]
    page.click(".flip-order").click(".spread-name", "Standard deviation")
    page.click(".spread-name", "Standard deviation")
    page.expect(lambda: table(page)[0]["Standard deviation"], widest)
    assert widest.endswith(" days")
