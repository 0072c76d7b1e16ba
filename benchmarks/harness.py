"""A real server, a real browser, and a stopwatch from a click to the frame with its result."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet
from selenium import webdriver

from dashboard.settings import bundled
from tests.browser import chromium
from tests.browser.page import SETTLED

Figure = tuple[str, Sequence[float], int, float | None]
"""A name, its measurements, the percentile that is judged, and the most that that may be."""

_WHEN_PAINTED = f"""
    // After a new summary is painted, the sheet scrolls sideways to its column. That is not timed.
    // Nor are the findings, which follow the first screen.
    const later = ["reveal", "findings"];
    const whenPainted = (done) => {{
        {SETTLED}
        // A task queued in a frame's callback runs when that frame has been painted.
        if (settled) requestAnimationFrame(() => setTimeout(() => done(performance.now())));
        else setTimeout(whenPainted, 4, done);
    }};
"""
_ARM = f"""
    {_WHEN_PAINTED}
    window.stopwatch = new Promise((done) => addEventListener(arguments[0], (click) => {{
        setTimeout(whenPainted, 0, (now) => done(now - click.timeStamp));
    }}, {{capture: true, once: true}}));
"""


def write_flights(path: Path, copies: int) -> int:
    """The flights sample as a CSV like its source, several times over. Gives the rows."""
    flights = pa.parquet.read_table(bundled("data") / "flights.parquet")
    hours = pc.strftime(flights["time_hour"].cast(pa.timestamp("s")), "%Y-%m-%dT%H:%M:%SZ")
    flights = flights.set_column(flights.column_names.index("time_hour"), "time_hour", hours)
    unquoted = pa.csv.WriteOptions(quoting_style="none")
    with pa.csv.CSVWriter(path, flights.schema, write_options=unquoted) as writer:
        for _ in range(copies):
            writer.write_table(flights)
    return copies * flights.num_rows


@contextmanager
def server(home: Path, *files: Path, port: int = 0):
    """The `sheetlens` command, as a person runs it. Gives the process and its address."""
    command = [
        Path(sys.executable).with_name("sheetlens"),
        *files,
        "--port",
        str(port),
        "--no-browser",
    ]
    environment = {**os.environ, "SHEETLENS_HOME": str(home)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


def browser():
    return webdriver.Chrome(options=chromium.options())


def click_to_paint(page, element) -> float:
    """In milliseconds."""
    return to_paint(page, "click", element.click)


def to_paint(page, event: str, act) -> float:
    page.run(_ARM, event)
    act()
    return page.driver.execute_async_script("window.stopwatch.then(arguments[0])")


def choice_to_paint(page, selector: str, value: str) -> float:
    """From choosing in a drop-down list, in milliseconds."""
    script = f"""
        {_WHEN_PAINTED}
        const [selector, value, done] = arguments, began = performance.now();
        const list = Object.assign(document.querySelector(selector), {{value}});
        list.dispatchEvent(new Event("change", {{bubbles: true}}));
        setTimeout(whenPainted, 0, (now) => done(now - began));
    """
    return page.driver.execute_async_script(script, selector, value)


def first_paint(driver, address: str) -> float:
    """When the whole first screen was painted, on the clock of `time.time`."""
    driver.get(address)
    script = _WHEN_PAINTED + "whenPainted((now) => arguments[0](performance.timeOrigin + now))"
    return driver.execute_async_script(script) / 1000


def peak_megabytes(pid: int) -> float:
    """The most that was ever resident, mapped files included. Linux only."""
    return (
        int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) * 1024 / 1e6
    )
