"""The product as one: first views, pairs of features, odd tables, and access for everyone."""

import random
from importlib.resources import files

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from dashboard.settings import bundled
from dashboard.store import Store
from tests.panels.test_odd_tables import TABLES

TABS = ["Explore", "Distributions", "Rich table", "Formulas"]
MARKUP = '<img src=x onerror="document.title=1"><a href="y">'
ODD = {
    **{name: TABLES[name] for name in ("no rows", "one row", "all blank", "constant")},
    "one column": {"n": list(range(50))},
    "wide": {f"c{at}": [at, at % 7, 3] for at in range(2000)},
    "odd text": {
        MARKUP: [MARKUP, "שלום עולם", "long " * 2000] * 40,
        "مبلغ <b>": [at * at % 53 for at in range(120)],
    },
}
_CLICK = """
    const within = document.querySelector(".menu:popover-open, dialog[open]") ?? document.body;
    const offered = [...within.querySelectorAll("button:enabled, select, .header-name")].filter(
        (one) => one.checkVisibility({visibilityProperty: true}) && !one.closest(arguments[1]));
    const kinds = Object.values(Object.groupBy(offered, (one) => one.className));
    const kind = kinds[Math.floor(arguments[0][0] * kinds.length)];
    const chosen = kind?.[Math.floor(arguments[0][1] * kind.length)];
    if (!chosen || arguments[0][2] < 0.1 && within !== document.body) {
        document.querySelectorAll("dialog[open]").forEach((dialog) => dialog.close());
        within.dispatchEvent(new KeyboardEvent("keydown", {key: "Escape", bubbles: true}));
    } else if (chosen.matches("select")) {
        chosen.selectedIndex = Math.floor(arguments[0][2] * chosen.length);
        chosen.dispatchEvent(new Event("change", {bubbles: true}));
    } else {
        chosen.click();
    }
    return chosen?.className;
"""
_LEAVES_THE_PAGE = (
    "[inert], .go-home, .table-name, .export, .download-workbook, .open-share, .notes"
)


def written(tmp_path, columns):
    pq.write_table(pa.table(columns), tmp_path / "odd.parquet")
    return tmp_path / "odd.parquet"


def test_findings_open_the_views_that_show_them(visit, flights):
    page = visit()
    blanks, latest = flights.arr_delay.isna().sum(), int(flights.dep_delay.max())
    assert page.texts(".finding strong")[2:] == [
        "arr_delay is 2.8% blank",
        f"dep_delay reaches {latest:,}",
    ]
    assert page.click(page.all(".finding")[2]).texts(".selection-size") == [f"{blanks:,}"]
    assert page.click(page.all(".finding")[3]).rows()[0]["dep_delay"] == f"{latest:,}"
    assert page.click(page.all(".finding")[1]).view()["tab"] == "distributions"
    assert not page.click(".toggle-findings").one("#findings").is_displayed()
    assert page.click(".undo").one("#findings").is_displayed()


def test_each_sample_opens_on_its_prepared_view(visit, tmp_path):
    page = visit(written(tmp_path, ODD["one row"]))
    assert page.click(".go-home").click(".sample-name", "Italian wines").labels() == ["0", "1", "2"]
    assert page.one("#scatter").is_displayed()
    page.click(".go-home").click(".sample-name", "New York flights, 2013")
    assert page.headers()[:3] == ["carrier", "origin", "dest"]
    assert (
        page.click(".go-home").click(".sample-name", "A café’s budget").view()["tab"] == "formulas"
    )


@pytest.mark.parametrize("name", ODD)
def test_every_tab_shows_an_odd_table(visit, tmp_path, name):
    page = visit(written(tmp_path, ODD[name]))
    for tab in TABS:
        page.click(".page-tab", tab)
        assert page.one("#tab-pages > :not([hidden])").text.strip()
        assert page.texts(".notice, #app b, #app a, img[src='x']") == []
        assert page.run("return document.documentElement.scrollWidth") == 1366


