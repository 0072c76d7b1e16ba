"""Reads the parts of an XLSX or XLSM file into a `Book`."""

import posixpath
import re
import zipfile
import zlib
from datetime import datetime
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from dashboard.errors import InputError
from dashboard.reading.book import Book, BookSheet, Cell, CellValue, NamedTable, Style, Written
from dashboard.reading.formats.sheet_xml import sheet_parts
from dashboard.reading.grid import Area, column_index
from dashboard.reading.serials import to_serial

MOST_SHEET_BYTES = 60_000_000
"""About a million and a half cells, each of which becomes a Python object."""
_BUILT_IN_FORMATS = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 5: "$#,##0_);($#,##0)", 6: "$#,##0_);($#,##0)",
    7: "$#,##0.00_);($#,##0.00)", 8: "$#,##0.00_);($#,##0.00)", 9: "0%", 10: "0.00%",
    11: "0.00E+00", 12: "# ?/?", 13: "# ??/??", 14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm",
    17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss",
    22: "yyyy-mm-dd h:mm", 37: "#,##0_);(#,##0)", 38: "#,##0_);(#,##0)",
    39: "#,##0.00_);(#,##0.00)", 40: "#,##0.00_);(#,##0.00)", 41: '#,##0_);(#,##0);"-"',
    42: '$#,##0_);$(#,##0);$"-"', 43: '#,##0.00_);(#,##0.00);"-"',
    44: '$#,##0.00_);$(#,##0.00);$"-"', 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss",
    48: "##0.0E+0", 49: "@",
}  # fmt: skip
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
_column_index = lru_cache(maxsize=None)(column_index)


def why_no_cells(path: Path) -> str | None:
    """Why a file cannot be opened as a `Book`, if it cannot. This is quick."""
    size = None
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            sizes = [archive.getinfo(part).file_size for part in sheet_parts(archive).values()]
            size = sum(sizes) if sizes else None
    if size is None:
        return (
            "Sheetlens reads formulas from XLSX and XLSM files, and only values from any other "
            "kind. If this file has formulas, save it from Excel as XLSX and open that."
        )
    if size > MOST_SHEET_BYTES:
        return (
            f"This workbook’s sheets unpack to {size / 1e6:,.0f} MB. Formulas are read up to "
            f"{MOST_SHEET_BYTES / 1e6:,.0f} MB, so its tables show the values that Excel saved."
        )
    return None


def read_book(path: Path) -> Book:
    try:
        if reason := why_no_cells(path):
            raise InputError(reason)
        with zipfile.ZipFile(path) as archive:
            return _BookReader(archive).read()
    except (
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
        LookupError,
        ValueError,
    ) as error:
        raise InputError(f"The workbook’s cells are damaged ({error}).") from None


def place_of(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]) - 1, _column_index(letters)


def _area(written: str) -> Area:
    return Area.parse(written if ":" in written else f"{written}:{written}")


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _rich_text(item: Element) -> str:
    """The text of a string item, without its phonetic guides, which are text elements too."""
    runs = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return _unescaped("".join(run.text or "" for run in runs))


