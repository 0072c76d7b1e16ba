"""Column types and their values: how they are ordered, written as JSON and read back."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any, Literal

from dashboard.errors import InputError

ColumnType = Literal["integer", "number", "text", "date", "datetime", "time", "boolean"]
ColumnRole = Literal["id", "category", "date", "place", "amount", "rate", "level"]
Value = bool | int | float | str | date | datetime | time
Scalar = bool | int | float | str

HEADER_KEY = b"header"
"""Holds `Column.header` in the metadata of an Arrow field."""
LARGEST_BROWSER_INTEGER = 2**53
_TYPED_NUMBER = re.compile(r"[+-]?((\d{1,3}(,\d{3})+|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?%?", re.I)
_NOT_HANGUL = re.compile("[^\uac00-\ud7a3]+")
"""Korean syllables are in order as they are, and have no accents to lose."""
_WANTED: dict[ColumnType, str] = {
    "integer": "a number",
    "number": "a number",
    "text": "text",
    "date": "a date such as 2024-03-31",
    "datetime": "a date such as 2024-03-31 or 2024-03-31 14:30",
    "time": "a time such as 14:30",
    "boolean": "TRUE or FALSE",
}


@dataclass(frozen=True)
class Column:
    name: str
    type: ColumnType
    utc: bool = False
    """The file gave time zones, so the values were moved to UTC."""
    header: tuple[int, int] | None = None
    """The row and column, from 0, of its name in the file."""
    is_label: bool = field(default=False, compare=False)
    """Its numbers are written without separators. `formatting.as_written` works that out."""

    @property
    def is_numeric(self) -> bool:
        return self.type in ("integer", "number")

    @property
    def is_dated(self) -> bool:
        return self.type in ("date", "datetime")

    @property
    def is_scaled(self) -> bool:
        """Whether it holds numbers, dates or times, all of which Excel holds as numbers."""
        return self.type not in ("text", "boolean")

    def parse(self, given: Scalar) -> Value:
        """The value meant by what a view holds or a person typed."""
        value = self.try_parse(given)
        if value is None:
            raise InputError(f"“{self.name}” needs {_WANTED[self.type]}, not “{given}”.")
        return value

    def try_parse(self, given: Scalar) -> Value | None:
        if self.type == "text":
            return given if isinstance(given, str) else None
        text = str(given).strip()
        if self.type == "boolean":
            return {"true": True, "false": False}.get(text.lower())
        with suppress(ValueError, OverflowError):
            if self.is_numeric:
                number = _parse_number(text)
                return float(number) if self.type == "number" else number
            if isinstance(given, str):
                return _parse_moment(text, self.type)
        return None

    def to_json(self, value: Value | None) -> Scalar | None:
        if isinstance(value, float) and math.isinf(value):
            return "Infinity" if value > 0 else "-Infinity"
        if isinstance(value, datetime):
            return value.isoformat() + ("Z" if self.utc else "")
        return value.isoformat() if isinstance(value, date | time) else value

    def to_view(self, value: Value | None) -> Scalar | None:
        """Like `to_json`, but a long integer is text, since a browser would round it."""
        if isinstance(value, int) and abs(value) > LARGEST_BROWSER_INTEGER:
            return str(value)
        return self.to_json(value)


def _parse_number(text: str) -> int | float:
    text = re.sub(r"^(-?)[$€£]", r"\1", text)
    if text in ("Infinity", "-Infinity", "inf", "-inf"):
        return float(text)
    if not _TYPED_NUMBER.fullmatch(text):
        raise ValueError(text)
    digits = text.replace(",", "")
    if digits.endswith("%"):
        return float(Decimal(digits[:-1]).scaleb(-2))
    return int(digits) if digits.lstrip("+-").isdigit() else float(digits)


def _parse_moment(text: str, kind: ColumnType) -> Value:
    if kind == "time":
        return time.fromisoformat(re.sub(r"^(\d:)", r"0\1", text)).replace(tzinfo=None)
    moment = datetime.fromisoformat(text)
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return moment.date() if kind == "date" and moment.time() == time() else moment


def plain(value: Value) -> str:
    """The value as unrounded text that Excel would read back."""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace("inf", "Infinity")
    if isinstance(value, datetime):
        return f"{value.date()} {plain(value.time())}"
    if isinstance(value, time):
        return value.isoformat("auto" if value.second or value.microsecond else "minutes")
    return value.isoformat() if isinstance(value, date) else str(value)


def fold(text: str) -> str:
    """Text without case or accents. Each letter is folded by itself, so SQL can do the same."""
    if text.isascii():
        return text.lower()
    letters = _NOT_HANGUL.sub(lambda run: unicodedata.normalize("NFKD", run[0]), text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


def order_key(value: Value) -> Any:
    """A sort key for a column's values. Text ignores case and accents, then goes by code point."""
    if isinstance(value, str):
        return fold(value), value
    if type(value) is date:
        return datetime.combine(value, time())
    return value


def header_of(field: Any) -> tuple[int, int] | None:
    if HEADER_KEY not in (field.metadata or {}):
        return None
    row, column = field.metadata[HEADER_KEY].split()
    return int(row), int(column)


def column_letters(index: int) -> str:
    """Excel's name for a column: 0 is A, 26 is AA."""
    rest, letter = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)
