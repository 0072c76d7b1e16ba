"""What a person can set in the sheet."""

from typing import Annotated

from pydantic import Field

from dashboard.view.base import Frozen
from dashboard.view.column_names import ColumnName

NARROWEST_COLUMN = 48
WIDEST_COLUMN = 4000


class Sort(Frozen):
    column: ColumnName
    descending: bool = False


class Sheet(Frozen):
    """The sheet's settings: scroll position, search text and layout of the columns."""

    start: Annotated[int, Field(ge=0, le=2**53)] = 0
    count: Annotated[int, Field(ge=0, le=2**53)] = 20
    """How many rows a report lists. The page shows as many as fit."""
    find: str = ""
    order: tuple[ColumnName, ...] = ()
    """Columns from left to right. Those left out follow in file order."""
    hidden: tuple[ColumnName, ...] = ()
    pinned: tuple[ColumnName, ...] = ()
    widths: dict[ColumnName, Annotated[int, Field(ge=NARROWEST_COLUMN, le=WIDEST_COLUMN)]] = Field(
        default_factory=dict
    )
