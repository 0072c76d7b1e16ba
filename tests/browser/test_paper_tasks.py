"""The six tasks of the overview paper's table 2, with airlines for cities and delays for days."""

from selenium.webdriver import Keys


def test_the_six_tasks(visit, flights):
    late = flights[flights.dep_delay > 60].groupby("carrier").size()
    page = visit().click(".toggle-findings").group_by("carrier")
    page.add_summary("COUNTIF", column="dep_delay", criteria=">60")

    def late_flights(carrier):
        return int(
            next(g["results"][-1] for g in page.groups() if g["label"] == carrier).replace(",", "")
        )

    # Steer: how many of one airline's flights left over an hour late?
    page.click(page.group("EV"))
    assert late_flights("EV") == late["EV"] == 6861

    # Find: how many of the rows on the screen did?
    on_screen = flights[flights.carrier == "EV"].head(len(page.rows()))
    highlighted = [row["dep_delay"] for row in page.rows(".meets") if row]
    assert highlighted == [f"{delay:.0f}" for delay in on_screen.dep_delay if delay > 60] != []

    # Steer again: another airline, found by name.
    page.type(".search-groups", "wn" + Keys.ENTER).click(page.group("WN"))
    assert late_flights("WN") == late["WN"] == 1061

    # Compare two: back to the first through the recent places.
    second = late_flights("WN")
    page.click(".recent").choose("EV")
    assert page.rows()[0]["carrier"] == "EV"
    assert late_flights("EV") > second

    # Compare all: which airline has the most?
    page.click(page.all(".sorter")[-1])
    assert page.labels() == list(late.sort_values(ascending=False).index)

    # Customise: how many flights from JFK were in the air for 46 to 157 minutes?
    page.group_by("air_time").click(".groups-menu").choose("My own groups…")
    page.type("#split-typed", "46; 158").submit("split")
    page.add_summary("COUNTIF", column="origin", criteria="JFK")
    wanted = (flights.air_time.between(46, 157) & (flights.origin == "JFK")).sum()
    assert {g["label"]: g["results"][-1] for g in page.groups()}["46 – 157"] == f"{wanted:,}"
