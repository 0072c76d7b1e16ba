"""What differs between warehouses: how to connect, run and cancel, and three SQL functions."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from enum import Enum
from typing import Any, ClassVar, Protocol

import ibis
import pyarrow as pa


class Fault(Enum):
    """Why a query failed. Only these are shown: a driver's words may quote a password or a cell."""

    UNREACHABLE = "cannot be reached"
    SIGN_IN = "does not accept the name and password that Sheetlens has for it"
    LOCKED = "is being written by another program"
    GONE = "no longer has this table, or one of its columns"
    FORBIDDEN = "does not let Sheetlens read this table"
    EXHAUSTED = "ran out of memory or space"


@dataclass(frozen=True)
class Place:
    """A table's schema and name in a warehouse."""

    schema: str
    table: str


@dataclass(frozen=True)
class Shape:
    """A warehouse table's columns, and its key if it has one."""

    schema: ibis.Schema
    key: tuple[str, ...] = ()
    """Columns that tell the rows apart. One may be the engine's own, and not the table's."""


class Session(Protocol):
    """An open connection to a warehouse."""

    def places(self) -> Iterator[Place]: ...

    def shape(self, place: Place) -> Shape: ...

    def fetch(self, sql: str) -> pa.Table: ...

    def cancel(self) -> None:
        """Stops the running query. It is called from another thread."""


class Driver(Protocol):
    compiler: ClassVar[Any]
    usual_schema: ClassVar[str]
    functions: ClassVar[Mapping[str, str]]
    """The SQL of each function in `warehouse/functions.py`, with `x` for its argument."""

    def session(self) -> AbstractContextManager[Session]:
        """Opens a session. Each query gets a new one, so none is ever found dead."""

    def fault(self, error: Exception) -> Fault | None: ...
