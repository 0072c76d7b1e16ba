from selenium.webdriver import Keys

BY_DEST = {"overview": {"by": ["dest"], "bins": 5}, "sheet": {"pinned": ["dest"]}}
TINT = "return getComputedStyle(arguments[0]).backgroundColor"


def in_view(page):
    return [group["label"] for group in page.groups() if group["in_view"]]


def bars(page):
    return page.all("#overview-chart .trace:first-child .point path")


def test_it_opens_on_a_sensible_column_and_a_click_jumps_there(visit, flights):
    page, sizes = visit(), flights.groupby("carrier").size()
    assert [(g["label"], g["rows"]) for g in page.groups()] == list(sizes.items())
    assert page.groups()[1]["span"] == "rows 18,461–51,189"
    assert page.groups()[0]["results"] == [
        f"{flights[flights.carrier == '9E'].dep_delay.mean():.2f}"
    ]
    tints = {page.run(TINT, page.cell(1, name)) for name in ("carrier", "dep_delay", "month")}
    assert len(tints) == 3

    page.click(page.group("DL"))
    assert (page.top_row(), page.rows()[0]["carrier"]) == (sizes[:"B6"].sum() + 1, "DL")
    assert in_view(page) == ["DL"]
    assert page.one("#sheet-status").get_attribute("data-rows").endswith("of 336,776")

    page.run("performance.clearResourceTimings()")
    page.pointer().scroll_from_origin(page.wheel_origin(), 0, -100).perform()
    page.expect(lambda: in_view(page), ["B6", "DL"])
    assert not [name for name in page.requests() if "_dash" in name]


def test_zoom_leaves_the_sheet_and_every_way_back_works(visit, flights):
    page = visit(view=BY_DEST)
    top = page.labels()
    page.click(page.group(top[1]))
    row = page.top_row()
    page.click(page.group(top[2], ".group-zoom"))
    inside, (first, last) = page.labels(), top[2].split(" – ")
    assert sum(g["rows"] for g in page.groups()) == flights.dest.between(first, last).sum()
    assert (page.top_row(), page.texts(".crumb")) == (row, ["All", top[2]])

    deeper = next(label for label in inside if "–" in label)
    page.pointer().double_click(page.group(deeper)).perform()
    page.expect(lambda: page.texts(".crumb"), ["All", top[2], deeper])
    row = page.settle().top_row()
    page.click(".zoom-out")
    assert (page.labels(), page.top_row()) == (inside, row)
    page.click(".crumb", "All")
    assert (page.labels(), page.top_row()) == (top, row)

    page.driver.back()
    page.expect(page.labels, inside)
    page.driver.forward()
    page.expect(page.labels, top)
    page.click(".undo").expect(page.labels, inside)
    page.press("y", holding=Keys.CONTROL).expect(page.labels, top)
    page.click(".recent").choose(top[2])
    assert (page.labels(), page.rows()[0]["dest"]) == (inside, first)


def test_reloading_restores_the_view(visit):
    page = visit(view=BY_DEST).add_summary("MAX", column="day")
    page.click(page.all(".group-zoom")[1]).click(page.header("month", ".header-name"))
    page.click(page.all(".group-jump")[2])
    before = page.groups(), page.top_row(), page.rows()[0]["month"], page.view()
    page.driver.refresh()
    assert (page.settle().groups(), page.top_row(), page.rows()[0]["month"], page.view()) == before


def test_a_bar_for_a_child_names_it_and_jumps_there(visit, flights):
    page = visit().group_by("origin").group_by("month", ".then-by")
    march_at_jfk = bars(page)[12 + 2]
    page.pointer().move_to_element(march_at_jfk).perform()
    rows = ((flights.origin == "JFK") & (flights.month == 3)).sum()
    page.expect(lambda: page.texts(".tip"), [f"3: {rows:,} rows"])
    page.pointer().click().perform()
    page.expect(
        lambda: [page.settle().rows()[0][name] for name in ("origin", "month", "day")],
        ["JFK", "3", "1"],
    )

    page.click(page.group("JFK", ".group-zoom"))
    assert (page.labels()[2], page.groups()[2]["rows"], in_view(page)) == ("3", rows, ["3"])
    page.click(".by-column", "month").choose("Don’t group by this")
    page.click(".by-column").choose("Don’t group by this")
    assert (page.groups(), page.rows()[0]["dep_time"]) == ([], "517")
    page.click(page.header("day", ".header-menu")).choose("Group by this")
    assert page.labels()[0] == "1 – 4"


