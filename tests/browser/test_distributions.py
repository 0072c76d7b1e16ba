"""The seven tasks of the paper on distribution columns, and the tab's other gestures."""

import numpy as np
import pytest
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

BANDS = ["age_0_14", "age_15_29", "age_30_44", "age_45_59", "age_60_74", "age_75_plus"]
SHAPES = {"Coast": [1, 1, 2, 3, 6, 4], "Hills": [7, 4, 3, 2, 1, 1], "Plain": [2, 3, 8, 4, 2, 1]}

_TABLE = """
    const names = Object.fromEntries([...document.querySelectorAll("#spread-grid .ag-header-cell")]
        .map((cell) => [cell.getAttribute("col-id"), cell.querySelector(".clip")?.textContent]));
    const rows = [];
    for (const cell of document.querySelectorAll("#spread-grid .ag-cell")) {
        const row = cell.closest(".ag-row");
        (rows[row.getAttribute("row-index")] ??= {picked: row.matches(".picked")})[
            names[cell.getAttribute("col-id")]] = cell.textContent;
    }
    return rows.filter(Boolean);
"""


def write_towns(path, count):
    chance, lines = np.random.default_rng(1), [",".join(["town", "region", "people", *BANDS])]
    for number in range(count):
        region = list(SHAPES)[number % 3]
        counts = (SHAPES[region] * chance.lognormal(5, 0.15, 6) * (1 + number % 7)).astype(int)
        if number < 2:
            counts = np.array([[0, 0, 1, 2, 10, 900], [90_000, 9000, 90, 9, 1, 0]][number])
        lines.append(",".join(map(str, [f"Town {number}", region, counts.sum(), *counts])))
    path.write_text("\n".join(lines))
    return path


@pytest.fixture
def page(visit, tmp_path):
    return visit(write_towns(tmp_path / "towns.csv", 900)).click(".page-tab", "Distributions")


def table(page):
    return page.settle().run(_TABLE)


def order_by(page, title):
    return page.click(".choose-order").choose(title)


def point_at(page, down, track=-1):
    brush = page.all(".row-brush")[track]
    offset = round((down - 0.5) * (brush.rect["height"] - 2))
    return page.pointer().move_to_element_with_offset(brush, 0, offset)


def images(page):
    script = "return document.getElementById('spread-chart').data.map(({z}) => [z.shape, z.bdata])"
    return page.run(script)


def keep_region(page, *regions):
    page.click(".add-filter").type(".menu input", "region" + Keys.ENTER)
    for region in regions:
        page.click('[aria-label="region"] .clip', region)
    return page


def test_the_fullest_band_and_the_most_skewed_rows(page):
    assert page.texts(".choose-distribution") == ["age of each town"]
    assert "age_30_44" in page.texts(".peak")[0]
    order_by(page, "Lean (skewness)")
    assert table(page)[0]["town"] == "Town 0"
    assert table(page.click(".flip-order"))[0]["town"] == "Town 1"
    page.click(".add-as-column").choose("The score")
    score = table(page)[0]["≈ Skewness"]
    page.click(".page-tab", "Explore").group_by("region").click(page.group("Hills"))
    assert float(page.rows()[0]["age skewness"]) == pytest.approx(float(score), abs=1e-3)
    assert "age skewness" not in page.click(".added-column button").headers()


def test_regions_side_by_side_with_their_ages(page):
    order_by(page, "A column…").type(".menu input", "region" + Keys.ENTER)
    page.click(".pick-strips").type(".menu input", "people" + Keys.ENTER)
    assert (page.texts(".band-label"), [n for n in page.texts(".track-name") if n]) == (
        list(SHAPES),
        ["age", "people"],
    )
    point_at(page, 0.5, track=0).perform()
    page.expect(lambda: ", Hills\nage_" in page.texts(".tip")[0], True)
    order_by(page.click(".spread-name", "town"), "The table’s order")
    point_at(page, 0, track=0).perform()
    page.expect(lambda: page.texts(".tip")[0].split(",")[0], "Town 0")
    page.click(".unsort-table").click(".pick-beside").type(".menu input", "region" + Keys.ENTER)
    assert "region" not in table(page)[0]


def test_the_rows_of_one_region_most_like_a_row_of_another(page):
    page.type(".search-rows", "Town 899").expect(lambda: len(table(page)), 1)
    page.click("#spread-grid .ag-cell", "Town 899").click(".find-alike")
    page.type(".search-rows", "").expect(lambda: page.texts(".listed"), ["900 rows"])
    rows = table(page)
    assert (rows[0]["town"], rows[0]["Distance"], rows[0]["picked"]) == ("Town 899", "0.000", True)
    rows = table(keep_region(page, "Hills"))
    distances = [float(row["Distance"]) for row in rows]
    assert all(int(row["town"].split()[1]) % 3 == 1 for row in rows)
    assert distances == sorted(distances)


def test_clusters_are_selected_named_and_kept(page):
    page.select(".order-metric", "Shape (KS)").select(".order-clusters", "3 clusters")
    assert len(page.all(".band")) == 3
    page.click(page.all(".band-label")[1])
    assert page.texts(".comparison h2") == ["300 selectedClear"]
    assert all(row["picked"] for row in table(page)[3:])
    page.type(".cluster-name", "<b>Middle</b>").click(".name-cluster")
    assert page.texts(".band-label")[1] == "<b>Middle</b>"
    page.click(".exclude-picks")
    assert page.texts(".selection-size") == ["600"]
    page.click(".page-tab", "Explore").group_by("region")
    assert page.labels() == ["Coast", "Hills"]