class _BookReader:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive, self.book = archive, Book()
        self.strings = [_rich_text(item) for item in self._linked("sharedStrings")]
        self.styles = self._styles(self._linked("styles"))

    def read(self) -> Book:
        book, root = self.book, self._parsed("xl/workbook.xml")
        book.since_1904 = any(e.get("date1904") in _TRUE for e in root.iterfind("{*}workbookPr"))
        book.iterates = any(e.get("iterate") in _TRUE for e in root.iterfind("{*}calcPr"))
        book.has_macros = b"macroEnabled" in self.archive.read("[Content_Types].xml")
        listed, parts = root.findall(".//{*}sheet"), sheet_parts(self.archive)
        for entry in listed:
            if (name := entry.get("name", "")) in parts and "chartsheets/" not in parts[name]:
                hidden = entry.get("state", "visible") != "visible"
                book.sheets.append(BookSheet(name, parts[name], hidden))
                self._read_sheet(len(book.sheets) - 1)
        for defined in root.iterfind(".//{*}definedName"):
            local = defined.get("localSheetId")
            scope = book.sheet_named(listed[int(local)].get("name", "")) if local else None
            book.names[scope, defined.get("name", "").lower()] = defined.text or ""
        # Programs that cannot calculate save zeros, and ask Excel to do it on opening.
        is_asked = any(e.get("fullCalcOnLoad") in _TRUE for e in root.iterfind("{*}calcPr"))
        if is_asked and not any(map(book.values.get, book.formulas)):
            book.values = {cell: v for cell, v in book.values.items() if cell not in book.formulas}
        return book

    def _parsed(self, part: str) -> Element:
        return ElementTree.fromstring(self.archive.read(part))

    def _links(self, part: str, kind: str) -> list[Element]:
        folder, name = posixpath.split(part)
        links, present = f"{folder}/_rels/{name}.rels", set(self.archive.namelist())
        targets = (
            posixpath.normpath(posixpath.join(f"/{folder}", link.get("Target", ""))).lstrip("/")
            for link in (self._parsed(links) if links in present else ())
            if link.get("Type", "").endswith(f"/{kind}")
        )
        return [self._parsed(target) for target in targets if target in present]

    def _linked(self, kind: str) -> Element:
        return next(iter(self._links("xl/workbook.xml", kind)), Element("none"))

    def _styles(self, root: Element) -> dict[str | None, Style]:
        formats = _BUILT_IN_FORMATS | {
            int(own.get("numFmtId", 0)): own.get("formatCode", "")
            for own in root.iterfind("{*}numFmts/{*}numFmt")
        }
        bold = {
            str(index)
            for index, font in enumerate(root.iterfind("{*}fonts/{*}font"))
            if any(mark.get("val", "1") in _TRUE for mark in font.iterfind("{*}b"))
        }
        styles = (
            Style(formats.get(int(one.get("numFmtId", 0)), "General"), one.get("fontId") in bold)
            for one in root.iterfind("{*}cellXfs/{*}xf")
        )
        return {str(index): style for index, style in enumerate(styles) if style != Style()}

    def _read_sheet(self, index: int) -> None:
        book, sheet, row = self.book, self.book.sheets[index], -1
        shared: dict[str | None, Written] = {}
        builder = ElementTree.TreeBuilder()
        document, parser = builder.start("document", {}), ElementTree.XMLParser(target=builder)
        with self.archive.open(sheet.part) as file:
            for block in chain(iter(partial(file.read, 1 << 16), b""), [b""]):
                parser.feed(block) if block else parser.close()
                # Rows are taken off the tree as they end, which is quicker than parser events.
                for rows in document.iterfind("*/{*}sheetData"):
                    finished = slice(-1 if block else None)
                    for element in rows[finished]:
                        row = int(element.get("r", row + 2)) - 1
                        self._read_row(element, index, row, shared)
                    del rows[finished]
        for run in document.iterfind("*/{*}cols/{*}col[@width]"):
            first, last = int(run.get("min", 1)), int(run.get("max", 1))
            sheet.widths.append((first - 1, last - 1, float(run.get("width", 0))))
        for table in self._links(sheet.part, "table"):
            columns = (_unescaped(c.get("name", "")) for c in table.iterfind(".//{*}tableColumn"))
            name, area = table.get("displayName", ""), _area(table.get("ref", ""))
            ends = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
            book.tables.append(NamedTable(name, index, area, tuple(columns), *ends))

    def _read_row(
        self, cells: Element, index: int, row: int, shared: dict[str | None, Written]
    ) -> None:
        book, sheet, column = self.book, self.book.sheets[index], -1
        last = -1
        for element in cells:
            address = element.get("r")
            column = _column_index(address.rstrip("0123456789")) if address else column + 1
            cell = index, row, column
            if style := self.styles.get(element.get("s")):
                book.styles[cell] = style
            for child in element:
                if child.tag.endswith("}f"):
                    self._read_formula(child, cell, shared)
                elif (value := self._value(child, element.get("t"))) is not None:
                    book.values[cell] = value
                else:
                    continue
                last = column
        if last >= 0:
            sheet.rows, sheet.columns = row + 1, max(sheet.columns, last + 1)

    def _value(self, child: Element, kind: str | None) -> CellValue:
        text = child.text
        if kind is None or kind == "n":
            return float(text) if text else None
        if kind in ("str", "inlineStr"):
            return _rich_text(child) if len(child) else _unescaped(text or "")
        if not text:
            return None
        if kind == "d":
            return to_serial(datetime.fromisoformat(text), self.book.since_1904)
        return self.strings[int(text)] if kind == "s" else text in _TRUE if kind == "b" else (text,)

    def _read_formula(
        self, element: Element, cell: Cell, shared: dict[str | None, Written]
    ) -> None:
        (index, row, column), kind, text = cell, element.get("t"), element.text or ""
        if kind == "dataTable":
            inputs = [element.get("r1", ""), element.get("r2", "")]
            is_across = element.get("dt2D") in _TRUE or element.get("dtr") in _TRUE
            text = f"TABLE({','.join(inputs if is_across else reversed(inputs))})"
        if kind in ("array", "dataTable") and text:
            area = _area(element.get("ref", ""))
            if area.width * (area.bottom - area.top) > MOST_SHEET_BYTES / 40:
                raise ValueError(f"an array formula fills {area}")
            written = Written(text, row, column, area)
            for down in range(area.top, area.bottom):
                self.book.formulas |= {
                    (index, down, at): written for at in range(area.left, area.right)
                }
        elif text:
            self.book.formulas[cell] = Written(text, row, column)
            if kind == "shared":
                shared[element.get("si")] = self.book.formulas[cell]
        elif kind == "shared":
            self.book.formulas[cell] = shared[element.get("si")]
