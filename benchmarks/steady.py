"""Whether many gestures make the server grow, and whether many columns make the page slow."""

import random
from pathlib import Path

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.parquet as pq

from benchmarks.filters import COLUMNS
from benchmarks.harness import Figure, browser, click_to_paint, peak_megabytes, server
from tests.browser.page import Page
from tests.hosting.servers import send

GESTURES, WIDE_ROWS = 1000, 20_000
_AMOUNTS = COLUMNS[:5]


def a_gesture(chance: random.Random, view: dict) -> dict:
    if len(view.get("filters", ())) > 2:
        return {"type": "set_filters", "filters": []}
    amount, least = chance.choice(_AMOUNTS), chance.randrange(300)
    return chance.choice(
        [
            {"type": "toggle_range", "column": amount, "range": {"from": least}},
            {"type": "group_by", "level": 0, "column": chance.choice(["dest", "carrier", "month"])},
            {"type": "sort_by", "column": amount, "descending": chance.random() < 0.5},
        ]
    )


def memory(file: Path) -> list[Figure]:
    chance, sizes = random.Random(1), []
    with server(file.with_name("steady"), file) as (process, address):
        answer = send(address, "", {"type": "open"})
        for _ in range(GESTURES):
            gesture = a_gesture(chance, answer["view"])
            answer = send(address, "", gesture, answer["table"], answer["view"])
            sizes.append(psutil.Process(process.pid).memory_info().rss / 1e6)
        peak = peak_megabytes(process.pid)
    return [
        ("memory in gestures 101 to 200, MB", sizes[100:200], 50, None),
        ("memory in the last 100 of 1,000, MB", sizes[-100:], 50, None),
        ("  at its peak, with reading, MB", [peak], 50, None),
    ]


def clicks(file: Path, width: int) -> list[float]:
    numbers = np.random.default_rng(1).integers(0, 1000, (width, WIDE_ROWS))
    path, times = file.with_name(f"{width}.parquet"), []
    pq.write_table(pa.table({f"c{at}": column for at, column in enumerate(numbers)}), path)
    with browser() as driver, server(file.with_name("wide"), path) as (_, address):
        page = Page(driver, address).open()
        for at in range(8):
            times.append(click_to_paint(page, page.header(f"c{3 + at % 2}", ".header-name")))
            times.append(click_to_paint(page, page.all(".interval")[at]))
            times.append(click_to_paint(page, page.all(".group-jump")[-1]))
    return times


def figures(file: Path) -> list[Figure]:
    wide = [(f"a click among {n:,} columns, ms", clicks(file, n), 95, None) for n in (20, 2000)]
    return [*memory(file), *wide]
