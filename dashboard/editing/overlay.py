"""Replaces some cells of a column, without touching the others one by one."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.columns import Column, ColumnType, Scalar, Value
from dashboard.expressions.number_formats import general
from dashboard.reading.book import CellValue
from dashboard.reading.serials import from_serial
from dashboard.reading.text import TEXT, narrow
from dashboard.tables.column_data import ColumnData

ARROW_TYPES: dict[ColumnType, pa.DataType] = {
    "integer": pa.int64(),
    "number": pa.float64(),
    "text": TEXT,
    "date": pa.date32(),
    "datetime": pa.timestamp("us"),
    "time": pa.time64("us"),
    "boolean": pa.bool_(),
}
Replacement = tuple[Value | None, str | None]
"""A value, or else text that is not of the column's type."""


def from_typed(column: Column, given: Scalar | None) -> Replacement:
    """A typed value in the column's type, or as odd text if the type has changed since."""
    if given is None:
        return None, None
    value = column.try_parse(str(given) if column.type == "text" else given)
    return value, str(given) if value is None else None


def from_cell(column: Column, given: CellValue, since_1904: bool) -> Replacement:
    if given is None or given == "":
        return None, None
    if isinstance(given, float) and column.is_scaled and not column.is_numeric:
        moment = from_serial(given, since_1904)
        if moment is None or (column.type == "time" and given >= 1):
            return None, general(given)
        given = (moment.time() if column.type == "time" else moment).isoformat()
    elif isinstance(given, float) and column.is_numeric:
        return (int(given) if given.is_integer() and abs(given) <= 2**53 else given), None
    return from_typed(column, general(given, 15))


def overlaid(stored: ColumnData, size: int, replacements: Mapping[int, Replacement]) -> ColumnData:
    """The column with the replacements, padded with blanks to `size` rows.

    A fraction turns a column of whole numbers into one of numbers.
    """
    if not replacements and size == len(stored.values):
        return stored
    rows = np.fromiter(replacements, np.int64, len(replacements))
    values, odd = ([pair[side] for pair in replacements.values()] for side in (0, 1))
    kind = getattr(stored.values.type, "value_type", stored.values.type)
    is_whole = pa.types.is_integer(kind) or pa.types.is_decimal(kind)
    if is_whole and any(isinstance(v, float) and not v.is_integer() for v in values):
        kind = pa.float64()
    elif is_whole:
        values = [int(v) if isinstance(v, float) else v for v in values]
    elif pa.types.is_date(kind) and any(isinstance(v, datetime) for v in values):
        kind = pa.timestamp("us")
        values = [v if v is None else datetime.fromisoformat(str(v)) for v in values]
    with suppress(OverflowError, pa.ArrowInvalid):
        pa.array(values, kind)
        return ColumnData(
            _replaced(stored.values, size, rows, values, kind), _odd(stored, size, rows, odd)
        )
    values = [v if v is None else float(str(v)) for v in values]
    return ColumnData(
        _replaced(stored.values, size, rows, values, pa.float64()), _odd(stored, size, rows, odd)
    )


def _odd(
    stored: ColumnData, size: int, rows: NDArray[np.int64], texts: list[Any]
) -> pa.Array | None:
    if stored.odd is None and not any(texts):
        return None
    return _replaced(
        pa.nulls(0, TEXT) if stored.odd is None else stored.odd, size, rows, texts, TEXT
    )


def _replaced(
    old: pa.Array, size: int, rows: NDArray[np.int64], new: list[Any], kind: pa.DataType
) -> pa.Array:
    old = old if pa.types.is_dictionary(old.type) else pc.dictionary_encode(old)
    entries = pa.concat_arrays(
        [old.dictionary.cast(kind, safe=False), pa.array([None, *new], kind)]
    )
    blank = len(old.dictionary)
    indices = np.full(size, blank, dtype=narrow(np.zeros(1, np.int64), len(entries)).dtype)
    known = old.indices.cast(pa.int32()).fill_null(blank) if old.indices.null_count else old.indices
    indices[: len(old)] = known.to_numpy()
    indices[rows] = blank + 1 + np.arange(len(rows))
    return pa.DictionaryArray.from_arrays(indices, entries, safe=False)
