"""The questions that every tool is asked, and the stopwatch. Each tool runs in its own process."""

import json
import re
import sys
import time
from collections import defaultdict
from pathlib import Path

PAGE = 50
SORTS = ["dep_delay", "air_time", "distance"]
GROUPINGS = [("dest", "arr_delay"), ("carrier", "dep_time"), ("hour", "sched_arr_time")]
"""Each of these columns is new to the tool when it is first asked for."""
ZOOMS = [("BOS", "DEN"), ("IAD", "MSY"), ("ORD", "SFO")]
HISTOGRAMS = {
    "dep_delay": (-50, 20),
    "arr_delay": (-100, 20),
    "distance": (0, 250),
    "air_time": (0, 35),
    "dep_time": (0, 125),
    "arr_time": (0, 125),
    "month": (0, 1),
    "day": (0, 2),
}
"""Where the first of each one's bins starts, and how wide they are."""
BINS = 20
OTHER_FILTERS = [("distance", 500), ("air_time", 105), ("arr_time", 750)]
"""The rows from a value on. Under each, several clicks follow on `CLICKED`."""
CLICKED, CLICKS = "dep_delay", [10, -10, 30, 70]


def measure(tool, file):
    """A tool lacks the methods for what it cannot do. Answers are plain, to be compared."""
    seconds, answers = defaultdict(list), defaultdict(list)

    def timed(task, method, *given):
        if hasattr(tool, method):
            began = time.perf_counter()
            answer = getattr(tool, method)(*given)
            seconds[task].append(time.perf_counter() - began)
            answers[task].append(answer)

    timed("Read the CSV", "read", file)
    [rows] = answers["Read the CSV"]
    timed("Open the file again", "reopen", file)
    for grouping in GROUPINGS:
        timed("Groups with a mean, first use", "groups", *grouping, None)
    for zoom in ZOOMS:
        timed("Zoom into them", "groups", *GROUPINGS[0], zoom)
    for column in SORTS:
        timed("Sort and page, first use", "page", column, False, rows // 2)
        for start in (rows // 5, rows // 3, rows // 5 * 4):
            timed("Jump", "page", column, False, start)
    for column in SORTS:
        timed("Sort the other way", "page", column, True, rows // 2)
    if hasattr(tool, "histograms"):
        tool.histograms([])
        for other in OTHER_FILTERS:
            tool.histograms([other])
            timed("Filter click, first on a widget", "histograms", [other, (CLICKED, CLICKS[0])])
            for least in CLICKS[1:]:
                timed("Further clicks", "histograms", [other, (CLICKED, least)])
    peak = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024
    held = tool.held_bytes() if hasattr(tool, "held_bytes") else None
    return {"seconds": seconds, "answers": answers, "peak": peak, "held": held}


def main(tools):
    name, file, only_reading = sys.argv[1], sys.argv[2], "--read" in sys.argv
    tool = tools[name]()
    if only_reading:
        began = time.perf_counter()
        tool.read(file)
        print(time.perf_counter() - began)
    else:
        print(json.dumps(measure(tool, file)))
