"""A Spark cluster. The address's query holds its settings, such as `spark.master`."""

import secrets
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, ClassVar
from urllib.parse import parse_qsl, urlsplit

import ibis
import pyarrow as pa
from ibis.backends.pyspark import Backend
from ibis.backends.pyspark.datatypes import PySparkType
from ibis.backends.sql.compilers.pyspark import compiler
from py4j.protocol import Py4JJavaError, Py4JNetworkError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from pyspark.sql.types import DataType, TimestampNTZType, TimestampType
from sqlglot import exp

from dashboard.tables.warehouse.drivers import Fault, Place, Shape

_SETTINGS = {
    "spark.sql.session.timeZone": "UTC",
    # Else Spark would put the value of an environment variable in place of a typed ${env:NAME}.
    "spark.sql.variable.substitute": "false",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.caseSensitive": "true",
}
_GONE = ("TABLE_OR_VIEW_NOT_FOUND", "UNRESOLVED_COLUMN", "SCHEMA_NOT_FOUND", "FAILED_READ_FILE")
_TIMESTAMPS: dict[DataType, str] = {
    TimestampType(): "timestamp('UTC')",
    TimestampNTZType(): "timestamp",
}
_starting = threading.Lock()


class _Session:
    def __init__(self, spark: SparkSession) -> None:
        self._spark, self.tag = spark, secrets.token_hex(8)

    def places(self) -> Iterator[Place]:
        for [schema] in self._spark.sql("SHOW SCHEMAS").collect():
            quoted = exp.to_identifier(schema.strip("`"), quoted=True).sql("spark")
            tables = self._spark.sql(f"SHOW TABLES IN {quoted}").collect()
            yield from (Place(row.namespace, row.tableName) for row in tables if row.namespace)

    def shape(self, place: Place) -> Shape:
        name = exp.table_(place.table, place.schema, quoted=True).sql("spark")
        self._spark.catalog.refreshTable(name)
        types = {
            field.name: _TIMESTAMPS.get(field.dataType) or PySparkType.to_ibis(field.dataType)
            for field in self._spark.table(name).schema
        }
        return Shape(ibis.schema(types))

    def fetch(self, sql: str) -> pa.Table:
        return self._spark.sql(sql).toArrow()

    def cancel(self) -> None:
        # The session's own tags are known only to the thread that set them.
        self._spark.sparkContext.cancelJobsWithTag(self.tag)


class Spark:
    compiler: ClassVar[Any] = compiler
    usual_schema: ClassVar[str] = "default"
    functions: ClassVar[Mapping[str, str]] = {
        "exact_text": "CAST(x AS STRING)",
        "letters": "SPLIT(x, '')",
        "microseconds": "UNIX_MICROS(CAST(x AS TIMESTAMP))",
    }

    def __init__(self, url: str) -> None:
        Backend.register_options()  # The compiler reads them.
        quiet = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false"}
        self._settings: dict[str, Any] = quiet | dict(parse_qsl(urlsplit(url).query)) | _SETTINGS
        self._spark: SparkSession | None = None

    @contextmanager
    def session(self) -> Iterator[_Session]:
        with _starting:
            if self._spark is None:
                builder = SparkSession.builder.appName("Sheetlens").config(map=self._settings)
                self._spark = builder.getOrCreate()
            spark = self._spark
        session = _Session(spark)
        try:
            spark.sparkContext.addJobTag(session.tag)
            yield session
        except Exception as error:
            if self.fault(error) is Fault.UNREACHABLE:
                self._spark = None
            raise
        finally:
            with suppress(Exception):
                spark.sparkContext.removeJobTag(session.tag)

    def fault(self, error: Exception) -> Fault | None:
        condition = (isinstance(error, PySparkException) and error.getCondition()) or ""
        if condition.startswith(_GONE):
            return Fault.GONE
        is_lost = isinstance(error, Py4JNetworkError | ConnectionError) or "GATEWAY" in condition
        is_stopped = isinstance(error, Py4JJavaError) and "stopped SparkContext" in str(error)
        return Fault.UNREACHABLE if is_lost or is_stopped or self._spark is None else None


DRIVER = Spark
