"""Small tables, and the plain-Python answers that the engine is held to."""

import unicodedata
from datetime import date, datetime, time

import pyarrow as pa
from hypothesis import strategies as st

from callbacks.registry import gesture_named
from dashboard.analysis.gestures import next_view
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view
from dashboard.tables.local import LocalTable

WORDS = ["a", "A", "á", "b", "B c", "ß", "ss", "Z", "_", "%", "a*", "10", "9", "é", "日本", "x\ny"]
VALUES = {
    "integer": [*range(-3, 7), 2**62, -(2**62), 2**53 + 1],
    "number": [-1.5, 0.0, 0.1, 0.25, 2.0, 7.5, 1e9],
    "text": WORDS,
    "date": [date(1969, 12, 31), date(2024, 2, 29), date(2024, 3, 1), date(2024, 3, 2)],
    "datetime": [datetime(2023, 12, 31, 23), datetime(2024, 1, 1), datetime(2024, 1, 1, 9, 30)],
    "time": [time(0), time(9, 30), time(23, 59, 59)],
    "boolean": [False, True],
}
_TYPES = {
    "integer": pa.int64(),
    "number": pa.float64(),
    "text": pa.large_string(),
    "date": pa.date32(),
    "datetime": pa.timestamp("us"),
    "time": pa.time64("us"),
    "boolean": pa.bool_(),
}
KINDS = {name: (kind, st.sampled_from(VALUES[name])) for name, kind in _TYPES.items()}


def rows_of_every_kind(least=0, most=30):
    """Rows with a column named after each type, and their own place in the file."""
    row = st.fixed_dictionaries({name: st.none() | values for name, (_, values) in KINDS.items()})
    rows = st.lists(row, min_size=least, max_size=most)
    return rows.map(lambda rows: [{**row, "place": place} for place, row in enumerate(rows)])


def arrow_table(rows):
    fields = [(name, kind) for name, (kind, _) in KINDS.items()] + [("place", pa.int64())]
    return pa.Table.from_pylist(rows, pa.schema(fields))


def source_of(**columns):
    arrays = {name: pa.array(values) for name, values in columns.items()}
    for name, array in arrays.items():
        if pa.types.is_string(array.type) or pa.types.is_null(array.type):
            arrays[name] = array.cast(pa.large_string())
    return Source(LocalTable(pa.table(arrays), "test"))


def apply_gesture(source, view, gesture):
    return next_view(gesture_named(gesture["type"]).function, source, view, gesture)


def after(source, view, *gestures):
    """The view after gestures, each a name and its arguments."""
    view = checked_view(source, view)
    for name, arguments in gestures:
        view = apply_gesture(source, view, {"type": name, **arguments})
    return view


def key(value):
    if not isinstance(value, str):
        return value
    apart = "".join(c if "가" <= c <= "힣" else unicodedata.normalize("NFKD", c) for c in value)
    bare = "".join(c for c in apart if not unicodedata.combining(c))
    return bare.casefold(), value


def in_order(rows, order):
    for sort in reversed(order):
        filled = [row for row in rows if row[sort.column] is not None]
        filled.sort(key=lambda row, name=sort.column: key(row[name]), reverse=sort.descending)
        rows = filled + [row for row in rows if row[sort.column] is None]
    return rows