def test_a_random_walk_of_500_gestures(visit, tmp_path):
    page, chance = visit(written(tmp_path, TABLES["ordinary"])), random.Random(11)
    kinds, tabs = set(), set()
    for step in range(500):
        if step % 50 == 25:
            page.run("document.querySelectorAll('.page-tab')[arguments[0]].click()", step // 50 % 3)
            page.settle()
        kinds.add(page.run(_CLICK, [chance.random() for _ in range(3)], _LEAVES_THE_PAGE))
        tabs.add(page.settle().view().get("tab"))
        assert "server" not in "".join(page.texts(".notice"))
    assert (len(kinds) > 30, len(tabs)) == (True, 4)


def serious_violations(page):
    if not page.run("return Boolean(window.axe)"):
        page.run((files("selenium_axe_python") / "axe-core/axe.min.js").read_text("utf-8"))
    found = page.driver.execute_async_script(
        "axe.run({resultTypes: ['violations']}).then(arguments[0])"
    )
    return [
        (violation["id"], node["html"][:150])
        for violation in found["violations"]
        for node in violation["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(visit, theme):
    page = visit(bundled("data") / "wine.csv", bundled("data") / "budget.xlsx")
    if theme == "dark":
        page.click(".theme")
    found = {}
    for tab in TABS[:3]:
        found[tab] = serious_violations(page.click(".page-tab", tab))
    found["share"] = serious_violations(page.click(".open-share"))
    page.click(".close-share").click(".table-name").choose("budget.xlsx")
    found["Formulas"] = serious_violations(page.click(".page-tab", "Formulas"))
    found["home"] = serious_violations(page.click(".go-home"))
    assert {place: faults for place, faults in found.items() if faults} == {}


@pytest.fixture
def stays(tmp_path):
    rows = (
        f"{['Oslo', 'Rome', 'Bern', 'Graz'][at % 4]},{10 + at * at % 17 + at % 4 * 9}"
        for at in range(200)
    )
    (tmp_path / "stays.csv").write_text("\n".join(["city,price", *rows]))
    return tmp_path / "stays.csv"


def test_an_edit_under_a_filter_and_one_undo_history_across_tabs(visit, stays):
    page = visit(stays, view={"filters": [{"column": "city", "values": ["Rome"]}]})
    page.click(page.cell(1, "city")).press("B").press("ern\n")
    assert page.texts(".selection-size") == ["49"]
    page.click(".page-tab", "Rich table").click(".undo").click(".undo")
    assert (page.view().get("tab"), page.texts(".selection-size")) == (None, ["50"])


def test_a_clustered_heatmap_is_shared_as_it_is_seen(visit, stays):
    spread = {"name": "price", "from_values": "price"}
    spec = {"group_by": "city", "columns": [spread], "order": {"by": "cluster"}}
    page = visit(stays, view={"tab": "distributions", "distributions": spec})

    def picture():
        return page.run("return document.querySelector('#spread-chart').data.map((one) => one.z)")

    seen = picture()
    page.click(".open-share").click(".make-link")
    page.driver.get(page.one(".link-address").get_attribute("value"))
    assert page.settle().texts(".shared-title") == ["stays.csv"]
    assert any(seen)
    assert picture() == seen


def test_a_newer_file_under_a_rich_table(visit, stays, tmp_path):
    page = visit(stays).click(".page-tab", "Rich table")
    (tmp_path / "newer.csv").write_text("city,price\nLima,7\nLima,8\nOslo,1\n")
    page.run("document.getElementById('file-chooser').click = () => {}")  # No system dialog.
    page.click(".table-name").choose("Replace with a newer file…")
    page.one("#file-chooser").send_keys(str(tmp_path / "newer.csv"))
    page.until(lambda: "Lima" in page.one("#rich-result").text)
    assert "Rome" not in page.settle().one("#rich-result").text


def test_a_zoom_that_a_filter_has_emptied_offers_the_way_out(visit, stays):
    zoom = [{"column": "city", "from": "Bern", "through": "Graz"}]
    view = {"overview": {"by": ["city"], "zoom": zoom}, "widgets": [{"column": "city"}]}
    page = visit(stays, view=view | {"filter_panel": {"open": True}}).click(".value-label", "Rome")
    assert page.click("#overview .link", "Zoom out to all groups").labels() == ["Rome"]


def test_a_form_that_cannot_open_says_why(visit, stays, tmp_path):
    page, colleague = visit(stays), Store(tmp_path / "home")
    colleague.delete(colleague.datasets()[0].id)
    assert "not stored here" in page.click(".add-summary").notice()


def test_a_table_without_numbers_takes_a_summary(visit, tmp_path):
    page = visit(written(tmp_path, {"city": ["Oslo", "Rome", "Rome"], "host": ["a", "b", "b"]}))
    page.group_by("city").add_summary("COUNTIF", column="host", criteria="b")
    assert [group["results"] for group in page.groups()] == [["0"], ["2"]]