def test_merging_and_splitting(visit):
    page = visit(view={"overview": {"by": ["month"], "bins": 4}})
    automatic = ["1 – 3", "4 – 6", "7 – 9", "10 – 12"]

    def from_menu(label, choice):
        return page.click(page.group(label, ".group-menu")).choose(choice)

    assert from_menu("4 – 6", "Merge with the group above").labels() == ["1 – 6", *automatic[2:]]
    assert from_menu("7 – 9", "Merge with the group below").labels() == ["1 – 6", "7 – 12"]
    assert from_menu("1 – 6", "Split in two").labels() == [*automatic[:2], "7 – 12"]
    assert from_menu("1 – 3", "Split into each value").labels() == [
        "1",
        "2",
        "3",
        "4 – 6",
        "7 – 12",
    ]

    from_menu("7 – 12", "Split…").type("#split-typed", "5" + Keys.ENTER)
    assert page.texts(".form-error")[0].startswith("5 does not split 7 – 12")
    assert page.type("#split-typed", "12").submit("split").labels()[-2:] == ["7 – 11", "12"]
    from_menu("4 – 6", "Split…").click("#split-way label", "Into groups of even size")
    assert page.type("#split-parts", "3").submit("split").labels()[3:6] == ["4", "5", "6"]

    assert page.click(".groups-menu").choose("Merge all").labels() == ["1 – 12"]
    assert len(page.click(".groups-menu").choose("Split all").labels()) == 12
    assert page.click(".groups-menu").choose("Reset").labels() == automatic
    assert len(page.click(".groups-menu").choose("6 even groups").labels()) == 6


def test_two_quick_clicks_both_count(visit):
    page = visit(view=BY_DEST)
    page.run(
        "for (const name of arguments) name.click()",
        page.one(".switch.flat"),
        page.header("month", ".header-name"),
        page.header("month", ".header-name"),
    )
    view = page.settle().view()
    assert (view["overview"]["flat"], view["sort"]) == (
        True,
        [{"column": "month", "descending": True}],
    )
    assert (page.labels()[0], page.rows()[0]["month"]) == ("ABQ", "12")


def test_a_flat_list_of_thousands_scrolls_sorts_searches_and_follows_the_sheet(visit, flights):
    page, sizes = visit().group_by("tailnum"), flights.groupby("tailnum").size()
    assert (len(page.labels()), page.groups()[-1]["rows"]) == (9, flights.tailnum.isna().sum())
    page.click(".switch.flat")
    assert page.texts("#overview-status")[0].startswith("4,044 groups")
    assert len(page.labels()) < 60
    page.run("document.querySelector('#overview-scroll').scrollTop = 1e9")
    page.expect(lambda: page.labels()[-2:], [sizes.index[-1], "(blank)"])

    page.type(".go-to-row", "150000" + Keys.ENTER)
    plane = page.rows()[0]["tailnum"]
    page.expect(lambda: in_view(page)[:1], [plane])

    page.driver.refresh()
    page.expect(lambda: in_view(page)[:1], [plane])

    page.settle().click(".sorter", "Rows")
    assert page.labels()[:2] == ["(blank)", sizes.idxmax()]
    page.type(".search-groups", "725m")
    page.expect(page.labels, ["N725MQ"])
    page.type(".search-groups", "no such plane")
    page.expect(lambda: page.texts("#overview-groups"), ["No group has that text."])


def test_dates_by_calendar(visit, flights):
    page = visit().group_by("time_hour").click(".switch.calendar")
    assert page.labels() == ["2013", "2014"]
    page.click(page.group("2013", ".group-zoom")).click(page.group("Feb 2013", ".group-zoom"))
    rows = (flights.time_hour.dt.strftime("%F") == "2013-02-02").sum()
    assert (page.labels()[1], page.groups()[1]["rows"]) == ("2 Feb 2013", rows)
    assert page.texts(".crumb") == ["All", "2013", "Feb 2013"]


def test_the_overview_can_be_resized(visit):
    page = visit().click(".toggle-filters")

    def widths():
        return [page.one(part).rect["width"] for part in ("#overview", "#overview-chart")]

    before = widths()
    page.drag(page.one("#splitter"), 200)
    assert widths()[0] == before[0] + 200 == page.view()["overview"]["width"]
    assert widths()[1] > before[1]
    page.one("#splitter").send_keys(Keys.ARROW_LEFT)
    assert page.settle().view()["overview"]["width"] == before[0] + 168
    page.pointer().double_click(page.one("#splitter")).perform()
    page.expect(widths, before)
