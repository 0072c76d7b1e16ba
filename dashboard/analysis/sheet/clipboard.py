"""Cells in the two forms that Excel pastes: tab-separated text, and an HTML table."""

import html
import re
from dataclasses import dataclass

from dashboard.analysis.selection import selected, sheet_order
from dashboard.analysis.sheet.layout import shown_columns
from dashboard.analysis.source import Source
from dashboard.columns import Value, plain
from dashboard.errors import InputError
from dashboard.view import View

MOST_CELLS = 1_000_000
_EXCEL_DIGITS = 15
_AS_TEXT = """ style='mso-number-format:"\\@"'"""

Row = tuple[Value | None, ...]


@dataclass(frozen=True)
class Copied:
    """Copied cells as text and as HTML, and their number of rows."""

    text: str
    html: str
    rows: int


def copy_cells(
    source: Source, view: View, spans: list[range], column: str | None, header: bool
) -> Copied:
    """Copies whole rows of the shown columns, or the cells of one column."""
    names = [source.column(column).name] if column else shown_columns(source, view)
    wanted = sum(map(len, spans))
    if wanted * len(names) > MOST_CELLS:
        most = MOST_CELLS // len(names)
        raise InputError(f"{wanted:,} rows are too many to copy. Select at most {most:,}.")
    rows: list[Row] = []
    for positions in spans:
        window = source.table.window(selected(source, view), sheet_order(view), positions, names)
        rows += zip(*map(window.as_written, names), strict=True)
    lines = [tuple(names), *rows] if header else rows
    text = "\r\n".join("\t".join(map(_field, line)) for line in lines)
    table = "".join(f"<tr>{''.join(map(_html_cell, line))}</tr>" for line in lines)
    return Copied(text, f"<table>{table}</table>", len(rows))


def _field(value: Value | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else plain(value)
    # Excel would run these as a formula.
    text = f"'{value}" if re.match(r"\s*[=+@-].", value, re.DOTALL) else value
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\t\r\n]|^"', text) else text


def _html_cell(value: Value | None) -> str:
    """A `<td>`. Codes and long ids are marked as text, to keep leading zeros and last digits."""
    if value is None:
        return "<td></td>"
    text = plain(value)
    is_text = isinstance(value, str) or (isinstance(value, int) and len(text) > _EXCEL_DIGITS)
    lines = re.sub(r"\r\n?|\n", '<br style="mso-data-placement:same-cell">', html.escape(text))
    return f"<td{_AS_TEXT if is_text else ''}>{lines}</td>"
