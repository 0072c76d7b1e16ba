"""Parquet files."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from dashboard.reading.grid import Records
from dashboard.reading.text import TEXT
from dashboard.settings import Limits


def read_parquet(path: Path, name: str, limits: Limits) -> Records:
    with pa.parquet.ParquetFile(path) as file:
        about = file.metadata
        limits.check_shape(about.num_rows, len(file.schema_arrow))
        groups = map(about.row_group, range(about.num_row_groups))
        limits.check(unpacked_bytes=sum(group.total_byte_size for group in groups))
        table = file.read()
    return Records(name, table.column_names, list(map(_whole, table.columns)))


def _whole(column: pa.ChunkedArray) -> pa.Array:
    # Plain strings cannot be joined past 2 GB.
    return (column.cast(TEXT) if pa.types.is_string(column.type) else column).combine_chunks()
