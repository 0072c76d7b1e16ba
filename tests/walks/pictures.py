"""What the browser has drawn: nothing cut off or overlapping, and marks as their data gives."""

import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from tests.walks.answers import is_numeric, number_in

_SLACK = 2


def run_script(page, name, call, *arguments):
    function = call.partition("(")[0]
    if not page.run(f"return Boolean(window.{function})"):
        page.run(Path(__file__).with_name(name).read_text("utf-8"))
    return page.run(f"return {call}", *arguments)


def faults_in(page, table):
    """`table` is what the page has open, in pandas."""
    seen, view = run_script(page, "pictures.js", "lookAtThePage()"), page.view()
    marks = seen["marks"]
    lengths = {
        **_rich_marks(marks["rich"], view),
        **_overview_bars(marks["results"], marks["bars"]),
        **{f"values {at}": _read(rows) for at, rows in enumerate(marks["values"])},
    }
    out_of_scale = [f"{name}: {pairs}" for name, pairs in lengths.items() if not _in_scale(pairs)]
    return [*seen["faults"], *out_of_scale, *_misplaced_bands(marks["bands"], view, table)]


def _read(pairs):
    """Texts that are no number, such as dates, have no length from zero."""
    found = []
    for text, length in pairs:
        with suppress(AttributeError):
            found.append((*number_in(text), length))
    return found


def _in_scale(marks):
    """Each has a number, how far it may have been rounded, and its length in pixels."""
    most, slack, longest = max(marks, key=lambda mark: abs(mark[0]), default=(0, 0, 0))
    if abs(most) <= slack:
        return True
    return all(
        (abs(number) - own) * longest / (abs(most) + slack) - _SLACK
        <= length
        <= (abs(number) + own) * longest / (abs(most) - slack) + _SLACK
        for number, own, length in marks
    )


def _rich_marks(marks, view):
    """Bars by their length and circles by their area, in the blocks that have one measure."""
    blocks, found = {block["id"]: block for block in view.get("blocks", ())}, defaultdict(list)
    for mark in marks:
        block = blocks[mark["block"]]
        fields = block["encodings"]
        measures = {str({**one, "channel": ""}) for one in fields if "function" in one}
        channels = {one["channel"] for one in fields if "function" in one}
        if len(measures) != 1 or block.get("own_scale"):
            continue
        read = _read([(mark["tip"].rpartition(": ")[2], None)])
        for number, slack, _ in read:
            if block.get("mark") == "bar" and channels & {"x", "y"}:
                length = mark["width" if "x" in channels else "height"]
                found[f"bars of {block['id']}"].append((number, slack, length))
            elif (
                block.get("mark") == "circle" and "size" in channels and "shape" not in str(fields)
            ):
                root = abs(number) ** 0.5
                reach = max((abs(number) + slack) ** 0.5 - root, slack**0.5 * (root == 0))
                found[f"circles of {block['id']}"].append((root, reach, mark["width"]))
    return found


def _overview_bars(results, bars):
    found = defaultdict(list)
    for cell in results:
        for bar in bars:
            inside = cell["left"] <= bar["left"] < cell["right"]
            if inside and cell["top"] <= bar["top"] < cell["bottom"]:
                found[f"results at {cell['left']}"] += _read([(cell["text"], bar["width"])])
    return found


def _misplaced_bands(areas, view, table):
    widgets = {widget["column"]: widget for widget in view.get("widgets", ())}
    ranges = {one["column"]: one["ranges"] for one in view.get("filters", ()) if "ranges" in one}
    for area in areas:
        name = area["column"]
        if name not in table or not is_numeric(table[name]) or widgets[name].get("log"):
            continue
        values = sorted(table[name].dropna().unique())
        for given, band in zip(ranges.get(name, ()), area["bands"], strict=True):
            low = max(values[0], given.get("from", values[0]))
            high = min(values[-1], given.get("below", given.get("through", values[-1])))
            ends = [(end - values[0]) / (values[-1] - values[0]) for end in (low, high)]
            if widgets[name].get("each"):
                inside = [at for at, value in enumerate(values) if low <= value <= high]
                inside = inside[: -1 if given.get("below") in values else None] or [0]
                ends = [inside[0] / len(values), (inside[-1] + 1) / len(values)]
            drawn = [(band[side] - area["left"]) / area["width"] for side in ("left", "right")]
            if any(abs(a - b) * area["width"] > _SLACK for a, b in zip(ends, drawn, strict=True)):
                yield f"{name}: {given} is drawn at {drawn}, not {ends}"


def kind_of(fault):
    return re.sub(r"“.*?”|\[.*", "", fault)
