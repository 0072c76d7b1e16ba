"""A table with its cache: what every analysis starts from."""

import difflib
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
import pyarrow as pa
from cachetools import LRUCache
from numpy.typing import NDArray

from dashboard.analysis.editing.file import File
from dashboard.columns import Column, Value
from dashboard.errors import InputError
from dashboard.tables.cache import AnswerCache
from dashboard.tables.memo import Memo
from dashboard.tables.protocol import Table
from dashboard.tables.questions import Where

_MEMO_BYTES = 128 << 20
_SAMPLE_CELLS = 40_000
_SAMPLE_PLACES = 8
_MOST_DERIVED = 8

Small = TypeVar("Small")


@dataclass(frozen=True)
class Counts:
    """The distinct values of a column in order, and how many rows have each."""

    values: pa.Array
    rows: NDArray[np.int64]
    blanks: int = 0

    @classmethod
    def of(cls, answer: pa.Table) -> "Counts":
        values, rows = answer["value"].combine_chunks(), answer["rows"].to_numpy()
        if values.null_count:
            return cls(values[:-1], rows[:-1], int(rows[-1]))
        return cls(values, rows)

    @cached_property
    def running(self) -> NDArray[np.int64]:
        """The rows before each value, and after the last."""
        return np.concatenate([[0], np.cumsum(self.rows)])

    @property
    def total(self) -> int:
        return int(self.running[-1]) + self.blanks

    @property
    def kinds(self) -> int:
        """Distinct values, with blank as one of them."""
        return len(self.rows) + (self.blanks > 0)

    @property
    def nbytes(self) -> int:
        return int(self.values.nbytes + self.rows.nbytes)

    def part(self, start: int, stop: int) -> "Counts":
        return Counts(self.values[start:stop], self.rows[start:stop])


class Source:
    def __init__(
        self,
        table: Table,
        cache: AnswerCache | None = None,
        base: "Source | None" = None,
        file: File | None = None,
    ) -> None:
        self.table = table
        self.cache = cache or AnswerCache()
        self.base = base or self
        """The file's own table, without any column that a view has added."""
        self._file = file
        self._derived: LRUCache[Hashable, Source] = LRUCache(_MOST_DERIVED)
        self._once: dict[str, Any] = {}
        self._lock = threading.Lock()
        self.memo = Memo(_MEMO_BYTES)
        """For what follows from the table alone and is needed on every click."""
        self._columns = {column.name: column for column in table.columns}

    @property
    def file(self) -> File:
        if self.base._file is None:
            raise InputError("Only a part of the table is shared here, without the file’s cells.")
        return self.base._file

    @property
    def revision(self) -> int:
        return self.base._file.ledger.revision if self.base._file else 0

    @property
    def renamed(self) -> dict[str, str]:
        return self.base._file.table.renamed if self.base._file else {}

    def formula_of(self, column: str) -> str | None:
        return self.base._file.table.formula_of(column) if self.base._file else None

    def column(self, name: str) -> Column:
        if name not in self._columns:
            raise InputError(self.absence_of(name))
        return self._columns[name]

    def absence_of(self, name: str) -> str:
        folded = {known.casefold(): known for known in self._columns}
        close = difflib.get_close_matches(name.casefold(), folded, n=1)
        hint = f" Did you mean “{folded[close[0]]}”?" if close else ""
        return f"The table has no column “{name}”.{hint}"

    def remember(self, question: object, answer: Callable[[], pa.Table]) -> pa.Table:
        return self.cache.remember((self.table.version, question), answer)

    def derived(self, key: Hashable, make: Callable[[], Table], is_apart: bool = False) -> "Source":
        """One that is apart has no way back to this table or its file."""
        with self._lock:
            if key not in self._derived:
                self._derived[key] = Source(make(), self.cache, None if is_apart else self.base)
            return self._derived[key]

    def once(self, key: str, make: Callable[[], Small]) -> Small:
        """For a small result that follows from the table alone."""
        if key not in self._once:
            self._once[key] = make()
        return cast(Small, self._once[key])

    def counts(self, column: str, where: Where = ()) -> Counts:
        question = ("counts", where, column)
        return Counts.of(self.remember(question, lambda: self.table.value_counts(where, column)))

    @cached_property
    def sample(self) -> dict[str, list[Value | None]]:
        """Runs of rows from all over the table, for choices that need not be exact."""
        rows = self.table.count(())
        run = max(4, min(64, _SAMPLE_CELLS // (len(self._columns) * _SAMPLE_PLACES)))
        sample: dict[str, list[Value | None]] = {name: [] for name in self._columns}
        for start in range(0, rows, max(run, -(-rows // _SAMPLE_PLACES))):
            window = self.table.window((), (), range(start, start + run), list(sample))
            for name, cells in window.cells.items():
                sample[name] += cells
        return sample
