import pandas as pd
import pytest
from selenium.webdriver import Keys

from dashboard.settings import bundled

WINE = bundled("data") / "wine.csv"


def widget(page, name, part):
    element = page.one(f'.widget[aria-label="{name}"] {part}')
    page.run("arguments[0].scrollIntoView({block: 'center'})", element)
    return element


def interval(page, name, selector, index):
    return widget(page, name, f'.{selector} [data-part="{index}"]')


def value(page, name, label):
    return widget(page, name, f'.value[data-tip^="{label}"]')


def size(page):
    """The selection as the bar, the sheet and the overview each tell it."""
    sheet = page.one("#sheet-status").get_attribute("data-rows").replace("No rows", "0").split()[-1]
    assert page.texts(".selection-size") == page.texts(".total-rows") == [sheet]
    return int(sheet.replace(",", ""))


def chips(page):
    return page.texts(".chips .chip > .clip")


def state(element):
    return element.find_element("css selector", ".swatch").get_attribute("class").split()[1:]


def figure_1(page):
    page.click(".add-filter").type(".menu input", "Flavanoids" + Keys.ENTER)
    page.click(interval(page, "Alcohol", "box", 5))
    for part in range(3):
        page.click(interval(page, "Alcalinity of ash", "box", part))
    return page.click(interval(page, "Flavanoids", "domain", 0))


def test_the_papers_figure_1(visit):
    page = figure_1(visit(WINE))
    assert size(page) == 0
    assert chips(page) == [
        "Alcohol is 14.38 or more",
        "Alcalinity of ash is under 19.5",
        "Flavanoids is under 1.13",
    ]
    for useless in ("Alcalinity of ash", "Malic acid", "Ash"):
        assert page.all(f'.widget[aria-label="{useless}"] :is(.up, .down)') == []
    highest = interval(page, "Alcohol", "box", 5)
    arrow = highest.find_element("css selector", ".arrow").text
    assert (arrow, state(highest)) == ("▲8", ["none", "active"])

    assert size(page.click(highest)) == len(page.rows()) == 8
    assert state(interval(page, "Malic acid", "box", 3)) == ["some"]


def test_the_papers_figure_3(visit):
    page = visit(WINE).click(".toggle-scatter")
    page.click(interval(page, "Malic acid", "domain", 0))
    assert (size(page), page.texts(".table-size")) == (43, ["43 of 178 rows (24.2%)"])
    assert state(interval(page, "Malic acid", "domain", 0)) == ["all", "active"]
    points = [
        len(trace.find_elements("css selector", ".point"))
        for trace in page.all("#scatter-chart .trace")
    ]
    assert points == [135, 43]

    page.pointer().move_to_element(interval(page, "Alcohol", "domain", 0)).perform()
    tip = "under 11.66 (5.6% of all rows)\n3 of its 10 rows selected (30%)\n7 miss by 1 filter\n"
    tip += "A click takes away 40 rows"
    page.expect(lambda: page.texts(".tip"), [tip])
    page.pointer().move_to_element(page.header("class", ".header-chart g")).perform()
    chosen = len(pd.read_csv(WINE).query("`class` == 0 and `Malic acid` < 1.5833"))
    page.expect(lambda: page.texts(".tip"), [f"0: 59 rows (33.1%), {chosen} selected"])


def test_an_empty_selection_offers_ways_out_also_when_one_change_is_not_enough(visit):
    page = figure_1(visit(WINE))
    assert page.texts(".rescue p") == ["One change brings some back:"]
    promised = page.texts(".rescue .proposal-rows")[0]
    assert f"{size(page.click('.rescue .proposal'))} row" in promised
    assert page.all(".rescue") == []

    impossible = [{"column": name, "ranges": [{"from": 99}]} for name in ("Ash", "Hue")]
    page.open({"filters": impossible, "overview": {"by": ["class"]}})
    assert page.texts(".rescue p") == ["No single change is enough, but 2 are:"]
    promised = page.texts(".rescue .proposal-rows")[0]
    assert f"{size(page.click('.rescue .proposal'))} row" in promised
    assert len(chips(page)) == 2


def test_dragging_a_box_on_the_scatter_plot(visit):
    page, wine = visit(WINE).click(".toggle-scatter"), pd.read_csv(WINE)
    page.click(".scatter-y").choose("Proline")
    page.pointer().click_and_hold(page.one(".scatter-area")).move_by_offset(30, -20).move_by_offset(
        30, -20
    ).release().perform()
    across, up = (one["ranges"][0].values() for one in page.settle().view()["filters"])
    assert list(across) == pytest.approx([12.93, 13.93], abs=0.05)
    assert size(page) == (wine.Alcohol.between(*across) & wine.Proline.between(*up)).sum() > 0


def test_ranges_by_dragging_and_typing_and_blanks(visit, flights):
    page = visit().click(".toggle-scatter")
    assert len(page.all("#scatter-chart .hm image")) == 1
    page.drag(widget(page, "dep_delay", ".histogram-area"), 60)
    low, high = (
        int(box.get_attribute("value"))
        for box in page.all('[aria-label="dep_delay"] .range-boxes input')
    )
    assert size(page) == flights.dep_delay.between(low, high).sum() > 0
    assert len(page.all("#scatter-chart .hm image")) == 2

    page.type('[aria-label="dep_delay from"]', "60" + Keys.TAB + "120" + Keys.ENTER)
    assert size(page) == flights.dep_delay.between(60, 120).sum()
    page.click(widget(page, "dep_delay", ".blanks"))
    assert size(page) == flights.dep_delay.between(60, 120).sum() + flights.dep_delay.isna().sum()
    assert chips(page) == ["dep_delay is 60 to 120 or blank"]
    assert (
        "needs a number" in page.type('[aria-label="dep_delay to"]', "soon" + Keys.ENTER).notice()
    )
    page.click(".clear-filters")
    assert page.one('[aria-label="dep_delay to"]').get_attribute("value") == ""


