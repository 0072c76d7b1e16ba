"""Files to typed columns. The kind of a file is told from its content, not its name."""

import re
import zipfile
from pathlib import Path

import pyarrow as pa

from dashboard.errors import InputError
from dashboard.reading.delimited import read_delimited
from dashboard.reading.model import FoundTable
from dashboard.reading.parquet import read_parquet
from dashboard.reading.workbook import read_workbook

READER_VERSION = 1
"""Raise this when a file would now be read differently, so that stored copies are read again."""

_OTHER_KINDS = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\xd0\xcf\x11\xe0": "an old (XLS) or password-protected Office file",
    rb"SQLite format 3\0": "an SQLite database",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!": "an archive other than gzip",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table)": "an HTML or XML document",
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"': "a JSON document",
}


def read_file(path: Path) -> list[FoundTable]:
    """The tables in a file: at least one."""
    try:
        tables = [table for table in _read(path) if table.data.num_columns]
        if not tables:
            raise InputError("it is empty.")
    except (OSError, InputError, pa.ArrowException, zipfile.BadZipFile) as error:
        raise cannot_read(path, error) from None
    return tables


def cannot_read(path: Path, error: Exception) -> InputError:
    if isinstance(error, InputError):
        cause = str(error)
    elif isinstance(error, OSError) and error.strerror:
        cause = f"{error.strerror.lower()}."
    else:
        cause = f"it is damaged or cut short ({str(error)[:200]})."
    return InputError(f"Cannot read {path}: {cause}")


def _read(path: Path) -> list[FoundTable]:
    with path.open("rb") as file:
        head = file.read(512)
    name = Path(path.name.removesuffix(".gz")).stem
    if head.startswith(b"PAR1") and b"\0" in head:
        return [read_parquet(path, name)]
    if head.startswith(b"PK\x03\x04"):
        _refuse_other_zip(path)
        return read_workbook(path)
    compression = "gzip" if head.startswith(b"\x1f\x8b") else None
    with pa.input_stream(path, compression=compression) as stream:
        head = stream.read(512)
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, head):
            raise InputError(f"it is {kind}, not a CSV, Parquet or XLSX file.")
    return [read_delimited(path, name, compression)]


def _refuse_other_zip(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        names = set(archive.namelist())
    if "xl/workbook.xml" in names:
        return
    kinds = {
        "word/document.xml": "a Word document",
        "ppt/presentation.xml": "a PowerPoint presentation",
        "xl/workbook.bin": "an XLSB workbook",
        "content.xml": "an OpenDocument file",
    }
    kind = next((kind for name, kind in kinds.items() if name in names), "a ZIP archive")
    raise InputError(f"it is {kind}, not a CSV, Parquet or XLSX file.")
