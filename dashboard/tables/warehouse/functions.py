"""Functions that Ibis lacks or spells unevenly. Each driver gives its own SQL for them."""

from typing import Any

import ibis
import ibis.expr.datatypes as dt

PREFIX = "sheetlens_"

Expr = Any
"""An Ibis expression, of a column or of a table."""


def _declared(name: str, result: dt.DataType) -> Expr:
    def function(x):  # type: ignore[no-untyped-def]
        """A stub whose argument is unannotated, so that Ibis takes any type."""

    function.__annotations__["return"] = result
    return ibis.udf.scalar.builtin(name=PREFIX + name)(function)


exact_text = _declared("exact_text", dt.string)
"""A value as text that is compared by code point, whatever collation the column has."""
letters = _declared("letters", dt.Array(dt.string))
microseconds = _declared("microseconds", dt.int64)
"""A date or time as microseconds since 1970, or since midnight."""


def folded(parts: list[Expr], join: Any) -> Expr:
    """Reduces the parts with `join` in a balanced tree. A chain would be too deep to compile."""
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) // 2
    return join(folded(parts[:middle], join), folded(parts[middle:], join))
