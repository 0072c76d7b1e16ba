"""Streams batches of rows as CSV or Parquet."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from dashboard.reading.text import TEXT
from dashboard.tables.arrow_values import to_text
from dashboard.tables.questions import Batch


class Pipe(io.RawIOBase):
    """Holds what a writer has written until it is sent."""

    def __init__(self) -> None:
        self._waiting: list[bytes] = []

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._waiting.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        written, self._waiting = b"".join(self._waiting), []
        return written


def _defused(text: pa.Array) -> pa.Array:
    """The text with an apostrophe before what a spreadsheet would run as a formula."""
    return pc.replace_substring_regex(text, r"^([=+\-@\t\r])", r"'\1")


def as_csv(batches: Iterable[Batch]) -> Iterator[bytes]:
    for number, batch in enumerate(batches):
        columns = []
        for name, values in zip(batch.values.column_names, batch.values.columns, strict=True):
            if values.type == TEXT:
                values = _defused(values)
            elif name in batch.odd or pa.types.is_temporal(values.type):
                values = to_text(values)
            columns.append(
                pc.coalesce(values, _defused(batch.odd[name])) if name in batch.odd else values
            )
        names, pipe = _defused(pa.array(batch.values.column_names)).to_pylist(), Pipe()
        if not number:
            pipe.write("\N{BYTE ORDER MARK}".encode())  # Excel needs it to read UTF-8.
        pa.csv.write_csv(
            pa.table(columns, names), pipe, pa.csv.WriteOptions(include_header=not number)
        )
        yield pipe.drain()


def as_parquet(batches: Iterable[Batch]) -> Iterator[bytes]:
    """Streams a Parquet file. A column has one type there, so an odd cell is a null."""
    pipe, file = Pipe(), None
    for batch in batches:
        file = file or pa.parquet.ParquetWriter(pipe, batch.values.schema)
        file.write_table(batch.values)
        yield pipe.drain()
    if file:
        file.close()
    yield pipe.drain()
