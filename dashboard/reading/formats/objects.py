"""Turns a column of Python values, from a workbook or JSON, into cells, a type at a time."""

import json
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.reading.grid import Cells, Rows
from dashboard.reading.text import TEXT, narrow

_LONGEST_EXACT = 2**53
_ARROW_TYPES = {
    str: TEXT,
    float: pa.float64(),
    bool: pa.bool_(),
    date: pa.date32(),
    datetime: pa.timestamp("us"),
    time: pa.time64("us"),
}


def cells_of(values: Sequence[object], above: int = 0) -> Cells:
    """The values as a column of cells, under `above` empty rows."""
    objects = np.fromiter(values, dtype=object, count=len(values))
    kinds = np.fromiter(map(type, values), dtype=object, count=len(values))
    parts: list[tuple[Rows, Cells]] = []
    for kind in sorted(set(kinds) - {type(None)}, key=str):
        rows = np.flatnonzero(kinds == np.array([kind], dtype=object))
        parts.append((rows + above, _of_one_type(objects[rows].tolist(), kind)))
    return Cells.scattered(above + len(values), parts)


def _of_one_type(values: list[Any], kind: type) -> Cells:
    if kind in _ARROW_TYPES:
        array = pa.array(values, _ARROW_TYPES[kind])
    else:
        write: Any = {int: str, timedelta: _duration}.get(kind, _json)
        array = pa.array(list(map(write, values)), TEXT)
    encoded = pc.dictionary_encode(array)
    entries = _written(encoded.dictionary)
    typed = np.full(len(entries), kind not in (str, list, dict))
    return Cells(entries, narrow(encoded.indices.to_numpy(), len(entries)), typed)


def _written(values: pa.Array) -> pa.Array:
    """The values as text that is read back to the same values."""
    text = values.cast(TEXT)
    if pa.types.is_floating(values.type):
        # Arrow writes 1e+15, which would make a column of long whole numbers inexact.
        whole = pc.and_(
            pc.equal(pc.trunc(values), values), pc.less_equal(pc.abs(values), _LONGEST_EXACT)
        )
        return pc.replace_with_mask(text, whole, values.filter(whole).cast(pa.int64()).cast(TEXT))
    if pa.types.is_boolean(values.type):
        return pc.ascii_upper(text)
    if pa.types.is_temporal(values.type):
        return pc.replace_substring(text, ".000000", "")
    return text


def _duration(length: timedelta) -> str:
    minutes, seconds = divmod(abs(round(length.total_seconds())), 60)
    sign = "-" if length < timedelta() else ""
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
