"""The bar's count and the filter panel, which every tab has."""

import re

from tests.walks.answers import among, expect, in_range, number_in, selected
from tests.walks.markup import elements, texts

PANELS = ("bar", "filters")


def gestures(walk):
    chance, widgets = walk.chance, walk.page.view.get("widgets") or [{"column": walk.column()}]
    column, ends = chance.choice(widgets)["column"], sorted([chance.random(), chance.random()])
    return [
        {"type": "drag_range", "column": column, "x": ends},
        {"type": "type_range", "column": column, "texts": [walk.typed(column), ""]},
    ]


def _buttons(page):
    for _, properties, *_ in elements(page.panels["filters"].get("widgets")):
        if "data-tip" in properties:
            yield properties["act"]["gesture"], properties["data-tip"].split("\n")


def promised_change(page, gesture):
    """How many rows the tip says that a click adds."""
    for offered, tip in _buttons(page):
        if offered == gesture:
            found = re.fullmatch(r"A click (adds|takes away) (\S+) rows?", tip[-1])
            return number_in(found[2])[0] * (1 if found[1] == "adds" else -1) if found else 0
    return None


def check(walk):
    page, table = walk.page, walk.table
    rows = selected(table, page.view.get("filters", ()))
    [size] = texts(page.panels["bar"], "table-size")
    assert size.startswith(f"{len(rows):,} of {len(table):,} row")
    for gesture, (label, counts, *_) in _buttons(page):
        cells = table[gesture["column"]]
        is_range = "range" in gesture
        own = in_range(cells, gesture["range"]) if is_range else among(cells, [gesture["value"]])
        chosen, every = re.match(r"(\S+) of its (\S+) row", counts).groups()
        expect(every, own.sum(), gesture["column"], label)
        expect(chosen, own[rows.index].sum(), gesture["column"], label)
        assert not label.split(" (")[0].count(" to ") or _rises(label), label


def _rises(label):
    """An interval of whole numbers that holds none would read “2 to 1”."""
    ends = re.fullmatch(r"(-?[\d,]+) to (-?[\d,]+) \(.*", label)
    return not ends or number_in(ends[1])[0] < number_in(ends[2])[0]
