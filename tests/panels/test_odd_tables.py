"""Whatever the table, everything that the page offers can be clicked and then drawn."""

import random
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal

import orjson
import pyarrow as pa
import pytest

from callbacks.tabs import TABS
from dashboard.analysis.blocks.dropping import PLACES
from dashboard.analysis.distributions.added import with_added
from dashboard.analysis.functions import FUNCTIONS
from dashboard.analysis.sheet.profile import profiles_of
from dashboard.analysis.views import first_view
from dashboard.errors import InputError
from dashboard.panels.blocks import blocks_drawing
from dashboard.panels.distributions import distributions_drawing
from dashboard.panels.filters import filters_drawing
from dashboard.panels.overview import overview_drawing
from dashboard.panels.overview.geometry import Viewport
from dashboard.panels.sheet import sheet_drawing
from dashboard.panels.tabs import tabs
from dashboard.view import parse_view
from tests.samples import apply_gesture, source_of

MAY_BE_REFUSED = (
    "pin_overview",
    "add_as_column",
    "set_block",
    "set_field",
    "delete_block",
    "remove_field",
)
INFINITY = float("inf")
TABLES = {
    "no rows": {"t": [], "n": pa.array([], pa.int64()), "d": pa.array([], pa.date32())},
    "one row": {"t": ["a"], "n": [1.5], "d": [date(2024, 1, 1)]},
    "all blank": {
        "t": [None] * 3,
        "n": pa.nulls(3, pa.float64()),
        "d": pa.nulls(3, pa.timestamp("us")),
    },
    "constant": {"t": ["a"] * 4, "n": [0] * 4, "x": [0.1] * 4, "b": [True] * 4},
    "extremes": {
        "x": [-INFINITY, -1.7e308, 5e-324, 1.7e308, INFINITY, INFINITY],
        "tiny": [1e-310, 2e-310, 1e-310, None, 0.0, 0.0],
        "n": [-(2**63), 0, 1, 1, 2**63 - 1, None],
        "near": [2**62 + n for n in range(6)],
        "id": pa.array([Decimal(10**37 + n // 2) for n in range(6)], pa.decimal128(38)),
    },
    "moments": {
        "d": [date.min, date(2024, 2, 29), date(2024, 2, 29), date.max, date.max, None],
        "at": [datetime.min, datetime(1969, 12, 31, 1), datetime.max, datetime.max, None, None],
        "clock": [time.min, time(9), time(9), time.max, time.max, None],
    },
    "ordinary": {
        "t": [f"{{{n % 70}}} <b>שלום" for n in range(300)],
        "n": [n * n % 97 - 30 if n % 9 else None for n in range(300)],
        "b": [n % 3 == 0 if n % 5 else None for n in range(300)],
        "d": [date(2022 + n % 3, 1 + n % 12, 1 + n % 28) for n in range(300)],
    },
}


def offered(drawing):
    """Every gesture that a click in the drawing, or in one of its menus, would send."""
    if isinstance(drawing, dict) and drawing.get("act", {}).get("do") == "gesture":
        yield drawing["act"]["gesture"]
    elif isinstance(drawing, dict | list):
        for part in drawing.values() if isinstance(drawing, dict) else drawing:
            yield from offered(part)


def typed(chance, source, view):
    """A gesture from a picker or a form, which may well be refused."""
    column, other = (chance.choice(source.table.columns) for _ in range(2))
    value = column.to_view(chance.choice(source.sample[column.name] or [None]))
    criteria = f"{chance.choice(['', '>', '<=', '<>'])}{value}"
    span = sorted(chance.choice([0, 0.3, 0.6, 1]) for _ in range(2))
    draft = {"function": chance.choice(list(FUNCTIONS)), "column": column.name, "of": other.name}
    block = chance.choice([None, *(block.id for block in view.blocks)])
    target = {"block": block, "place": chance.choice(["auto", *PLACES])}
    distribution = {
        **dict.fromkeys(["label", "group", "moment", "first"], other.name),
        **dict.fromkeys(["column", "last"], column.name),
        "rows": chance.choice(["each", "groups", "groups", "slices"]),
        "every": chance.choice(["hour", "week", "year"]),
        "way": chance.choice(["values", "values", "columns", "list"]),
    }
    return chance.choice(
        [
            {"type": "save_summary", "form": {**draft, "criteria": criteria}},
            {"type": "save_summary", "form": {**draft, "criteria": criteria}},
            {"type": "group_by", "level": chance.randrange(3), "column": column.name},
            {"type": "cycle_sort", "column": column.name},
            {"type": "split_at", "group": None, "typed": str(value)},
            {"type": "find_text", "text": str(value)[:2]},
            {"type": "toggle_charts"},
            {"type": "add_widget", "column": column.name},
            {"type": "set_scatter", "side": chance.choice("xy"), "column": column.name},
            {"type": "drag_range", "column": column.name, "x": span},
            {"type": "drag_box", "x": span, "y": span},
            {"type": "type_range", "column": column.name, "texts": [str(value), ""]},
            {"type": "search_values", "column": column.name, "text": "1"},
            {"type": "set_target", "text": "2"},
            {"type": "save_distribution", "form": distribution},
            {"type": "save_distribution", "form": distribution},
            {
                "type": "toggle_ordinary",
                "place": chance.choice(["beside", "strips"]),
                "column": other.name,
            },
            *[{"type": "drop", "load": {"column": column.name}, "target": target}] * 4,
            {"type": "order_by_column", "column": column.name},
            {"type": "pick_rows", "of": "overview", "start": 0, "stop": 2},
            {"type": "set_look", "part": "kind", "text": chance.choice(["heatmap", "boxes"])},
        ]
    )


@pytest.mark.parametrize("name", TABLES)
def test_a_random_walk(name):
    base, chance = source_of(**TABLES[name]), random.Random(name)
    view = first_view(base)
    for _ in range(300):
        source = with_added(base, view.added)
        names = [column.name for column in source.table.columns]
        panels = [
            overview_drawing(source, view, Viewport()),
            sheet_drawing(source, view, {}, 0),
            filters_drawing(source, view),
            distributions_drawing(source, view, 1000, 300),
            blocks_drawing(source, view, 700, 500),
            tabs({name: tab.label for name, tab in TABS.items()}, source, view),
        ]
        assert b"null" not in orjson.dumps(profiles_of(source, view, names))
        drawings = orjson.loads(orjson.dumps(panels))
        for trace in drawings[0]["figure"]["data"]:
            assert None not in trace["x"] + trace["y"] + trace["base"] + trace["width"]
        gestures = list(offered(drawings))
        if gestures and chance.random() < 0.6:
            kind = chance.choice(sorted({gesture["type"] for gesture in gestures}))
            gesture = chance.choice([g for g in gestures if g["type"] == kind])
            with suppress(*[InputError] * (kind in MAY_BE_REFUSED)):
                view = apply_gesture(source, view, gesture)
        else:
            with suppress(InputError):
                view = apply_gesture(source, view, typed(chance, source, view))
        assert parse_view(orjson.loads(orjson.dumps(view.to_json()))) == view
