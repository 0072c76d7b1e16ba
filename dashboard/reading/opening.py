"""Opens a file of any kind, packed or not, as its sheets."""

import gzip
import tempfile
import zipfile
import zlib
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO
from xml.etree.ElementTree import ParseError

import pyarrow as pa
import pyarrow.compute as pc

from dashboard.errors import InputError
from dashboard.reading.choices import Choices
from dashboard.reading.formats.delimited import read_delimited
from dashboard.reading.formats.parquet import read_parquet
from dashboard.reading.formats.records import read_records
from dashboard.reading.formats.workbook import read_workbook
from dashboard.reading.grid import Cells, Sheet
from dashboard.reading.kinds import kind_of
from dashboard.reading.text import TEXT, quoted
from dashboard.settings import Limits

_DAMAGE = (
    pa.ArrowException,
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    zlib.error,
    EOFError,
    ParseError,
)
_MOST_WRAPPINGS = 2
_MOST_MEMBERS = 200


def sheets_of(path: Path, file_name: str, choices: Choices, limits: Limits) -> list[Sheet]:
    """A file's sheets. The message of an error continues the sentence “Cannot read FILE:”."""
    limits.check(bytes=path.stat().st_size)
    with tempfile.TemporaryDirectory(prefix="sheetlens-") as scratch:
        sheets = _Opener(choices, limits, Path(scratch)).open(path, file_name, _MOST_WRAPPINGS)
    for sheet in sheets:
        for column in sheet.columns:
            text = column.entries if isinstance(column, Cells) else column
            if text.type == TEXT and text.nbytes > limits.cell_length:
                limits.check(cell_length=_longest(text, limits.cell_length))
    return sheets


def _longest(text: pa.Array, enough: int) -> int:
    """The longest text's length: in bytes, which is quicker, or in characters if over `enough`."""
    in_bytes = pc.max(pc.binary_length(text)).as_py() or 0
    return int(pc.max(pc.utf8_length(text)).as_py() if in_bytes > enough else in_bytes)


@dataclass
class _Opener:
    choices: Choices
    limits: Limits
    scratch: Path
    unpacked_bytes: int = 0

    def open(self, path: Path, file_name: str, wrappings: int) -> list[Sheet]:
        try:
            return self._open(path, file_name, wrappings)
        except _DAMAGE as error:
            raise InputError(f"it is damaged or cut short ({str(error)[:200]}).") from None
        except NotImplementedError:
            raise InputError("it is packed in a way that Sheetlens cannot unpack.") from None
        except MemoryError:
            raise InputError("it does not fit in this machine’s memory.") from None

    def _open(self, path: Path, file_name: str, wrappings: int) -> list[Sheet]:
        kind, name = kind_of(path), PurePosixPath(file_name).stem
        if kind in ("workbook", "zip") and zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                self.limits.check(unpacked_bytes=sum(m.file_size for m in archive.infolist()))
        if kind in ("gzip", "zip") and not wrappings:
            raise InputError("it is an archive within an archive.")
        match kind:
            case "gzip":
                with gzip.open(path) as packed:
                    inner = self._unpack(packed)
                return self.open(inner, file_name.removesuffix(".gz"), wrappings - 1)
            case "zip":
                return self._open_members(path, wrappings - 1)
            case "parquet":
                return [read_parquet(path, name, self.limits)]
            case "workbook":
                return list(read_workbook(path, self.limits, self.scratch))
            case "json":
                return list(read_records(path, name, self.choices, self.limits, self.scratch))
            case "text":
                return [read_delimited(path, name, self.choices, self.limits, self.scratch)]

    def _unpack(self, packed: IO[bytes] | gzip.GzipFile) -> Path:
        with tempfile.NamedTemporaryFile(dir=self.scratch, delete=False) as file:
            while block := packed.read(1 << 20):
                self.unpacked_bytes += file.write(block)
                self.limits.check(unpacked_bytes=self.unpacked_bytes)
        return Path(file.name)

    def _open_members(self, path: Path, wrappings: int) -> list[Sheet]:
        """The sheets of a ZIP archive, in which each file is like a sheet of a workbook."""
        opened: dict[str, list[Sheet]] = {}
        refused: dict[str, InputError] = {}
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if _is_content(name)]
            if len(names) > _MOST_MEMBERS:
                raise InputError(f"it holds more than {_MOST_MEMBERS} files.")
            for name in names:
                with archive.open(name) as packed:
                    member = self._unpack(packed)
                try:
                    opened[name] = self.open(member, name, wrappings)
                except InputError as error:
                    refused[name] = error
        if not opened:
            causes = (f"it holds {quoted(name)}, and {error}" for name, error in refused.items())
            raise InputError(next(causes, "it is an empty archive."))
        notes = [f"{quoted(name)} is left out: {error}" for name, error in refused.items()]
        return [
            _of_member(sheet, name if len(opened) > 1 else None, notes)
            for name, sheets in opened.items()
            for sheet in sheets
        ]


def _of_member(sheet: Sheet, member: str | None, notes: list[str]) -> Sheet:
    place = " › ".join(filter(None, [member, sheet.sheet])) or None
    return replace(sheet, name=place or sheet.name, sheet=place, notes=notes + sheet.notes)


def _is_content(name: str) -> bool:
    is_hidden = any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(name).parts)
    return not name.endswith("/") and not is_hidden
