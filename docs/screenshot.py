"""Takes the README's picture from the running product."""

import tempfile
from pathlib import Path

from benchmarks.harness import browser, server
from tests.browser.page import Page

VIEW = {
    "filters": [
        {"column": "origin", "values": ["JFK", "LGA"]},
        {"column": "distance", "ranges": [{"below": 1000}]},
    ],
    "widgets": [
        {"column": "distance", "round": True},
        {"column": "origin"},
        {"column": "air_time", "round": True},
        {"column": "carrier"},
    ],
    "filter_panel": {"open": True},
    "sheet": {"pinned": ["dest"], "order": ["carrier", "origin", "dep_delay", "arr_delay"]},
    "overview": {
        "by": ["dest"],
        "charts": True,
        "aggregates": [
            {"function": "COUNTIF", "column": "dep_delay", "criteria": ">15"},
        ],
    },
}

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as home,
        server(Path(home)) as (_, address),
        browser() as driver,
    ):
        page = Page(driver, address).open(VIEW)
        page.click(page.all(".group-jump")[2])
        driver.save_screenshot(Path(__file__).with_name("explore.png"))
