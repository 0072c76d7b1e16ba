"""Times a filter click with eight widgets open."""

import random
import time
from pathlib import Path

from benchmarks.harness import click_to_paint
from callbacks.registry import GESTURES
from dashboard.analysis.filters.defaults import widget_for
from dashboard.analysis.filters.guidance import guides_of
from dashboard.analysis.gestures import next_view
from dashboard.analysis.views import first_view
from dashboard.store import Store
from tests.browser.page import Page

COLUMNS = [
    "dep_delay",
    "arr_delay",
    "distance",
    "air_time",
    "dep_time",
    "time_hour",
    "origin",
    "dest",
]
CLICKS = 60
MOST_FILTERS = 4


def eight_widgets(home: Path, file: Path):
    store = Store(home)
    _, source = store.open(store.importer.add(file).dataset.id)
    return source, first_view(source).but(widgets=[widget_for(source, name) for name in COLUMNS])


def counting(source, view) -> list[float]:
    """From a click to the rows, misses and change of every interval and value, in milliseconds."""
    times, chance = [], random.Random(1)
    guides = guides_of(source, view.filters, view.widgets)
    for _ in range(CLICKS):
        if len(view.filters) >= MOST_FILTERS:
            view = view.but(filters=())
        guide = chance.choice(guides)
        click = {
            "type": "toggle_value",
            "value": guide.value_at(chance.randrange(len(guide.values.change))),
        }
        if pieces := guide.layout.domain + guide.layout.box:
            click = {"type": "toggle_range", "range": chance.choice(pieces).range}
        began = time.perf_counter()
        # Without the overview, whose groups are not part of this count.
        view = next_view(
            GESTURES[click["type"]].function,
            source,
            view.with_overview(by=()),
            {**click, "column": guide.widget.column},
        )
        guides = guides_of(source, view.filters, view.widgets)
        for guide in guides:
            _ = guide.domain, guide.box, guide.values, guide.bars
        times.append(1000 * (time.perf_counter() - began))
    return times


def painting(page: Page, view) -> tuple[list[float], list[float]]:
    """The first clicks on widgets, and the second."""
    times, chance = ([], []), random.Random(2)
    page.open(view.to_json())
    for _ in range(CLICKS // 2):
        if len(page.all(".chips .chip")) >= MOST_FILTERS - 1:
            page.click(".clear-filters")
        name = chance.choice(COLUMNS)
        choices = f'.widget[aria-label="{name}"] :is(.interval, .value)'
        for taken, at in zip(times, chance.sample(range(len(page.all(choices))), 2), strict=True):
            target = page.all(choices)[at]
            page.run("arguments[0].scrollIntoView({block: 'center'})", target)
            taken.append(click_to_paint(page.settle(), target))
    return times
