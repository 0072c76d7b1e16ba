"""Decides a column's type from all of its text. What fits no type for certain stays text."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.reading.model import LONG_INTEGER, TEXT, ReadColumn, entries_of

_MARKERS = ["na", "n/a", "#n/a", "nan", "null", "none", "-"]
_WHOLE = r"[+-]?(0|[1-9]\d*)"
_NUMBER = rf"({_WHOLE}(\.\d*)?|[+-]?\.\d+)([eE][+-]?\d+)?|[+-]?(?i:inf|infinity)"
_TELEPHONE = r"\+\d{7,}"
_DATE = r"\d{4}-\d\d-\d\d"
_TIME = r"\d\d:\d\d(:\d\d(\.\d{1,6}0*)?)?"
_ZONE = r"(Z|[+-]\d\d(:?\d\d)?)"
_OTHER_DATE = r"(\d\d?[./-](\d\d?|[A-Za-z]{3})[./-]\d{2,4}|\d{4}/\d\d?/\d\d?)( .*)?"
_OTHER_NUMBER = r"[-(]*[$€£]?[-(]*\d[\d.]*(,[\d,.]+|%)\)?|[-(]*[$€£][\d,.()-]+"
_OTHER_SPELLINGS = {
    _OTHER_DATE: "dates must be written as 2024-03-31",
    _OTHER_NUMBER: "numbers must be written as 1234.5",
}
_SAMPLE = 64
_DIGITS_IN_A_FLOAT = 15


def infer(cells: pa.Array) -> ReadColumn:
    """`cells` is text without nulls. If it is dictionary-encoded, only the entries are parsed."""
    encoded = pa.types.is_dictionary(cells.type)
    text = entries_of(cells).cast(TEXT)
    trimmed = pc.utf8_trim_whitespace(text)
    empty = pc.equal(trimmed, "")
    marked = pc.is_in(pc.ascii_lower(trimmed), pa.array(_MARKERS, TEXT))
    values = _parse(_blank_out(trimmed, pc.or_(empty, marked)))

    notes: list[str] = []
    if values is None:
        values = _blank_out(text, empty)
        notes += _near_misses(trimmed.filter(pc.invert(pc.or_(empty, marked))))
    elif marked.true_count:
        count = (marked.take(cells.indices) if encoded else marked).true_count
        words = ", ".join(f"“{word}”" for word in pc.unique(trimmed.filter(marked)).to_pylist())
        notes.append(f"has {words} in {count:,} of its cells, read as blank.")
    if pa.types.is_timestamp(values.type) and values.type.tz:
        notes.append("has time zones, and is shown in UTC.")
    if encoded:
        indices = cells.indices.cast(pa.from_numpy_dtype(np.min_scalar_type(-len(text) - 1)))
        values = pa.DictionaryArray.from_arrays(indices, values, safe=False)
    return ReadColumn(values, tuple(notes))


def _near_misses(text: pa.Array) -> list[str]:
    """Says why a column that a person would take for dates or numbers sorts as text."""
    for pattern, kind in _OTHER_SPELLINGS.items():
        if len(text) and _all_match(text[:_SAMPLE], pattern):
            return [f"is read as text, because {kind}, not as “{text[0].as_py()}”."]
    if _matches(text[:_SAMPLE], _NUMBER).true_count <= min(len(text), _SAMPLE) / 2:
        return []
    odd = text.filter(pc.invert(_matches(text, _NUMBER)))
    if not 0 < len(odd) < len(text) / 2 or odd[0].as_py().isdigit():
        return []
    return [f"is mostly numbers, but is read as text because of “{odd[0].as_py()[:40]}”."]


def _blank_out(text: pa.Array, blank: pa.Array) -> pa.Array:
    return pc.if_else(blank, pa.scalar(None, TEXT), text) if blank.true_count else text


def _parse(text: pa.Array) -> pa.Array | None:
    sample = text.drop_null()[:_SAMPLE]
    if len(sample) == 0:
        return None
    for pattern, convert in _SPELLINGS:
        if _all_match(sample, pattern) and _all_match(text, pattern):
            try:
                return convert(text)
            except pa.ArrowInvalid:  # Such as 2023-02-30, or an id of 40 digits.
                return None
    return None


def _all_match(text: pa.Array, pattern: str) -> bool:
    return bool(_matches(text, pattern).false_count == 0)


def _matches(text: pa.Array, pattern: str) -> pa.Array:
    return pc.match_substring_regex(text, f"^({pattern})$")


def _integers(text: pa.Array) -> pa.Array:
    if pc.any(pc.starts_with(text, "+")).as_py() and _matches(text, _TELEPHONE).true_count:
        return None
    text = pc.ascii_ltrim(text, "+")
    try:
        return text.cast(pa.int64())
    except pa.ArrowInvalid:
        too_long = pc.max(pc.binary_length(pc.ascii_ltrim(text, "-"))).as_py() > 38
        return None if too_long else text.cast(LONG_INTEGER)


def _numbers(text: pa.Array) -> pa.Array | None:
    numbers = pc.add(text.cast(pa.float64()), 0.0)  # Adding 0.0 turns -0.0 into 0.0.
    # A float would round a long id, and turn a code such as 12E456 into infinity.
    large = text.filter(pc.greater_equal(pc.abs(numbers), 10.0**_DIGITS_IN_A_FLOAT))
    for written in pc.unique(large).to_pylist():
        if written.lstrip("+-").isdigit() and int(written) != float(written):
            return None
        if abs(float(written)) == np.inf and "inf" not in written.lower():
            return None
    return numbers


def _moments(kind: pa.DataType) -> Callable[[pa.Array], pa.Array]:
    def convert(text: pa.Array) -> pa.Array:
        if pc.any(pc.starts_with(text, "0000")).as_py():  # Arrow has a year 0; Python has not.
            return None
        return pc.replace_substring_regex(text, r"(\.\d{6})0+", r"\1").cast(kind)

    return convert


def _times(text: pa.Array) -> pa.Array:
    dated = pc.binary_replace_slice(text, 0, 0, "1970-01-01 ")
    return _moments(pa.timestamp("us"))(dated).cast(pa.time64("us"))


_SPELLINGS: list[tuple[str, Callable[[pa.Array], pa.Array | None]]] = [
    (_WHOLE, _integers),
    (_NUMBER, _numbers),
    ("(?i:true|false)", lambda text: pc.equal(pc.ascii_lower(text), "true")),
    (_DATE, _moments(pa.date32())),
    (f"{_DATE}([T ]{_TIME})?", _moments(pa.timestamp("us"))),
    (f"{_DATE}[T ]{_TIME}{_ZONE}", _moments(pa.timestamp("us", "UTC"))),
    (_TIME, _times),
]
