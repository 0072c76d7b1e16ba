from selenium.webdriver import Keys

BY_ORIGIN = {"overview": {"by": ["origin"]}}
FILLS = (
    "return [...document.querySelectorAll('#overview-chart .point path')].map((p) => p.style.fill)"
)


def results(page, index):
    return [group["results"][index] for group in page.groups()]


def test_summaries_are_added_edited_and_removed(visit, flights):
    page = visit(view=BY_ORIGIN)
    page.add_summary("LARGE", column="arr_delay", k="2")
    page.add_summary("SUMIF", column="carrier", criteria="u*", of="distance")
    assert page.texts(".heading-summary .sorter") == [
        "2nd largest arr_delay",
        "Sum of distance where carrier = u*",
    ]
    second = flights.groupby("origin").arr_delay.apply(lambda delays: delays.nlargest(2).iloc[1])
    assert results(page, 0) == [f"{delay:,.0f}" for delay in second]
    miles = flights[flights.carrier.str.startswith("U")].groupby("origin").distance.sum()
    assert results(page, 1) == [f"{total:,}" for total in miles]
    assert page.texts(".heading .result")[1] == f"{miles.sum():,}"

    page.click(page.group("JFK", ".result"))
    assert page.texts(".formula") == ["=LARGE(I120837:I232115,2)"]
    assert page.choose("Copy the formula").clipboard() == "=LARGE(I120837:I232115,2)"

    page.click(".summary-menu").choose("Edit, or see the formula…")
    page.expect(lambda: page.texts("#summary-formula code"), ["=LARGE(I2:I120836,2)"])
    page.fill_summary("MODE", column="dest")
    assert results(page.submit("summary"), 0) == list(
        flights.groupby("origin").dest.agg(lambda d: d.mode()[0])
    )
    page.click(".summary-menu").choose("Remove")
    assert page.texts(".heading-summary .sorter") == ["Sum of distance where carrier = u*"]


def test_a_new_summary_is_scrolled_into_sight(visit):
    others = [{"function": name, "column": "day"} for name in ("MIN", "MAX", "SUM", "VAR")]
    page = visit(view={"overview": {"by": ["origin"], "aggregates": others}}).add_summary("MEDIAN")
    heading = page.all(".heading-summary")[-1].rect
    assert heading["x"] + heading["width"] <= page.one("#overview").rect["width"]


def test_a_refused_form_keeps_what_was_typed(visit):
    page = visit(view=BY_ORIGIN)
    page.click(".add-summary").fill_summary("COUNTIF", column="dep_delay", criteria=">late")
    page.press(Keys.ENTER)
    assert page.texts(".form-error") == ["“dep_delay” needs a number, not “late”."]
    assert page.one("#summary-criteria").get_attribute("value") == ">late"
    page.click(".form-cancel")
    assert (page.all("#form[open]"), page.texts(".heading-summary")) == ([], [])


def test_charts_and_dragging_a_threshold(visit, flights):
    page = visit(view=BY_ORIGIN).add_summary("COUNTIF", column="dep_delay", criteria=">60")
    assert len(page.run(FILLS)) == 6
    fills = page.click(".switch.charts").run(FILLS)
    assert {"rgb(227, 154, 45)", "rgb(130, 142, 162)"} < set(fills)
    assert fills.count("rgb(16, 150, 120)") == 3

    def check_threshold():
        value = int(page.texts(".threshold-value")[0])
        assert page.texts(".heading-summary .sorter") == [f"Rows with dep_delay > {value}"]
        late = flights[flights.dep_delay > value].groupby("origin").size()
        assert results(page, 0) == [f"{rows:,}" for rows in late]
        delays = [row["dep_delay"] for row in page.rows()]
        assert [bool(row) for row in page.rows(".meets")] == [
            int(delay) > value for delay in delays
        ]
        assert any(page.rows(".meets"))
        return value

    page.drag(page.one(".threshold-value"), -40)
    dragged = check_threshold()
    assert dragged < 30
    page.one(".threshold").send_keys(Keys.ARROW_LEFT, Keys.ARROW_LEFT)
    page.settle()
    assert check_threshold() == dragged - 10
