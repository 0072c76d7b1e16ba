"""Brings a column that already has a type into the types that Sheetlens stores."""

import json
from datetime import date, datetime

import pyarrow as pa
import pyarrow.compute as pc

from dashboard.reading.model import ReadColumn
from dashboard.reading.text import LONG_INTEGER, TEXT

_types = pa.types


def adopt(values: pa.Array) -> ReadColumn:
    if _types.is_dictionary(values.type):
        values = values.dictionary_decode()
    kind = values.type
    if _types.is_boolean(kind):
        return ReadColumn(values)
    if _types.is_integer(kind) or (_types.is_decimal(kind) and kind.scale == 0):
        for target in (pa.int64(), LONG_INTEGER):
            try:
                return ReadColumn(values.cast(target))
            except pa.ArrowInvalid:
                continue
    elif _types.is_floating(kind) or _types.is_decimal(kind):
        return _numbers(values)
    elif _types.is_date(kind) or _types.is_timestamp(kind) or _types.is_time(kind):
        return _moments(values)
    return _text(values)


def _numbers(values: pa.Array) -> ReadColumn:
    notes: tuple[str, ...] = ()
    if values.type != pa.float64():
        # Through text, so that a 32-bit 0.1 stays 0.1.
        if _types.is_decimal(values.type) and _significant_digits(values) > 15:
            notes = ("Numbers of more than 15 digits are rounded.",)
        values = values.cast(TEXT)
    numbers = pc.add(values.cast(pa.float64()), 0.0)  # Adding 0.0 turns -0.0 into 0.0.
    return ReadColumn(pc.if_else(pc.is_nan(numbers), None, numbers), notes)


def _significant_digits(values: pa.Array) -> int:
    digits = pc.ascii_trim(pc.replace_substring(values.cast(TEXT), ".", ""), "-0")
    return pc.max(pc.binary_length(digits)).as_py() or 0


def _moments(values: pa.Array) -> ReadColumn:
    kind, notes = values.type, []
    if _types.is_date(kind):
        target, ends = pa.date32(), (date.min, date.max)
    elif _types.is_time(kind):
        target, ends = pa.time64("us"), None
    else:
        target, ends = pa.timestamp("us", "UTC" if kind.tz else None), (datetime.min, datetime.max)
        if kind.tz:
            notes.append("It has time zones, and is shown in UTC.")
    moments = values.cast(target, safe=False)
    if ends:
        least, greatest = (pa.scalar(end).cast(target) for end in ends)
        if pc.any(pc.or_(pc.less(moments, least), pc.greater(moments, greatest))).as_py():
            return ReadColumn(
                values.cast(TEXT), ("It has years outside 1 to 9999, so it is text.",)
            )
    if not moments.cast(kind, safe=False).equals(values):
        notes.append("Times finer than a microsecond are cut off.")
    return ReadColumn(moments, tuple(notes))


def _text(values: pa.Array) -> ReadColumn:
    notes: tuple[str, ...] = ()
    if _types.is_duration(values.type):
        values = values.cast(pa.duration("us"), safe=False)
    try:
        text = None if _types.is_duration(values.type) else values.cast(TEXT)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        text = None
    if text is None:
        text = pa.array([_describe(value) for value in values.to_pylist()], TEXT)
        notes = (f"It holds values of type {values.type}, shown as text.",)
    return ReadColumn(pc.if_else(pc.equal(pc.utf8_trim_whitespace(text), ""), None, text), notes)


def _describe(value: object) -> str | None:
    if isinstance(value, list | dict):
        return json.dumps(value, default=_describe, ensure_ascii=False)
    if isinstance(value, bytes):
        return value.hex()
    return None if value is None else str(value)
