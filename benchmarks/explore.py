"""Times the Explore page in Chromium."""

import random
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from benchmarks import filters
from benchmarks.harness import (
    Figure,
    browser,
    click_to_paint,
    first_paint,
    peak_megabytes,
    server,
)
from dashboard.analysis.functions import FUNCTIONS
from tests.browser.page import Page

STARTS = 5
GROUPINGS = ["dest", "tailnum", "dep_delay", "time_hour", "distance"]
SORTS = ["month", "day", "dep_time"]
MEASURES = ["arr_delay", "air_time", "distance", "dep_time"]
FIRST_SCREEN_SECONDS, STORED_SECONDS, GESTURE_MILLISECONDS, MEMORY_MEGABYTES = 3, 1.5, 150, 600


def first_screens(file: Path, starts: int) -> list[float]:
    """From starting the command on an empty data folder. The first has an empty browser cache."""
    seconds, port = [], 0
    with browser() as driver:
        Page(driver, "")  # Sets the size of the window.
        for _ in range(1 + starts):
            driver.get("data:text/html,")
            wait_until_quiet()
            with tempfile.TemporaryDirectory() as home:
                began = time.time()
                with server(Path(home), file, port=port) as (_, address):
                    seconds.append(first_paint(driver, address) - began)
            port = urlsplit(address).port
    return seconds


def stored_screen(driver, address: str) -> float:
    driver.get("data:text/html,")
    wait_until_quiet()
    began = time.time()
    return first_paint(driver, address) - began


def wait_until_quiet() -> None:
    """A browser that has just started is still busy, which a person's is not."""
    for _ in range(50):
        if psutil.cpu_percent(0.2) < 15:
            return


def gestures(page: Page) -> dict[str, list[float]]:
    """Every timed gesture is new to the server, so none is answered from its cache."""
    times, chance = defaultdict(list), random.Random(1)
    for column in GROUPINGS:
        page.group_by(column)
        for label in chance.sample(page.labels()[1:8], 7):
            times["jump"].append(click_to_paint(page, page.group(label)))
            if zoom := page.within(page.one(".group-label", label), ".group", ".group-zoom"):
                times["zoom"].append(click_to_paint(page, zoom))
                page.click(".zoom-out")
    for column in SORTS * 2:
        times["sort"].append(click_to_paint(page, page.header(column, ".header-name")))
    page.group_by("dest")
    for index, function in enumerate([*FUNCTIONS.values()] * 2):
        fields = {"column": MEASURES[index % len(MEASURES)]}
        if "criteria" in function.arguments:
            fields["criteria"] = f">{index * 10}"
        page.click(".add-summary").fill_summary(function.name, **fields)
        page.until(lambda: page.all("#summary-formula code"))
        times["new summary"].append(click_to_paint(page, page.one("#summary-submit")))
        page.settle().click(page.all(".summary-menu")[-1]).choose("Remove")
    return times


def figures(file: Path) -> list[Figure]:
    home = file.with_name("home")
    first_visit, *starts = first_screens(file, STARTS if file.stat().st_size < 2e8 else 1)
    with browser() as driver, server(home, file) as (process, address):
        page = Page(driver, address).open()
        stored = [stored_screen(driver, address) for _ in range(STARTS)]
        times = gestures(page)
        source, view = filters.eight_widgets(home, file)
        clicks, further = filters.painting(page, view)
        memory = peak_megabytes(process.pid)
    return [
        ("file to first screen, s", starts, 50, FIRST_SCREEN_SECONDS),
        ("  in a new browser profile, s", [first_visit], 50, None),
        ("stored table to first screen, s", stored, 50, STORED_SECONDS),
        *((f"{name}, ms", taken, 95, GESTURE_MILLISECONDS) for name, taken in times.items()),
        ("filter click counted, ms", filters.counting(source, view), 95, 25),
        ("filter click painted, ms", clicks, 95, GESTURE_MILLISECONDS),
        ("  a further one on its widget, ms", further, 95, GESTURE_MILLISECONDS),
        ("server memory at its peak, MB", [memory], 50, MEMORY_MEGABYTES),
    ]
