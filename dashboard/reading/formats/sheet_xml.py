"""What an XLSX sheet's XML says that the workbook parser passes over or would be slowed by."""

import posixpath
import re
import shutil
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from dashboard.reading.grid import column_index

_BLOCK_BYTES = 1 << 20
_WORTH_CUTTING = 4 << 20
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*>|[^<]*</f>)*<v>([^<]*)</v>')
_UNSAVED = re.compile(rb"</f>(?:</c>|<v ?/>|<v></v>)")
_FAR_CELL = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>')
_PLACE = re.compile(rb'<c r="[A-Z]+(\d+)"')


@dataclass
class SheetXml:
    part: str
    errors: list[tuple[int, int, str]] = field(default_factory=list)
    """The row, column and text of each cell such as #DIV/0!, which the parser gives as empty."""
    has_unsaved_formulas: bool = False
    rows: int = 0
    far_columns: int = 0
    """How far its cells reach to the right, if past Z."""
    content_bytes: int | None = None
    """Where its last row that holds anything ends, if many that are only formatted follow."""
    ending: bytes = b""
    """What follows the rows, such as the list of merged cells."""


def scan_sheets(path: Path) -> dict[str, SheetXml]:
    with zipfile.ZipFile(path) as archive:
        return {name: _scan(archive, part) for name, part in sheet_parts(archive).items()}


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    present = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= present:
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        parts[sheet.get("name", "")] = posixpath.normpath(targets.get(link, "")).lstrip("/")
    return {name: part for name, part in parts.items() if part in present}


def _whole_rows(file: IO[bytes]) -> Iterator[bytes]:
    """Blocks that end where a row starts, so that no cell is cut in two."""
    rest = b""
    while block := file.read(_BLOCK_BYTES):
        text = rest + block
        cut = text.rfind(b"<row ")
        if cut <= 0:
            cut = 0 if len(text) < 64 * _BLOCK_BYTES else len(text)
        rest = text[cut:]
        yield text[:cut]
    yield rest


def _scan(archive: zipfile.ZipFile, part: str) -> SheetXml:
    sheet, offset, last_row_end, data_end = SheetXml(part), 0, 0, 0
    with archive.open(part) as file:
        for text in _whole_rows(file):
            if (last := text.rfind(b"</c>")) >= 0:
                if place := _PLACE.match(text, max(0, text.rfind(b"<c ", 0, last))):
                    sheet.rows = int(place[1])
                last_row_end = offset + text.find(b"</row>", last) + len(b"</row>")
                _scan_cells(text, sheet)
            if data_end:
                sheet.ending += text
            elif (end := text.find(b"</sheetData>")) >= 0:
                data_end, sheet.ending = offset + end, text[end:]
            offset += len(text)
    if last_row_end and data_end - last_row_end > _WORTH_CUTTING:
        sheet.content_bytes = last_row_end
    return sheet


def _scan_cells(text: bytes, sheet: SheetXml) -> None:
    if b' t="e"' in text:
        for letters, row, error in _ERROR.findall(text):
            sheet.errors.append((int(row) - 1, column_index(letters.decode()), error.decode()))
    sheet.has_unsaved_formulas |= bool(_UNSAVED.search(text))
    for letters in set(_FAR_CELL.findall(text)):
        sheet.far_columns = max(sheet.far_columns, column_index(letters.decode()) + 1)


def without_idle_rows(path: Path, sheets: dict[str, SheetXml], target: Path) -> Path:
    """A copy without the empty formatted rows at the end, if there are many. Else `path`."""
    idle = {sheet.part: sheet for sheet in sheets.values() if sheet.content_bytes}
    if not idle:
        return path
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(target, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            with archive.open(part) as old, copy.open(part, "w", force_zip64=True) as new:
                if part in idle:
                    new.write(old.read(idle[part].content_bytes or 0) + idle[part].ending)
                else:
                    shutil.copyfileobj(old, new)
    return target