def test_clusters_of_counts_switch_the_scaling(page):
    by_shape = images(page)
    page.select(".order-metric", "Counts (Euclidean)")
    assert page.one(".look-scaling").get_property("value") == "global"
    assert page.texts(".legend span")[1] == "90K"
    assert images(page) != by_shape
    page.select(".order-metric", "Shape (area)").select(".order-method", "Nearest neighbour")
    assert page.one(".look-scaling").get_property("value") == "row"
    assert table(page)[0]["town"] == "Town 0"


def test_two_regions_are_pinned_side_by_side(page):
    keep_region(page, "Coast").click(".pin-overview")
    keep_region(page, "Coast", "Hills").driver.refresh()
    assert page.settle().texts(".pane-name") == ["Coast", "Hills"]
    assert [shape for shape, _ in images(page)] == ["300,6", "300,6"]
    assert len(images(page.click(".toggle-table").click(".unpin"))) == 1


def test_dragging_zooming_and_the_tables_own_selection(page):
    order_by(page, "Average")
    point_at(page, 0).click_and_hold().perform()
    point_at(page, 0.25).release().perform()
    count = int(page.settle().texts(".comparison h2")[0].split()[0])
    assert count == pytest.approx(225, abs=4)
    ours, theirs = map(float, page.texts(".figures tr:nth-child(3) td"))
    assert ours < theirs
    assert page.one("#spread-grid .spread-header path.picked").get_attribute("d")
    assert page.click(".zoom-picks").texts(".zoomed") == [f"1–{count}"]
    page.click(".zoom-rows-out").click(".zoom-rows-in")
    assert page.texts(".zoomed") == ["226–675"]
    page.pointer().scroll_from_origin(
        ScrollOrigin.from_element(page.one(".row-brush")), 0, -2000
    ).perform()
    page.until(lambda: len(page.all("span.row-label")) == 5)

    cells = page.click(".clear-picks").all('#spread-grid .ag-cell[col-id="label"]')
    page.click(cells[1]).click(cells[4], holding=Keys.SHIFT).click(cells[2], holding=Keys.CONTROL)
    assert [row["picked"] for row in table(page)[:6]] == [False, True, False, True, True, False]
    assert page.press(Keys.DOWN, Keys.SPACE).click(".keep-picks").texts(".selection-size") == ["1"]


def test_every_setting_changes_the_picture(page):
    seen = [images(page)]
    for part, label in [
        ("reduce", "Maximum"),
        ("reduce", "Minimum"),
        ("strength", "5"),
        ("curve", "Sigmoid"),
        ("kind", "Box plots"),
    ]:
        assert images(page.select(f".look-{part}", label)) not in seen
        seen.append(images(page))
    bars = page.one(".spread-header .whole").get_attribute("d")
    assert (
        page.select(".look-header", "Logarithmic").one(".spread-header .whole").get_attribute("d")
        != bars
    )
    assert page.select(".look-cells", "Box plots").all("#spread-grid .whisker")
    strip = page.select(".look-cells", "Heat strips").one("#spread-grid img").get_attribute("src")
    assert (
        page.select(".look-scheme", "White to red").one("#spread-grid img").get_attribute("src")
        != strip
    )
    thumbnails = page.click(".show-me").all(".recommendation img")
    assert [image.get_property("naturalHeight") for image in thumbnails] == [100] * 9
    page.click(".recommendation", "Most divided first")
    assert page.texts(".choose-order") == ["Two humps"]


def test_distributions_are_made_from_the_flights(visit, flights):
    page = visit().click(".page-tab", "Distributions")
    assert page.texts(".choose-distribution") == ["dep_delay by dest"]
    page.click(".choose-distribution").choose("Change dep_delay…")
    page.select("#distribution-group", "origin").type("#distribution-edges", "soon")
    assert "needs a number" in page.click("#distribution-submit").texts(".form-error")[0]
    page.type("#distribution-edges", "0; 60").submit("distribution")
    totals = flights.groupby("origin").dep_delay.count()
    assert {row["origin"]: row["Count"] for row in table(page)} == {
        k: f"{n:,}" for k, n in totals.items()
    }
    late = (flights.dep_delay >= 60).sum()
    assert page.texts(".comparison title")[2] == f"60 or more: {late:,}"

    page.click(".add-distribution").select("#distribution-column", "carrier").submit("distribution")
    page.select(".order-of", "of all together")
    assert page.texts(".order-metric option") == ["Shape (bin by bin)", "Counts (Euclidean)"]
    assert len(images(page)) == 2
    page.click(".choose-distribution").choose("Remove dep_delay").click(".choose-order")
    assert "Average" not in page.texts(".menu-label")

    page.press(Keys.ESCAPE).click(".choose-distribution").choose("dep_delay by day, 3 at a time")
    assert table(page)[0]["time_hour"] == "2013-01-01 to 01-03"


def test_a_long_clustering_shows_progress_and_can_be_cancelled(visit, tmp_path):
    page = visit(write_towns(tmp_path / "towns.csv", 4500)).click(".page-tab", "Distributions")
    order_by(page, "Clusters of alike rows")
    assert page.all(".clustering progress")
    page.until(lambda: len(page.all(".band")) == 8)
    page.select(".order-method", "Complete linkage, best leaf order")
    assert page.select(".look-cells", "Box plots").all(".clustering")
    page.click(".cancel-clustering")
    assert (page.all(".clustering"), page.texts(".choose-order")) == ([], ["The table’s order"])
