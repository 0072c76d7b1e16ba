"""Converts between what a person types and the content of a workbook's cell."""

import math
import re
from datetime import date, time

from dashboard.columns import Column, ColumnType, Scalar, Value, plain
from dashboard.errors import InputError
from dashboard.expressions.number_formats import general, is_date_format
from dashboard.expressions.syntax import tree_of
from dashboard.reading.book import LONGEST_TEXT, Book, Cell
from dashboard.reading.serials import from_serial, to_serial
from dashboard.reading.typed_dates import standard_dates
from dashboard.workbook.addresses import address
from dashboard.workbook.patterns import Function, Name, pattern_of, text_at
from dashboard.workbook.workbook import Content, Workbook

_PLAIN_NUMBER = re.compile(r"-?\d*\.?\d+")
_LIKE_A_DATE = re.compile(
    r"\d[-/.]\d+[-/.]\d|^\d+[ -][A-Za-z]{3,9}[ -]\d+$|^[A-Za-z]{3,9} \d+, \d+$"
)
_NEWER_FUNCTIONS = """AVERAGE.WEIGHTED CEILING.MATH CHOOSECOLS CHOOSEROWS CONCAT COVARIANCE.P
COVARIANCE.S DAYS DROP FLOOR.MATH FORECAST.LINEAR HSTACK IFNA IFS ISFORMULA ISOWEEKNUM MAXIFS MINIFS
MODE.SNGL NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NUMBERVALUE PERCENTILE.EXC PERCENTILE.INC
QUARTILE.EXC QUARTILE.INC RANK.AVG RANK.EQ RRI SEQUENCE SORTBY STDEV.P STDEV.S SWITCH TAKE TEXTAFTER
TEXTBEFORE TEXTJOIN TEXTSPLIT UNICHAR UNICODE UNIQUE VAR.P VAR.S VSTACK XLOOKUP XMATCH XOR"""
_PREFIXES = dict.fromkeys(_NEWER_FUNCTIONS.split(), "_xlfn.") | dict.fromkeys(
    ("FILTER", "SORT"), "_xlfn._xlws."
)
"""Excel reads these from a file only with their prefix."""


def content_of(workbook: Workbook, cell: Cell, typed: Scalar | None) -> Content:
    """The content for typed input. As in Excel, “=” starts a formula and an apostrophe text."""
    if not isinstance(typed, str):
        return content_for(workbook.book, cell, typed)
    number_format = workbook.book.style(cell).number_format
    if typed.startswith("'") or number_format == "@":
        return content_for(workbook.book, cell, typed.removeprefix("'") or None)
    if typed.startswith("="):
        _refuse_if_fixed(workbook.book, cell)
        return Content(formula=_checked_formula(workbook, cell, typed))
    if "%" in number_format and _PLAIN_NUMBER.fullmatch(typed):
        typed += "%"
    elif is_date_format(number_format) and _LIKE_A_DATE.search(typed):
        typed = plain(
            Column(address(workbook.book, cell), "date").parse(
                standard_dates([typed]).get(typed, typed)
            )
        )
    kinds: tuple[ColumnType, ...] = ("number", "boolean", "date", "time", "text")
    readings = (Column("", kind).try_parse(typed) for kind in kinds)
    value = next(one for one in readings if one is not None) if typed.strip() else None
    return content_for(workbook.book, cell, value)


def content_for(book: Book, cell: Cell, value: Value | None) -> Content:
    """The content for a value. A number too long, or a date that would show as one, is text."""
    _refuse_if_fixed(book, cell)
    if isinstance(value, date | time):
        is_shown = is_date_format(book.style(cell).number_format)
        return Content(value=to_serial(value, book.since_1904) if is_shown else plain(value))
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        raise InputError(f"A workbook’s cell holds at most {LONGEST_TEXT:,} characters.")
    if isinstance(value, bool | str) or value is None:
        return Content(value=value)
    is_exact = abs(value) <= 2**53 if isinstance(value, int) else math.isfinite(value)
    return Content(value=float(value) if is_exact else plain(value))


def as_typed(workbook: Workbook, cell: Cell) -> str:
    """What the formula bar shows. Typing it again changes nothing."""
    value, book = workbook.value(cell), workbook.book
    if formula := workbook.formula_text(cell):
        return formula
    if isinstance(value, str):
        kinds: tuple[ColumnType, ...] = ("number", "boolean", "date", "time")
        is_other = any(Column("", kind).try_parse(value) is not None for kind in kinds)
        return "'" * (is_other or value.startswith(("=", "'"))) + value
    is_dated = isinstance(value, float) and is_date_format(book.style(cell).number_format)
    if isinstance(value, float) and is_dated and (moment := from_serial(value, book.since_1904)):
        return plain(moment.time() if value < 1 else moment if value % 1 else moment.date())
    if isinstance(value, float) and "%" in book.style(cell).number_format:
        return general(value * 100, 15) + "%"
    return general(value, 15)


def _refuse_if_fixed(book: Book, cell: Cell) -> None:
    fills = book.formulas[cell].fills if cell in book.formulas else None
    if fills and (fills.width > 1 or fills.bottom - fills.top > 1):
        raise InputError(f"{address(book, cell)} is part of an array formula, which fills {fills}.")
    table = book.table_at(cell)
    if table and cell[1] < table.area.top + table.header_rows:
        raise InputError(
            f"{address(book, cell)} names a column of {table.name}. Change it in Excel."
        )


def _checked_formula(workbook: Workbook, cell: Cell, typed: str) -> str:
    tree_of(typed)
    model, around = workbook.model, workbook.book.table_at(cell)
    formula = model.resolver.formula(typed[1:], cell)
    if formula.is_foreign or "#REF!" in formula.plain:
        raise InputError(f"That formula cannot be used. {formula.untraced}")
    if unknown := model.engine.unknown(formula.functions):
        raise InputError(f"Sheetlens has no function {', '.join(sorted(unknown))}.")
    parts = list(pattern_of(typed[1:], *cell[1:]))
    for at, part in enumerate(parts):
        if isinstance(part, Function):
            parts[at] = Function(_PREFIXES.get(part.name, "") + part.name)
        elif isinstance(part, Name) and "[" in part.text:
            table, _, inner = part.text[:-1].partition("[")
            if inner.startswith("@"):  # Excel's short form is for the screen only.
                column = inner[1:] if inner[1:2] == "[" else f"[{inner[1:]}]"
                inner = f"[#This Row],{column}".removesuffix(",[]")
            parts[at] = Name(part.sheet, f"{table or (around and around.name)}[{inner}]")
    return text_at(tuple(parts), *cell[1:])
