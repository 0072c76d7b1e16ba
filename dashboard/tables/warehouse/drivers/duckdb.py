"""A DuckDB file. It is open only during a query, so another program can write it in between."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any, ClassVar
from urllib.parse import parse_qsl, unquote, urlsplit

import duckdb
import ibis
import pyarrow as pa
from ibis.backends.sql.compilers.duckdb import compiler

from dashboard.tables.warehouse.drivers import Fault, Place, Shape

_ROW_ID = "rowid"
_TABLES = """
    SELECT table_schema, table_name, table_type FROM information_schema.tables
    WHERE table_catalog = current_database()
"""


class _Session:
    def __init__(self, link: duckdb.DuckDBPyConnection) -> None:
        self._link = link

    def _types(self) -> dict[Place, str]:
        return {Place(*place): kind for *place, kind in self._link.execute(_TABLES).fetchall()}

    def places(self) -> Iterator[Place]:
        return iter(self._types())

    def shape(self, place: Place) -> Shape:
        backend = ibis.duckdb.from_connection(self._link)
        schema = backend.get_schema(place.table, database=place.schema)
        is_stored = self._types().get(place) == "BASE TABLE"
        has_row_ids = is_stored and _ROW_ID not in map(str.lower, schema.names)
        return Shape(schema, (_ROW_ID,) * has_row_ids)

    def fetch(self, sql: str) -> pa.Table:
        return self._link.sql(sql).to_arrow_table()

    def cancel(self) -> None:
        self._link.interrupt()


class DuckDB:
    compiler: ClassVar[Any] = compiler
    usual_schema: ClassVar[str] = "main"
    functions: ClassVar[Mapping[str, str]] = {
        "exact_text": 'CAST(x AS TEXT) COLLATE "C"',
        "letters": "STRING_SPLIT(x, '')",
        "microseconds": "EPOCH_US(x)",
    }

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        self._path = unquote(parts.netloc + parts.path)
        self._settings: dict[str, Any] = {"autoinstall_known_extensions": "false"}
        self._settings.update(parse_qsl(parts.query))

    @contextmanager
    def session(self) -> Iterator[_Session]:
        with closing(duckdb.connect(self._path, read_only=True, config=self._settings)) as link:
            link.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
            yield _Session(link)

    def fault(self, error: Exception) -> Fault | None:
        if isinstance(error, duckdb.IOException | duckdb.ConnectionException):
            is_locked = isinstance(error, duckdb.ConnectionException) or " lock " in str(error)
            return Fault.LOCKED if is_locked else Fault.UNREACHABLE
        if isinstance(error, duckdb.CatalogException | duckdb.BinderException):
            return Fault.GONE
        return Fault.EXHAUSTED if isinstance(error, duckdb.OutOfMemoryException) else None


DRIVER = DuckDB
