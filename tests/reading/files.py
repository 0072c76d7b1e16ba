"""Files to read, written in each format, and what was read from them."""

import io
import struct
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from dashboard.reading import read_file
from dashboard.tables.local import LocalTable


def contents(found):
    """The type and the values of each column."""
    table = LocalTable(found.data, "")
    cells = table.window((), (), range(table.count(())), found.data.column_names).cells
    return {column.name: (column.type, cells[column.name]) for column in table.columns}


def values(found):
    return {name: cells for name, (_, cells) in contents(found).items()}


def read_all(folder, data, **how):
    """The name says nothing of the kind."""
    path = folder / "table.data"
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return read_file(path, **how)


def read(folder, data, **how):
    [found] = read_all(folder, data, **how).tables
    return found


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def xlsx(sheets, finish=None, **options):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"default_date_format": "yyyy-mm-dd", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book)
    return packed.getvalue()


def xls(sheets):
    book, packed = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for place, cell in enumerate(row):
                shown = "yyyy-mm-dd" if isinstance(cell, date) else "General"
                sheet.write(number, place, cell, xlwt.easyxf(num_format_str=shown))
    book.save(packed)
    return packed.getvalue()


def ods(sheets, more_rows=""):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p>'
        kind, key = {bool: ("boolean", "boolean-value"), date: ("date", "date-value")}.get(
            type(value), ("float", "value")
        )
        return f'<table:table-cell office:value-type="{kind}" office:{key}="{str(value).lower()}">'

    def row(cells):
        written = "".join(f"{cell(value)}</table:table-cell>" for value in cells)
        return f"<table:table-row>{written}</table:table-row>"

    tables = "".join(
        f'<table:table table:name="{name}">{"".join(map(row, rows))}{more_rows}</table:table>'
        for name, rows in sheets.items()
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{tables}</office:document-content>",
        }
    )


def xlsb(sheets):
    """No library writes this format, so these are the fewest records that make a workbook."""

    def record(kind, body=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(body)]) + body

    def words(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def cell(place, value):
        head = struct.pack("<II", place, isinstance(value, date))
        if isinstance(value, str):
            return record(6, head + words(value))
        if isinstance(value, bool):
            return record(4, head + bytes([value]))
        number = (value - date(1899, 12, 30)).days if isinstance(value, date) else value
        return record(5, head + struct.pack("<d", number))

    [(name, rows)] = sheets.items()
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    cells = b"".join(
        record(0, struct.pack("<I", number) + bytes(21)) + b"".join(map(cell, range(99), row))
        for number, row in enumerate(rows)
    )
    formats = b"".join(record(47, struct.pack("<HH", 0, shown) + bytes(12)) for shown in (0, 14))
    link = '<Relationships><Relationship Id="r1" Target="worksheets/s.bin"/></Relationships>'
    listed = record(156, struct.pack("<II", 0, 1) + words("r1") + words(name))
    return zipped(
        {
            "xl/workbook.bin": listed + record(144) + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": link,
            "xl/styles.bin": record(617, struct.pack("<I", 2)) + formats + record(618),
            "xl/worksheets/s.bin": record(129) + size + record(145) + cells + record(146),
        }
    )
