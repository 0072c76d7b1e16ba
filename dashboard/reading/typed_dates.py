"""Dates that a person types or pastes, in any spelling that a file may have."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from dashboard.columns import plain
from dashboard.reading.text import TEXT
from dashboard.reading.types.moments import read_moments
from dashboard.reading.types.parsed import Conventions, StaysText, Texts


def standard_dates(typed: Sequence[str]) -> dict[str, str]:
    """The ISO 8601 form of each text that is a date.

    It is empty if none of them shows whether the day or the month is first.
    """
    distinct = list(dict.fromkeys(typed))
    text, ones = pa.array([one.strip() for one in distinct], TEXT), np.ones(len(distinct), np.int64)
    try:
        parsed = read_moments(Texts(text, ones, ones == 0), Conventions())
    except StaysText:
        return {}
    pairs = zip(distinct, parsed.values.to_pylist(), strict=True)
    return {} if parsed.guessed else {one: plain(value) for one, value in pairs if value}
