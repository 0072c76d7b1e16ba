"""A PostgreSQL server, in sessions that can only read."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar

import ibis
import psycopg
import pyarrow as pa
from ibis.backends.sql.compilers.postgres import compiler

from dashboard.tables.warehouse.drivers import Fault, Place, Shape

_SETTINGS = """
    SET default_transaction_read_only = on; SET TimeZone = 'UTC'; SET DateStyle = 'ISO';
    SET standard_conforming_strings = on; SET extra_float_digits = 1; SET jit = off
"""
_TABLES = """
    SELECT nspname, relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
    WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT relispartition
    AND nspname !~ '^(pg_|information_schema$)' AND has_table_privilege(pg_class.oid, 'SELECT')
"""
_PRIMARY_KEY = """
    SELECT attname FROM pg_constraint
    JOIN pg_class c ON c.oid = conrelid JOIN pg_namespace n ON n.oid = relnamespace
    JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY(conkey)
    WHERE contype = 'p' AND nspname = %s AND relname = %s ORDER BY array_position(conkey, attnum)
"""
_FAULTS = {
    "42P01": Fault.GONE,
    "42703": Fault.GONE,
    "3F000": Fault.GONE,
    "42501": Fault.FORBIDDEN,
    "53100": Fault.EXHAUSTED,
    "53200": Fault.EXHAUSTED,
}


class _Session:
    def __init__(self, link: psycopg.Connection[Any]) -> None:
        self._link = link

    def places(self) -> Iterator[Place]:
        return (Place(*row) for row in self._link.execute(_TABLES).fetchall())

    def shape(self, place: Place) -> Shape:
        backend = ibis.postgres.from_connection(self._link)
        key = self._link.execute(_PRIMARY_KEY, (place.schema, place.table)).fetchall()
        schema = backend.get_schema(place.table, database=place.schema)
        return Shape(schema, tuple(name for [name] in key))

    def fetch(self, sql: str) -> pa.Table:
        cursor = self._link.execute(sql.encode())
        names, rows = [column.name for column in cursor.description or ()], cursor.fetchall()
        return pa.table({name: [row[at] for row in rows] for at, name in enumerate(names)})

    def cancel(self) -> None:
        self._link.cancel_safe(timeout=5)


class Postgres:
    compiler: ClassVar[Any] = compiler
    usual_schema: ClassVar[str] = "public"
    functions: ClassVar[Mapping[str, str]] = {
        "exact_text": 'CAST(x AS TEXT) COLLATE "C"',
        "letters": "REGEXP_SPLIT_TO_ARRAY(x, '')",
        "microseconds": "EXTRACT(epoch FROM x) * 1000000",
    }

    def __init__(self, url: str) -> None:
        self._url = url

    @contextmanager
    def session(self) -> Iterator[_Session]:
        with psycopg.connect(
            self._url,
            autocommit=True,
            connect_timeout=10,
            client_encoding="UTF8",
            fallback_application_name="Sheetlens",
        ) as link:
            link.execute(_SETTINGS)
            yield _Session(link)

    def fault(self, error: Exception) -> Fault | None:
        if isinstance(error, psycopg.Error) and error.sqlstate in _FAULTS:
            return _FAULTS[error.sqlstate]
        if not isinstance(error, psycopg.OperationalError) or (error.sqlstate or "")[:2] == "54":
            return None
        return Fault.SIGN_IN if "password" in str(error) else Fault.UNREACHABLE


DRIVER = Postgres
