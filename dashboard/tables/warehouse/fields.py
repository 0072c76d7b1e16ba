"""A warehouse's column, brought to the types and blanks that a file's columns have."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property

import ibis
import ibis.expr.datatypes as dt
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.columns import Column, ColumnType, Value
from dashboard.tables.arrow_values import without_zone
from dashboard.tables.warehouse.functions import Expr, exact_text

LONG = dt.Decimal(38, 0)
_LONGEST = 10**38 - 1
_EXACT_IN_A_FLOAT = 15
_KINDS: dict[ColumnType, pa.DataType] = {
    "integer": pa.int64(),
    "number": pa.float64(),
    "text": pa.large_string(),
    "date": pa.date32(),
    "datetime": pa.timestamp("us"),
    "time": pa.time64("us"),
    "boolean": pa.bool_(),
}
_CALENDAR = {"date": (date.min, date.max), "datetime": (datetime.min, datetime.max)}


@dataclass(frozen=True)
class Cut:
    """A place in a column's order: just before a value, or just after it."""

    value: Value
    is_after: bool


@dataclass(frozen=True, eq=False)
class Field:
    """A warehouse's column as Ibis expressions: its stored value, and whether it is filled."""

    column: Column
    stored: Expr
    """The raw value. Tests use it, so that the warehouse can skip what its statistics rule out."""
    filled: Expr

    @classmethod
    def of(cls, name: str, given: Expr) -> "Field":
        type_name, stored = _typed(given)
        is_utc = bool(given.type().is_timestamp() and given.type().timezone)
        filled = stored.notnull()
        if type_name == "number":
            filled &= ~stored.isnan()
        elif type_name == "text":
            filled &= stored.strip() != ""
        elif type_name in _CALENDAR:  # PostgreSQL's “infinity” is no date.
            least, greatest = (constant(end, stored.type()) for end in _CALENDAR[type_name])
            filled &= (stored >= least) & (stored <= greatest)
        return cls(Column(name, type_name, is_utc), stored, filled)

    def moved(self, value: Expr) -> "Field":
        """This field in a new relation that has selected its `value`."""
        return Field(self.column, value, value.notnull())

    @cached_property
    def value(self) -> Expr:
        """The column's expression, with null where it is blank."""
        if self.filled.equals(self.stored.notnull()):
            return self.stored
        return self.filled.ifelse(self.stored, ibis.null(self.stored.type()))

    @property
    def kind(self) -> pa.DataType:
        return pa.decimal128(38) if self.stored.type().is_decimal() else _KINDS[self.column.type]

    def received(self, values: pa.ChunkedArray) -> pa.Array:
        plain = without_zone(values.combine_chunks()).cast(self.kind)
        return pc.add(plain, 0.0) if self.column.type == "number" else plain  # No -0.0.

    def constant(self, value: Value) -> Expr:
        return constant(value, self.stored.type())

    def cut(self, value: Value, is_after: bool) -> Cut:
        """A cut at a value of the column's own type. A view may cut whole numbers at 2.5."""
        kind = self.column.type
        if kind == "integer" and isinstance(value, int | float):
            whole = math.floor(max(-_LONGEST, min(_LONGEST, value)))
            return Cut(whole, is_after if whole == value else value > whole)
        if kind == "number" and isinstance(value, int | float):
            # Spark lets Parquet test first, and there -0.0 is less than 0.0.
            return Cut(float(value) or (0.0 if is_after else -0.0), is_after)
        if kind == "date" and isinstance(value, datetime):
            return Cut(value.date(), is_after or value.time() > time())
        if kind == "datetime" and type(value) is date:
            return Cut(datetime.combine(value, time()), is_after)
        return Cut(value, is_after)

    def held(self, values: tuple[Value, ...]) -> list[Value]:
        """The values that a cell of this column could equal, in the column's type."""
        cuts = ((self.cut(value, False), self.cut(value, True)) for value in values)
        return [after.value for before, after in cuts if before != after]


def constant(value: Value, kind: dt.DataType) -> Expr:
    """An Ibis literal. A float goes as text: SQL reads 0.1 as a decimal, which may differ."""
    if isinstance(value, bool | str):
        return ibis.literal(value)
    if isinstance(value, int):
        return ibis.literal(value) if abs(value) < 2**63 else ibis.literal(str(value)).cast(LONG)
    return ibis.literal(written(value)).cast(kind)


def written(value: Value) -> str:
    """The value as text that every warehouse can cast back."""
    return str(value).replace("inf", "Infinity") if isinstance(value, float) else str(value)


def _typed(given: Expr) -> tuple[ColumnType, Expr]:
    kind = given.type()
    if kind.is_boolean():
        return "boolean", given
    if kind.is_integer():
        return "integer", given.cast(LONG if kind.is_uint64() else dt.int64)
    if kind.is_decimal() and kind.scale == 0 and kind.precision <= LONG.precision:
        return "integer", given.cast(dt.int64 if kind.precision <= 18 else LONG)
    if kind.is_numeric():
        # Through text, so that a 32-bit 0.1 stays 0.1 and a long decimal is rounded once.
        is_exact = kind.is_decimal() and (kind.precision or 0) <= _EXACT_IN_A_FLOAT
        direct = kind.is_float64() or is_exact
        return "number", (given if direct else given.cast(dt.string)).cast(dt.float64)
    if kind.is_timestamp():
        return "datetime", given.cast(dt.timestamp)
    if kind.is_date() or kind.is_time():
        return "date" if kind.is_date() else "time", given
    return "text", exact_text(given)
