"""What a person can set in the Formulas tab."""

from typing import Annotated, Literal

from pydantic import Field

from dashboard.view.base import Frozen

HIGHEST = 1000
MOST_HELD = 8
MOST_TRIED = 500

Follow = Literal["precedents", "dependents", "both"]
Listing = Literal["trace", "audit", "what_if"]


class Held(Frozen):
    """A workbook's cell that is lifted above its sheet, with its precedents or dependents."""

    cell: str
    height: Annotated[float, Field(ge=0, le=HIGHEST)] = 1
    follow: Follow = "precedents"


class Lift(Held):
    """The picked cell, and the other cells that stay lifted with it."""

    held: Annotated[tuple[Held, ...], Field(max_length=MOST_HELD)] = ()
    opened: Annotated[tuple[str, ...], Field(max_length=100)] = ()
    """The large ranges that are drawn cell by cell."""


class FormulasPanel(Frozen):
    listing: Listing = "trace"
    trying: bool = False
    """What is typed is a what-if value, and is not saved."""
