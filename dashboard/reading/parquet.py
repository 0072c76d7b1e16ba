"""Parquet files."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from dashboard.reading.model import TEXT, FoundTable, ReadColumn, assemble
from dashboard.reading.native import adopt


def read_parquet(path: Path, name: str) -> FoundTable:
    with pa.parquet.ParquetFile(path) as file:
        table = file.read()
    data, notes = assemble(table.column_names, map(_adopt_whole, table.columns))
    return FoundTable(name, data, notes=notes)


def _adopt_whole(column: pa.ChunkedArray) -> ReadColumn:
    # Plain strings cannot be joined past 2 GB.
    whole = column.cast(TEXT) if pa.types.is_string(column.type) else column
    return adopt(whole.combine_chunks())
