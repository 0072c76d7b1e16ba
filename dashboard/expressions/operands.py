"""A whole column inside a formula, and Excel's rules for turning one kind into another."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.reading.book import UNIX_DAY
from dashboard.reading.text import TEXT
from dashboard.tables.arrow_values import column_of, plain_cells, to_floats, to_text
from dashboard.tables.column_data import ColumnData

Kind = Literal["number", "date", "datetime", "time", "text", "boolean"]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

ERRORS = (None, "#VALUE!", "#DIV/0!", "#NUM!", "#N/A")
WRONG_VALUE, DIVISION, BAD_NUMBER, NOT_AVAILABLE = range(1, 5)
_DAY = 86_400e6
_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
_DATE = r"^\d{4}-\d\d-\d\d$"


@dataclass(frozen=True)
class Operand:
    """A value in a formula, for every row at once, with each row's error."""

    kind: Kind
    values: Any
    """Arrow text with nulls, or else floats with NaN, for blanks. Dates count days."""
    errors: NDArray[np.int8]
    """An index into `ERRORS` for each row."""
    exact: pa.Array | None = None
    """A column's own values, since a float cannot hold every long id."""

    @classmethod
    def of_column(cls, cells: pa.Array) -> "Operand":
        cells = plain_cells(cells)
        kind, errors = column_of(pa.field("", cells.type)).type, np.zeros(len(cells), np.int8)
        if kind == "text":
            return cls(kind, cells, errors)
        if kind == "integer" or kind == "number":
            return cls("number", to_floats(cells), errors, cells)
        days = to_floats(cells) / (1 if kind == "boolean" else _DAY)
        return cls(kind, days + UNIX_DAY * kind.startswith("date"), errors)

    @classmethod
    def constant(cls, value: bool | float | str, size: int) -> "Operand":
        errors = np.zeros(size, np.int8)
        if isinstance(value, str):
            return cls("text", pa.repeat(pa.scalar(value or None, TEXT), size), errors)
        return cls(
            "boolean" if isinstance(value, bool) else "number", np.full(size, value + 0.0), errors
        )

    @property
    def blank(self) -> Mask:
        if self.kind == "text":
            return np.asarray(pc.equal(self.values, "").fill_null(True))
        return np.asarray(np.isnan(self.values))

    def failing(self, where: Mask, error: int) -> "Operand":
        return replace(
            self, errors=np.where((self.errors == 0) & where, np.int8(error), self.errors)
        )

    def blanked(self, where: Mask) -> "Operand":
        if self.kind == "text":
            return replace(self, values=pc.if_else(where, pa.scalar(None, TEXT), self.values))
        return replace(self, values=np.where(where, np.nan, self.values))

    def as_number(self) -> "Operand":
        """The operand as numbers. A blank is 0, and text is what it spells or an error."""
        if self.kind != "text":
            return replace(self, values=np.where(self.blank, 0, self.values))
        text, nothing = pc.utf8_trim_whitespace(self.values), pa.scalar(None, TEXT)
        numbers = to_floats(pc.if_else(pc.match_substring_regex(text, _NUMBER), text, nothing))
        dates = pc.if_else(pc.match_substring_regex(text, _DATE), text, nothing)
        days = to_floats(pc.strptime(dates, "%Y-%m-%d", "us", error_is_null=True)) / _DAY + UNIX_DAY
        numbers = np.where(self.blank, 0, np.where(np.isnan(numbers), days, numbers))
        number = Operand("number", np.nan_to_num(numbers), self.errors)
        return number.failing(np.isnan(numbers), WRONG_VALUE)

    def as_text(self) -> "Operand":
        """The operand as text. A date reads as in the sheet, where Excel gives its number."""
        if self.kind == "text":
            return replace(self, values=self.values.fill_null(""))
        cells = (
            replace(self, values=to_fifteen_digits(self.values)) if self.kind == "number" else self
        )
        is_exact = self.exact is not None and not pa.types.is_floating(self.exact.type)
        text = pc.utf8_upper(to_text(self.exact if is_exact else cells.stored().values))
        return Operand("text", text.fill_null(""), self.errors)

    def stored(self) -> ColumnData:
        """The operand as a column, with errors as its odd cells."""
        missing = self.blank | (self.errors > 0)
        odd = pa.DictionaryArray.from_arrays(self.errors, pa.array(ERRORS, TEXT))
        return ColumnData(self._arrow(missing), odd if self.errors.any() else None)

    def _arrow(self, missing: Mask) -> pa.Array:
        if self.kind == "text":
            return pc.if_else(missing, pa.scalar(None, TEXT), self.values)
        if self.exact is not None and not self.errors.any():
            return self.exact
        values = np.where(missing, 0, self.values) + 0.0
        is_whole = bool(
            (values == np.floor(values)).all() and np.abs(values).max(initial=0) <= 2**53
        )
        if self.kind == "boolean":
            return pa.array(values != 0, mask=missing)
        if self.kind == "number":
            return pa.array(values.astype(np.int64) if is_whole else values, mask=missing)
        days = values % 1 if self.kind == "time" else np.where(missing, 0, values - UNIX_DAY)
        microseconds = np.round(days * 86_400e3).astype(np.int64) * 1000
        if self.kind == "time":
            return pa.array(microseconds % int(_DAY), pa.time64("us"), mask=missing)
        moments = pa.array(microseconds, pa.timestamp("us"), mask=missing)
        return moments.cast(pa.date32()) if is_whole and self.kind == "date" else moments


def result(kind: Kind, values: Any, *inputs: Operand) -> Operand:
    """An operand with its inputs' first error, or #NUM! where it is no valid number or date."""
    errors = inputs[0].errors
    for other in inputs[1:]:
        errors = np.where(errors > 0, errors, other.errors) if other.errors.any() else errors
    if kind == "text":
        return Operand(kind, values, errors)
    values = np.asarray(values, dtype=np.float64)
    is_bad = (
        ~np.isfinite(values)
        if "date" not in kind
        else ~((values > -693_594) & (values < 2_958_466))
    )
    return Operand(kind, np.where(is_bad, 0, values), errors).failing(is_bad, BAD_NUMBER)


def to_fifteen_digits(values: Floats) -> Floats:
    """The values rounded to Excel's 15 significant digits, so that 0.1 + 0.2 equals 0.3."""
    scale = 10.0 ** np.clip(14 - np.floor(np.log10(np.abs(values))), 0, 22)
    return np.where(np.isfinite(values * scale), np.round(values * scale) / scale, values)


def choose(condition: Mask, yes: Operand, no: Operand) -> Operand:
    """`yes` or `no` for each row. An empty text beside numbers is a blank, as people mean it."""
    errors = np.where(condition, yes.errors, no.errors)
    sides = [side for side in (yes, no) if not (side.blank | (side.errors > 0)).all()] or [yes]
    kinds = {side.kind for side in sides}
    if "text" in kinds or (len(kinds) > 1 and "boolean" in kinds):
        return Operand(
            "text", pc.if_else(condition, yes.as_text().values, no.as_text().values), errors
        )
    kind: Kind = kinds.pop() if len(kinds) == 1 else "number" if "number" in kinds else "datetime"
    first, second = (np.nan if side.kind == "text" else side.values for side in (yes, no))
    return Operand(kind, np.where(condition, first, second), errors)
