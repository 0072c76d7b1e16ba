"""A few rows of a sheet, and what each of their cells looks like."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.reading.grid import Area, Grid
from dashboard.reading.text import Indexes, Mask, holds, matches, trim
from dashboard.reading.types.markers import MARKER
from dashboard.reading.types.moments import MOMENT, TIME
from dashboard.reading.types.numbers import NUMBER

EMPTY, WORDS, MARK, AMOUNT, DATE, FLAG = range(6)
_PATTERNS = [
    (EMPTY, ""),
    (AMOUNT, r"-?\d+(\.\d+)?"),
    (FLAG, "(?i:true|false)"),
    (MARK, MARKER),
    (AMOUNT, NUMBER),
    (DATE, f"{MOMENT}|{TIME}"),
]
_YEAR = re.compile(r"(19|20)\d\d")


@dataclass(frozen=True)
class Patch:
    """Some rows of a sheet: each cell's text, and its look, such as words, amount or date."""

    rows: Indexes
    text: NDArray[Any]
    """The cells' text, by row and then column."""
    looks: NDArray[np.int8]

    @classmethod
    def of(cls, grid: Grid, area: Area, rows: Indexes) -> "Patch":
        columns = grid.columns[area.left : area.right]
        encoded = pc.dictionary_encode(trim(pa.concat_arrays([c.text(rows) for c in columns])))
        entries, cells = encoded.dictionary, encoded.indices.to_numpy().reshape(len(columns), -1).T
        looks = np.full(len(entries), WORDS, dtype=np.int8)
        has_digits = holds(entries, r"\d|(?i:inf)")
        for look, pattern in _PATTERNS:
            # The long patterns are slow to compile, and often have nothing left to look at.
            if ((looks == WORDS) & (has_digits | (look not in (AMOUNT, DATE)))).any():
                looks[(looks == WORDS) & matches(entries, pattern)] = look
        return cls(rows, entries.to_numpy(zero_copy_only=False)[cells], looks[cells])

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, which: slice | Mask | Indexes) -> "Patch":
        return Patch(self.rows[which], self.text[which], self.looks[which])

    @cached_property
    def filled(self) -> Mask:
        return self.looks > EMPTY

    @cached_property
    def counts(self) -> Indexes:
        return np.asarray(self.filled.sum(axis=1))

    def cells(self, index: int) -> list[str]:
        return [text for text in self.text[index] if text]

    def column_looks(self) -> NDArray[np.int8]:
        """What most of each column looks like from its first value down: names are above that."""
        below = np.logical_or.accumulate(self.looks >= AMOUNT, axis=0)
        votes = [((self.looks == look) & below).sum(axis=0) for look in (WORDS, AMOUNT, DATE, FLAG)]
        # But a number at the end of many words does not make a column of numbers.
        votes[0] = votes[0] + ((self.looks == WORDS) & ~below).sum(axis=0) // 5
        return np.asarray(np.choose(np.argmax(votes, axis=0), [WORDS, AMOUNT, DATE, FLAG]), np.int8)

    def against(self, column_looks: NDArray[np.int8]) -> tuple[Indexes, Indexes]:
        """In the columns of values, how many cells of each row fit, and how many do not."""
        typed = column_looks >= AMOUNT
        fit = (self.looks == column_looks) & typed
        misfit = self.filled & (self.looks != MARK) & typed & ~fit
        return np.count_nonzero(fit, axis=1), np.count_nonzero(misfit, axis=1)

    def years(self, index: int) -> int:
        """How many years the row has, if all its numbers are years that the next rows' are not."""
        amounts = self.looks[index] == AMOUNT
        if not all(map(_YEAR.fullmatch, self.text[index, amounts])):
            return 0
        below = [text for text in self.text[index + 1 : index + 6, amounts].flat if text]
        others = sum(not _YEAR.fullmatch(text) for text in below)
        return int(amounts.sum()) if others * 2 > len(below) else 0

    def steps(self, index: int) -> int:
        """How many numbers the row has, if they rise or fall in even steps."""
        texts = self.text[index, self.looks[index] == AMOUNT]
        if not all(text.isdecimal() and len(text) < 10 for text in texts):
            return 0
        steps = set(np.diff([int(text) for text in texts]).tolist())
        return len(texts) if len(steps) == 1 and 0 not in steps else 0

    def is_run_of_years(self, index: int) -> bool:
        """Whether a row is a run of years, as over the columns of a yearly report."""
        if self.years(index) < 2:
            return False
        years = [int(text) for text in self.text[index, self.looks[index] == AMOUNT]]
        return bool(np.median(np.abs(np.diff(years))) == 1) or self.steps(index) > 2
