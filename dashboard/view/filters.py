"""What a person can set to select rows."""

from dashboard.view.base import Frozen, Given, Range


class Filter(Frozen):
    """Keeps the rows that are in any of the ranges or have any of the values. None is a blank."""

    column: str
    ranges: tuple[Range, ...] = ()
    values: tuple[Given | None, ...] = ()
