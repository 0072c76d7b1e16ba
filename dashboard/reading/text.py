"""Arrow text, as the readers use it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

TEXT = pa.large_string()
LONG_INTEGER = pa.decimal128(38)
Mask = NDArray[np.bool_]
Indexes = NDArray[np.integer[Any]]

_LONGEST_QUOTE = 40


def mask(flags: pa.Array) -> Mask:
    flags = flags.fill_null(False) if flags.null_count else flags
    return np.asarray(flags.to_numpy(zero_copy_only=False))


def matches(text: pa.Array, pattern: str) -> Mask:
    """Whether the whole of each text fits the pattern."""
    return holds(text, f"^(?:{pattern})$")


def holds(text: pa.Array, pattern: str) -> Mask:
    return mask(pc.match_substring_regex(text, pattern))


def trim(text: pa.Array) -> pa.Array:
    return pc.utf8_trim_whitespace(text)


def only(values: pa.Array, kept: Mask) -> pa.Array:
    """The values, with null wherever `kept` is false."""
    return values if kept.all() else pc.if_else(kept, values, pa.scalar(None, values.type))


def narrow(indexes: Indexes, size: int) -> Indexes:
    return indexes.astype(np.min_scalar_type(-size - 1), copy=False)


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def quoted(text: str) -> str:
    words = " ".join(text[: _LONGEST_QUOTE * 4].split())
    return f"“{clipped(words, _LONGEST_QUOTE)}”"


def listed(parts: Iterable[str], count: int, most: int = 5) -> str:
    """The first few of `count` parts, as in “a, b and 3 more”."""
    shown = [part for _, part in zip(range(most), parts, strict=False)]
    if count > most:
        shown.append(f"{count - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def row_numbers(rows: Indexes) -> str:
    """Rows that count from 0, as a person finds them in the file: “Rows 1–4 and 9”."""
    runs = np.flatnonzero(np.diff(rows) > 1)
    firsts, lasts = rows[np.append(0, runs + 1)] + 1, rows[np.append(runs, -1)] + 1
    spans = (f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))
    return f"{'Row' if len(rows) == 1 else 'Rows'} {listed(spans, len(firsts))}"
