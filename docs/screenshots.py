"""Takes the README's pictures from the running product."""

import tempfile
from pathlib import Path

from benchmarks.harness import browser, server
from tests.browser.page import Page

FILTERED = {
    "filters": [
        {"column": "origin", "values": ["JFK", "LGA"]},
        {"column": "distance", "ranges": [{"below": 1000}]},
    ],
    "widgets": [{"column": "distance", "round": True}, {"column": "origin"}],
    "filter_panel": {"open": True, "scatter": {"x": "distance", "y": "air_time"}},
    "sheet": {"pinned": ["dest"], "order": ["carrier", "origin", "dep_delay", "arr_delay"]},
    "overview": {
        "by": ["dest"],
        "charts": True,
        "aggregates": [{"function": "COUNTIF", "column": "dep_delay", "criteria": ">15"}],
    },
}


def scenes(page):
    """Each leaves the page as its picture shows it."""
    page.open()
    yield "explore"
    page.open(FILTERED).click(page.all(".group-jump")[2])
    yield "filters"
    page.click(".clear-filters").click(".toggle-filters").click(".page-tab", "Distributions")
    yield "distributions"
    page.click(".page-tab", "Rich table")
    yield "rich-table"
    page.click(".go-home").click(".sample-name", "A café’s budget")
    yield "formulas"


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as home,
        server(Path(home)) as (_, address),
        browser() as driver,
    ):
        page = Page(driver, address)
        for name in scenes(page):
            page.hover(page.one("#bar .table-size"))
            driver.save_screenshot(Path(__file__).with_name("pictures") / f"{name}.png")
