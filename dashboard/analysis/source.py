"""A table with its cache: what every analysis starts from."""

import difflib
import threading
from collections.abc import Callable, Hashable, Mapping
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar, cast

import pyarrow as pa
from cachetools import LRUCache

from dashboard.analysis.counts import TOO_MANY, Counts
from dashboard.analysis.editing.file import File
from dashboard.columns import Column, ColumnRole, Value
from dashboard.errors import InputError
from dashboard.tables.cache import AnswerCache
from dashboard.tables.memo import Memo
from dashboard.tables.protocol import Table
from dashboard.tables.questions import Interval, Where

READ_ONLY = "This table is in a warehouse, and is read-only."
_MEMO_BYTES = 128 << 20
_SAMPLE_CELLS = 40_000
_SAMPLE_PLACES = 8
_MOST_DERIVED = 8

Small = TypeVar("Small")


class Source:
    def __init__(
        self,
        table: Table,
        cache: AnswerCache | None = None,
        base: "Source | None" = None,
        file: File | None = None,
        asked_since: datetime | None = None,
        chosen_roles: Mapping[str, ColumnRole] | None = None,
    ) -> None:
        self.table = table
        self.chosen_roles = chosen_roles or {}
        self.asked_since = asked_since
        """Of a warehouse's table: when the oldest answer that may be cached was asked for."""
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
    def version(self) -> tuple[str, object]:
        """Differs whenever the data does, or the roles that it is written by."""
        return self.table.version, sorted(self.chosen_roles.items())

    @property
    def has_file(self) -> bool:
        return self.base._file is not None

    @property
    def file(self) -> File:
        if self.asked_since:
            raise InputError(READ_ONLY)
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
                base = None if is_apart else self.base
                self._derived[key] = Source(
                    make(), self.cache, base, None, self.asked_since, self.chosen_roles
                )
            return self._derived[key]

    def with_roles(self, roles: Mapping[str, ColumnRole]) -> "Source":
        """For a warehouse's table, which people share though each has roles of their own."""
        if not roles:
            return self
        with self._lock:
            if (key := tuple(roles.items())) not in self._derived:
                self._derived[key] = Source(
                    self.table, self.cache, None, None, self.asked_since, roles
                )
            return self._derived[key]

    def once(self, key: str, make: Callable[[], Small]) -> Small:
        """For a small result that follows from the table alone."""
        if key not in self._once:
            self._once[key] = make()
        return cast(Small, self._once[key])

    def counts(self, column: str, where: Where = (), cuts: tuple[Interval, ...] = ()) -> Counts:
        """The cuts matter only if they are coarse: then no run lies across an end of one."""
        question = ("counts", where, column)
        plain = Counts.of(self.remember(question, lambda: self.table.value_counts(where, column)))
        if plain.is_coarse and cuts:
            return Counts.of(self.table.value_counts(where, column, cuts))
        return plain

    def distinct(self, column: str) -> Counts:
        """For what needs every value by itself."""
        if (counts := self.counts(column)).is_coarse:
            raise InputError(f"“{column}” has {TOO_MANY}. Choose another column.")
        return counts

    @cached_property
    def sample(self) -> dict[str, list[Value | None]]:
        """Rows from all over the table, for choices that need not be exact."""
        run = max(4, min(64, _SAMPLE_CELLS // (len(self._columns) * _SAMPLE_PLACES)))
        return self.table.sample(_SAMPLE_PLACES, run)
