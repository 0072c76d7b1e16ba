"""A formula without its place, so that copies of one formula are equal wherever they stand."""

import re
from functools import lru_cache
from typing import NamedTuple

from dashboard.reading.book import LAST_COLUMN, LAST_ROW
from dashboard.reading.grid import column_index
from dashboard.workbook.addresses import letters

_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_CELL, _COLUMN, _ROW = r"\$?[A-Za-z]{1,3}\$?\d{1,7}", r"\$?[A-Za-z]{1,3}", r"\$?\d{1,7}"
_TOKEN = re.compile(
    rf"""(?P<literal>"(?:[^"]|"")*"|\#[A-Z/0]+[!?]?)
    |(?P<sheet>'(?:[^']|'')+'!|(?:\[\d+\])?[\w.]+(?::[\w.]+)?!|\[\d+\]!)?
     (?:(?P<range>{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[!])
       |(?P<broken>\#REF!)
       |(?P<number>\d[\d.]*(?:[Ee][+-]?\d+)?)
       |(?P<function>[\w.]+)\(
       |(?P<name>[\w\\][\w.?\\]*(?:{_BRACKETS})?|{_BRACKETS}))""",
    re.VERBOSE,
)
_END = re.compile(r"(\$?)([A-Za-z]*)(\$?)(\d*)")


class End(NamedTuple):
    """A corner of a range. A part without a $ counts from the formula's cell; None is all."""

    row: int | None
    column: int | None
    fixed_row: bool = True
    fixed_column: bool = True

    def at(self, row: int, column: int) -> tuple[int | None, int | None]:
        down, across = self.row, self.column
        if down is not None and not self.fixed_row:
            down = (down + row) % (LAST_ROW + 1)
        if across is not None and not self.fixed_column:
            across = (across + column) % (LAST_COLUMN + 1)
        return down, across

    def text_at(self, row: int, column: int) -> str:
        down, across = self.at(row, column)
        first = "" if across is None else "$" * self.fixed_column + letters(across)
        return first if down is None else f"{first}{'$' * self.fixed_row}{down + 1}"


class Reference(NamedTuple):
    """A reference to a cell or a range in a formula."""

    sheet: str
    """The sheet as it is written, with its “!”. Empty for the formula's own sheet."""
    ends: tuple[End, ...]


class Name(NamedTuple):
    """A defined name, or a part of a table."""

    sheet: str
    text: str


class Function(NamedTuple):
    text: str

    @property
    def name(self) -> str:
        return re.sub(r"^(_XL\w+\.)+", "", self.text.upper())


Pattern = tuple[str | Reference | Name | Function, ...]


def pattern_of(text: str, row: int, column: int) -> Pattern:
    parts: list[str | Reference | Name | Function] = []
    done = 0
    for token in _TOKEN.finditer(text):
        kind, sheet = token.lastgroup, token["sheet"] or ""
        if kind in ("literal", "number"):
            continue
        if token.start() > done:
            parts.append(text[done : token.start()])
        done = token.end()
        if kind == "function":
            parts.append(Function(sheet + token["function"]))
        elif kind == "range" and (ends := _ends(token["range"], row, column)):
            parts.append(Reference(sheet, ends))
        else:
            parts.append(Name(sheet, token[kind or ""]))
    return (*parts, text[done:]) if done < len(text) else tuple(parts)


def _ends(written: str, row: int, column: int) -> tuple[End, ...]:
    """The corners of a written range, or none if it is off the sheet, as TAX2024000 is."""
    ends = []
    for part in written.split(":"):
        down, across, fixed_row, fixed_column = _place(part)
        if not 0 <= (down or 0) <= LAST_ROW or (across or 0) > LAST_COLUMN:
            return ()
        ends.append(
            End(
                down if fixed_row or down is None else down - row,
                across if fixed_column or across is None else across - column,
                fixed_row,
                fixed_column,
            )
        )
    return tuple(ends)


@lru_cache(maxsize=4096)
def _place(written: str) -> tuple[int | None, int | None, bool, bool]:
    [(first_mark, column, second_mark, row), *_] = _END.findall(written)
    return (
        int(row) - 1 if row else None,
        column_index(column.upper()) if column else None,
        bool(second_mark if column else first_mark),
        bool(first_mark),
    )


def text_at(pattern: Pattern, row: int, column: int) -> str:
    texts = []
    for part in pattern:
        if isinstance(part, str):
            texts.append(part)
        elif isinstance(part, Reference):
            texts.append(part.sheet + ":".join([end.text_at(row, column) for end in part.ends]))
        else:
            texts.append(part.sheet + part.text if isinstance(part, Name) else f"{part.text}(")
    return "".join(texts)


def as_shown(pattern: Pattern, row: int, column: int) -> str:
    """The formula as Excel shows it, without the file's prefixes on newer functions."""
    plain = tuple(Function(p.name) if isinstance(p, Function) else p for p in pattern)
    return "=" + text_at(plain, row, column).replace("_xlpm.", "")
