"""Writes XLSX a column at a time. Cell by cell, a million rows would take minutes."""

import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.errors import InputError
from dashboard.exporting import ROWS_A_SHEET
from dashboard.exporting.streams import Pipe
from dashboard.reading.book import LAST_COLUMN, LONGEST_TEXT, UNIX_DAY
from dashboard.reading.text import TEXT
from dashboard.tables.arrow_values import column_of, to_floats, to_text
from dashboard.tables.questions import Batch
from dashboard.workbook.package import MAIN, workbook_parts

_BYTES_A_SHEET = 1_500_000_000
"""Past 2 GB a part would need an extension of ZIP that Excel does not always read."""
_STYLE_OF = {"date": 1, "datetime": 2, "time": 3}
_STYLES = f"""<styleSheet {MAIN}><numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>
<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts><fonts><font/></fonts>
<fills><fill><patternFill/></fill></fills><borders><border/></borders><cellXfs><xf/>
<xf numFmtId="164" applyNumberFormat="1"/><xf numFmtId="165" applyNumberFormat="1"/>
<xf numFmtId="21" applyNumberFormat="1"/></cellXfs></styleSheet>"""
_START = f'<worksheet {MAIN}><sheetFormatPr defaultColWidth="19" defaultRowHeight="15"/><sheetData>'


def as_xlsx(batches: Iterable[Batch]) -> Iterator[bytes]:
    """Streams an XLSX file. Rows that a sheet cannot hold go on in the next, under the names."""
    rest = iter(batches)
    first = next(rest)
    if first.values.num_columns > LAST_COLUMN + 1:
        raise InputError(f"A sheet of Excel holds at most {LAST_COLUMN + 1:,} columns.")
    header = _joined(
        "<row>", *_text_cells(pa.array(first.values.column_names, TEXT)).to_pylist(), "</row>"
    )
    start = (_START + header.as_py()).encode()
    lines, pipe, names = (_rows(batch) for batch in chain([first], rest)), Pipe(), list[str]()
    waiting: pa.Array | None = next(lines)
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        while waiting is not None:
            rows, size = 0, 0
            with archive.open(f"xl/s{len(names)}.xml", "w") as sheet:
                sheet.write(start)
                while waiting is not None and rows < ROWS_A_SHEET and size < _BYTES_A_SHEET:
                    now, waiting = waiting[: ROWS_A_SHEET - rows], waiting[ROWS_A_SHEET - rows :]
                    rows, size = (
                        rows + len(now),
                        size + sheet.write("".join(now.to_pylist()).encode()),
                    )
                    waiting = waiting if len(waiting) else next(lines, None)
                    yield pipe.drain()
                sheet.write(b"</sheetData></worksheet>")
            names.append(f"Part {len(names) + 1}" if names or waiting is not None else "Sheet1")
        for part, text in workbook_parts(names, _STYLES).items():
            archive.writestr(part, text)
    yield pipe.drain()


def _joined(*parts: Any) -> Any:
    given = [pa.scalar(part, TEXT) if isinstance(part, str) else part for part in (*parts, "")]
    return pc.binary_join_element_wise(*given)


def _rows(batch: Batch) -> pa.Array:
    columns = []
    for field, values in zip(batch.values.schema, batch.values.columns, strict=True):
        cells = _cells(field, values.combine_chunks())
        if field.name in batch.odd:
            cells = pc.coalesce(cells, _text_cells(batch.odd[field.name]))
        columns.append(cells.fill_null("<c/>"))
    return _joined("<row>", *columns, "</row>")


def _text_cells(text: pa.Array) -> pa.Array:
    """The XML of each text as an inline string, which is never a formula."""
    if (pc.max(pc.utf8_length(text)).as_py() or 0) > LONGEST_TEXT:
        raise InputError(
            f"A cell has more than the {LONGEST_TEXT:,} characters that Excel holds. Try CSV."
        )
    if pc.any(
        pc.match_substring_regex(text, r"[&<>\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]|_x")
    ).as_py():
        text = pc.replace_substring_regex(text, "_(x[0-9A-Fa-f]{4}_)", r"_x005F_\1")
        controls = {
            chr(code): f"_x{code:04X}_" for code in (*range(9), *range(11, 32), 0xFFFE, 0xFFFF)
        }
        for letter, code in ({"&": "&amp;", "<": "&lt;", ">": "&gt;"} | controls).items():
            text = pc.replace_substring(text, letter, code)
    return _joined('<c t="inlineStr"><is><t xml:space="preserve">', text, "</t></is></c>")


def _cells(field: pa.Field, values: pa.Array) -> pa.Array:
    """The XML of a column's cells. What Excel would round or cannot hold is written as text."""
    kind = column_of(field).type
    if kind == "text":
        return _text_cells(values.cast(TEXT))
    if kind == "boolean":
        return _joined('<c t="b"><v>', values.cast(pa.int8()).cast(TEXT), "</v></c>")
    numbers, written, opening = to_floats(values), values, "<c><v>"
    is_beyond = np.abs(numbers) >= (1e15 if kind == "integer" else np.inf)
    if kind in _STYLE_OF:
        days = numbers / 86_400e6 + UNIX_DAY * (kind != "time")
        is_beyond = (days < 61) & (kind != "time")
        written, opening = pa.array(days, from_pandas=True), f'<c s="{_STYLE_OF[kind]}"><v>'
    cells = _joined(opening, written.cast(TEXT), "</v></c>")
    return pc.if_else(is_beyond, _text_cells(to_text(values)), cells) if is_beyond.any() else cells
