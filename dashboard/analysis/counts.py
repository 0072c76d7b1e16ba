"""How many rows have each value of a column."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.columns import Value
from dashboard.tables.arrow_values import index_of, to_values
from dashboard.tables.questions import Groups, Interval

TOO_MANY = "too many different values to bring from the warehouse"


@dataclass(frozen=True)
class Counts:
    """A column's distinct values in order, and the number of rows with each.

    Coarse counts have a run of values in place of each value. The rows of a run are exact. Where
    one must be split, ask `Source.counts` with cuts.
    """

    values: pa.Array
    rows: NDArray[np.int64]
    blanks: int = 0
    run_ends: pa.Array | None = None

    @classmethod
    def of(cls, answer: pa.Table) -> "Counts":
        values, rows = answer["value"].combine_chunks(), answer["rows"].to_numpy()
        ends = (
            answer["last"].combine_chunks().drop_null() if "last" in answer.schema.names else None
        )
        ends = None if ends is None or ends.equals(values.drop_null()) else ends
        if values.null_count:
            return cls(values[:-1], rows[:-1], int(rows[-1]), ends)
        return cls(values, rows, 0, ends)

    @property
    def is_coarse(self) -> bool:
        return self.run_ends is not None

    @property
    def lasts(self) -> pa.Array:
        """The greatest value of each entry, as `values` has the least."""
        return self.values if self.run_ends is None else self.run_ends

    @cached_property
    def is_single(self) -> NDArray[np.bool_]:
        if self.run_ends is None:
            return np.ones(len(self.rows), dtype=bool)
        return np.asarray(pc.equal(self.values, self.run_ends))

    @cached_property
    def running(self) -> NDArray[np.int64]:
        """The number of rows before each value, and then the total without blanks."""
        return np.concatenate([[0], np.cumsum(self.rows)])

    @property
    def total(self) -> int:
        return int(self.running[-1]) + self.blanks

    @property
    def kinds(self) -> int:
        """The number of distinct values, blank included. An upper bound for coarse counts."""
        values = np.where(self.is_single, 1, self.rows).sum() if self.is_coarse else len(self.rows)
        return int(values) + (self.blanks > 0)

    @property
    def nbytes(self) -> int:
        return int(self.values.nbytes + self.rows.nbytes)

    def part(self, start: int, stop: int) -> "Counts":
        ends = None if self.run_ends is None else self.run_ends[start:stop]
        return Counts(self.values[start:stop], self.rows[start:stop], 0, ends)

    def commonest(self) -> NDArray[np.int64]:
        """The indexes of single values, those with the most rows first."""
        order = np.argsort(-self.rows, kind="stable")
        return order[self.is_single[order]]

    def groups(self, column: str, starts: NDArray[np.int64], stops: NDArray[np.int64]) -> Groups:
        return Groups(column, self.values.take(starts), self.lasts.take(stops - 1))

    def places_of(self, values: pa.Array) -> NDArray[np.float64]:
        """The index of the entry that holds each value. A blank's is NaN."""
        if not self.is_coarse:
            return np.asarray(pc.index_in(values, self.values).cast(pa.float64()))
        found = (v is not None and index_of(self.values, v, after=True) for v in to_values(values))
        return np.array([after - 1 if after else np.nan for after in found])


def starting_at(values: Iterable[Value]) -> tuple[Interval, ...]:
    """Cuts just before each of some values."""
    return tuple(map(Interval, values))