def test_the_intervals_can_be_changed(visit):
    page = visit(WINE).click(".add-filter").choose("Proline")

    def labels(*choices):
        for choice in choices:
            page.click(widget(page, "Proline", ".widget-menu")).choose(choice)
        return [
            one.get_attribute("data-tip").split(" (")[0]
            for one in page.all('[aria-label="Proline"] .domain .interval')
        ]

    assert labels("3 intervals") == ["745 or less", "746 to 1,212", "1,213 or more"]
    assert labels("Round edges") == ["499 or less", "500 to 999", "1,000 to 1,499", "1,500 or more"]
    assert labels("Log scale") == ["499 or less", "500 to 899", "900 or more"]
    page.click(interval(page, "Proline", "domain", 0)).click(
        widget(page, "Proline", ".widget-close")
    )
    assert (size(page), page.all('.widget[aria-label="Proline"]')) == (178, [])
    assert page.click(".filter-key").texts(".menu .key")[0] == "None of its rows are selected"


def test_values_are_ticked_searched_and_matched(visit, flights):
    page = visit().click(".add-filter").choose("tailnum")
    planes = flights.tailnum.value_counts()
    assert page.texts('[aria-label="tailnum"] .value bdi') == [*planes.index[:6], "(blank)"]
    assert size(page.click(value(page, "tailnum", planes.index[0]))) == planes.iloc[0]
    assert (
        size(page.click(value(page, "tailnum", "(blank)")))
        == planes.iloc[0] + flights.tailnum.isna().sum()
    )
    page.click(widget(page, "tailnum", ".tick-all")).click(value(page, "tailnum", planes.index[1]))
    assert (size(page), chips(page)) == (
        len(flights) - planes.iloc[1],
        [f"tailnum is not {planes.index[1]}"],
    )
    assert size(page.click(widget(page, "tailnum", ".tick-none"))) == len(flights)
    assert (
        len(
            page.click(widget(page, "tailnum", ".widget-more button")).all(
                '[aria-label="tailnum"] .value'
            )
        )
        == 31
    )

    page.type(".search-values", "jb").click(".contains")
    assert (size(page), chips(page)) == (
        flights.tailnum.str.contains("JB").sum(),
        ["tailnum contains “jb”"],
    )


def test_chips_pause_remove_clear_and_undo_from_the_keyboard(visit, flights):
    page = visit()
    page.click(page.header("month", ".header-menu")).choose("Filter by this")
    for element in (interval(page, "month", "domain", 0), value(page, "origin", "JFK")):
        element.send_keys(Keys.SPACE)
        assert page.settle().driver.switch_to.active_element == element
    assert page.texts(".tip")[0].startswith("JFK\n")
    both = ((flights.month == 1) & (flights.origin == "JFK")).sum()
    assert size(page) == both

    def press(selector):
        page.one(selector).send_keys(Keys.ENTER)
        return size(page.settle())

    assert (press(".chip-pause"), len(page.all(".chip.paused"))) == (111_279, 1)
    assert press(".chip-pause") == both
    assert press(".chip-remove") == 111_279
    assert (press(".clear-filters"), chips(page)) == (len(flights), [])
    page.press("z", holding=Keys.CONTROL).expect(lambda: chips(page), ["origin is JFK"])
    page.driver.refresh()
    assert size(page.settle()) == 111_279
    assert not page.click(".toggle-filters").one("#filters").is_displayed()


def test_get_me_about_so_many_rows(visit):
    page = visit().type(".target", "5,000" + Keys.ENTER)
    promised = int(page.texts(".target-area .proposal-rows")[0].split()[0].replace(",", ""))
    page.press(Keys.TAB, Keys.TAB, Keys.ENTER)
    assert page.driver.switch_to.active_element == page.one(".target")
    assert size(page) == promised == pytest.approx(5000, rel=0.1)
    assert page.all(".proposal") == []


def test_many_filters_are_listed_in_a_menu(visit):
    names = ["Alcohol", "Ash", "Hue", "Proline", "Magnesium"]
    filters = [{"column": name, "ranges": [{"from": 1}]} for name in names]
    page = visit(WINE, view={"filters": filters}).click(".all-filters", "5 filters")
    assert page.texts(".menu .chip > .clip") == [f"{name} is 1 or more" for name in names]
    assert page.click(".menu .chip-remove").texts(".all-filters") == ["4 filters"]


def test_filtering_while_zoomed_stays_in_the_zoom_or_offers_a_way_out(visit):
    zoomed = {"by": ["month"], "zoom": [{"column": "month", "from": 7}]}
    view = {
        "overview": zoomed,
        "widgets": [{"column": "month"}, {"column": "origin"}],
        "filter_panel": {"open": True},
    }
    page = visit(view=view)
    assert page.click(value(page, "origin", "JFK")).rows()[0]["month"] == "7"
    page.click(interval(page, "month", "domain", 0))
    assert page.click("#overview .empty button").labels() == ["1", "2"]


def test_a_conditional_summary_becomes_a_filter(visit, flights):
    page = (
        visit().add_summary("COUNTIF", column="dep_delay", criteria=">60").click(".summary-filter")
    )
    assert (size(page), chips(page)) == ((flights.dep_delay > 60).sum(), ["dep_delay > 60"])
    assert all(f"{group['rows']:,}" == group["results"][-1] for group in page.groups())
    assert all(page.rows(".meets"))
