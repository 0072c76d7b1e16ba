"""A shortcut for blocks of a CSV file without quotes: small integers need no hashing.

Arrow's integer parser also takes 007, 0x1F and " 7", which must not pass for 7. Each of those is
longer than the number's own spelling, so a block is exact if the spellings add up to its length.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pyarrow as pa

from dashboard.reading.grid import Cells
from dashboard.reading.text import TEXT, mask, matches

_SMALL = r"0|-?[1-9]\d{0,3}"
_BLANKS = {"", "NA", "NULL", "\\N"}
_LARGEST = 9999


@dataclass(frozen=True)
class SmallIntegers:
    """The columns of a block that hold only small integers and one spelling of a blank."""

    columns: frozenset[int]
    blank: str
    """The one other text that these columns have."""

    @classmethod
    def seen_in(cls, block: list[Cells]) -> "SmallIntegers":
        columns, blank = set(), None
        for index, cells in enumerate(block):
            if len(cells.entries) < 2 * _LARGEST:
                others = cells.entries.filter(~matches(cells.entries, _SMALL))[:2].to_pylist()
                if len(others) == 1 and others[0] in _BLANKS and blank is None:
                    blank = others[0]
                if others in ([], [blank]):
                    columns.add(index)
        return cls(frozenset(columns), blank or "")

    def cells(self, values: pa.Array) -> tuple[Cells, int]:
        """The column, and how many bytes its cells take if each is spelled as we would."""
        blanks = values.null_count
        numbers = (values.fill_null(0) if blanks else values).to_numpy()
        if numbers.min(initial=0) < -_LARGEST or numbers.max(initial=0) > _LARGEST:
            raise pa.ArrowInvalid("An integer is not small.")
        digits = sum(np.count_nonzero(abs(numbers) >= power) for power in (10, 100, 1000))
        size = len(numbers) + digits + np.count_nonzero(numbers < 0)
        indices = numbers + np.int16(_LARGEST)
        if blanks:
            indices[mask(values.is_null())] = 2 * _LARGEST + 1
        return Cells(_entries(self.blank), indices), int(size) + blanks * (len(self.blank) - 1)


@cache
def _entries(blank: str) -> pa.Array:
    """The text of every small integer. All blocks share it, so joining them takes no look-up."""
    numbers = pa.array(np.arange(-_LARGEST, _LARGEST + 1)).cast(TEXT)
    return pa.concat_arrays([numbers, pa.array([blank], TEXT)])
