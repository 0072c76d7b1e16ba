"""What the parsers of each type are given, and what they give back."""

from dataclasses import dataclass

import pyarrow as pa

from dashboard.reading.text import Indexes, Mask


@dataclass(frozen=True)
class Conventions:
    """How the rest of the table is written, which settles what one column leaves open."""

    decimal_mark: str | None = None
    day_first: bool | None = None
    dollars: bool = False
    semicolons: bool = False
    """Semicolons part the cells, as in Excel's files where the comma is the decimal mark."""


@dataclass(frozen=True)
class Texts:
    """The different texts of a column, trimmed. An empty one has no rows."""

    text: pa.Array
    rows: Indexes
    typed: Mask

    def count(self, chosen: Mask) -> int:
        return int(self.rows[chosen].sum())

    def first(self, chosen: Mask) -> str:
        return str(self.text[int(chosen.argmax())].as_py())


@dataclass(frozen=True)
class Parsed:
    """A parser's result: the values, and what they show of how the table is written."""

    values: pa.Array
    """A value for each text. Null where that is not of the type."""
    notes: tuple[str, ...] = ()
    proves: Conventions = Conventions()
    guessed: bool = False
    """The other columns' habits could change the values."""


class StaysText(Exception):
    """Raised when a column must stay text. Any argument is a note that says why."""
