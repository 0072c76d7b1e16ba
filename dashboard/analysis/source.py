"""A table with its cache: what every analysis starts from."""

import difflib
import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

import pyarrow as pa
from cachetools import LRUCache

from dashboard.analysis.counts import TOO_MANY, Counts
from dashboard.columns import Column, ColumnRole, Value
from dashboard.errors import InputError
from dashboard.tables.cache import AnswerCache
from dashboard.tables.memo import Memo
from dashboard.tables.protocol import Table
from dashboard.tables.questions import Interval, Where

if TYPE_CHECKING:
    from dashboard.workbook.workbook import Workbook

READ_ONLY = "This table is in a warehouse, and is read-only."
_MEMO_BYTES = 128 << 20
_SAMPLE_CELLS = 40_000
_SAMPLE_PLACES = 8
_MOST_DERIVED = 8

Small = TypeVar("Small")


@dataclass(frozen=True, kw_only=True)
class Origin:
    """What is known of a table besides its rows. A stored file's subclass knows more."""

    roles: Mapping[str, ColumnRole] = field(default_factory=dict)
    """The roles that a person has chosen, by column."""
    asked_since: datetime | None = None
    """Of a warehouse's table: when the oldest answer that may be cached was asked for."""
    has_file: bool = False
    revision: int = 0
    """The number of the last edit."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """The present name of each column that had another."""

    def formula_of(self, column: str) -> str | None:
        return None

    def workbook(self) -> "Workbook":
        raise self.no_file()

    def no_file(self) -> InputError:
        part = "Only a part of the table is shared here, without the file’s cells."
        return InputError(READ_ONLY if self.asked_since else part)


class Source:
    """A table with its origin and its caches."""

    def __init__(
        self,
        table: Table,
        cache: AnswerCache | None = None,
        origin: Origin | None = None,
        base: "Source | None" = None,
    ) -> None:
        self.table, self.origin = table, origin or Origin()
        self.cache = cache or AnswerCache()
        self.base = base or self
        """The stored table, without any column that a view has added."""
        self._derived: LRUCache[Hashable, Source] = LRUCache(_MOST_DERIVED)
        self._once: dict[str, Any] = {}
        self._lock = threading.Lock()
        self.memo = Memo(_MEMO_BYTES)
        """A cache for what follows from the table alone and is needed on every click."""
        self._columns = {column.name: column for column in table.columns}

    @property
    def version(self) -> tuple[str, object]:
        """A key that differs whenever the data or the columns' roles do."""
        return self.table.version, sorted(self.origin.roles.items())

    @property
    def is_remote(self) -> bool:
        """Whether it is in a warehouse, where each question is a query and is best spared."""
        return self.origin.asked_since is not None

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
        """A cached source of a table made from this one. If `is_apart`, it has no way back."""
        if not is_apart:
            return self._kept(key, lambda: Source(make(), self.cache, self.origin, self.base))
        apart = Origin(roles=self.origin.roles, asked_since=self.origin.asked_since)
        return self._kept(key, lambda: Source(make(), self.cache, apart))

    def with_roles(self, roles: Mapping[str, ColumnRole]) -> "Source":
        """This source with a person's own roles, for a warehouse's table that people share."""
        if not roles:
            return self
        origin = replace(self.origin, roles=roles)
        return self._kept(tuple(roles.items()), lambda: Source(self.table, self.cache, origin))

    def _kept(self, key: Hashable, make: Callable[[], "Source"]) -> "Source":
        with self._lock:
            if key not in self._derived:
                self._derived[key] = make()
            return self._derived[key]

    def once(self, key: str, make: Callable[[], Small]) -> Small:
        """A small result that depends on the table alone, made on first use and kept."""
        if key not in self._once:
            self._once[key] = make()
        return cast(Small, self._once[key])

    def counts(self, column: str, where: Where = (), cuts: tuple[Interval, ...] = ()) -> Counts:
        """A column's value counts. If they are coarse, no run lies across an end of a cut."""
        question = ("counts", where, column)
        plain = Counts.of(self.remember(question, lambda: self.table.value_counts(where, column)))
        if plain.is_coarse and cuts:
            return Counts.of(self.table.value_counts(where, column, cuts))
        return plain

    def distinct(self, column: str) -> Counts:
        """A column's counts with every value by itself. Raises if it has too many values."""
        if (counts := self.counts(column)).is_coarse:
            raise InputError(f"“{column}” has {TOO_MANY}. Choose another column.")
        return counts

    @cached_property
    def sample(self) -> dict[str, list[Value | None]]:
        """Rows from all over the table, for choices that need not be exact."""
        run = max(4, min(64, _SAMPLE_CELLS // (len(self._columns) * _SAMPLE_PLACES)))
        return self.table.sample(_SAMPLE_PLACES, run)
