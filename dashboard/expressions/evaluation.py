"""Works out a calculated column, a whole column at each step."""

import inspect
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.errors import InputError
from dashboard.expressions.functions import FUNCTIONS, TAKE_RANGES, joined, power
from dashboard.expressions.operands import DIVISION, Kind, Operand, result, to_fifteen_digits
from dashboard.expressions.references import reference_to
from dashboard.expressions.syntax import Tree, tree_of
from dashboard.tables.column_data import ColumnData

_COMPARISONS = {
    "=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_RANKS = {"text": 1, "boolean": 2}
"""In Excel any text is more than any number, and TRUE or FALSE more than both."""


def calculate(formula: str, cells_of: Callable[[str], pa.Array], size: int) -> ColumnData:
    def evaluate(tree: Tree) -> Operand:
        match tree:
            case {
                "node_type": "Literal",
                "value": bool() | float() | int() | str() | None as value,
            }:
                return Operand.constant("" if value is None else value, size)
            case {"node_type": "Reference", "reference": str(text)} if text.startswith("[@"):
                return Operand.of_column(cells_of(text[2:-1]))
            case {"node_type": "Reference", "reference": text}:
                raise InputError(
                    f"“{text}” is not a column. Write one as [@name], and text in quotes."
                )
            case {"node_type": "UnaryOp", "operator": "+" | "-" | "%" as sign, "operand": inner}:
                number = evaluate(inner).as_number()
                return result("number", number.values / {"+": 1, "-": -1, "%": 100}[sign], number)
            case {"node_type": "BinaryOp", "operator": sign, "left": left, "right": right}:
                return _operate(sign, evaluate(left), evaluate(right))
            case {"node_type": "Function", "name": name, "args": given}:
                return _call(name.upper(), list(map(evaluate, given)), size)
        raise InputError("A calculated column takes columns, numbers, text and functions only.")

    with np.errstate(all="ignore"):
        return evaluate(tree_of(formula)).stored()


def refuse_whole_columns(formula: str, name_of: Callable[[str], str]) -> None:
    """Raises if a function that takes ranges is given `[price]`, to Excel the whole column."""

    def look(part: object, function: str | None) -> None:
        match part:
            case {"node_type": "Reference", "reference": str(text)} if function:
                if re.fullmatch(r"\[\w+\]", text):
                    name = name_of(text[1:-1])
                    raise InputError(
                        f"In {function}, [{name}] is the whole column, and a calculated column "
                        f"sees only its own row. For this row’s cell, write {reference_to(name)}. "
                        "For a total, or each group’s share of it, use a summary or a rich table."
                    )
            case {"node_type": "Function", "name": name, "args": given}:
                look(given, name.upper() if name.upper() in TAKE_RANGES else function)
            case dict() | list():
                for inner in part.values() if isinstance(part, dict) else part:
                    look(inner, function)

    look(tree_of(formula), None)


def _call(name: str, arguments: list[Operand], size: int) -> Operand:
    if name in ("TRUE", "FALSE") and not arguments:
        return Operand.constant(name == "TRUE", size)
    if name not in FUNCTIONS:
        raise InputError(
            f"A calculated column has no function {name}. It has {', '.join(sorted(FUNCTIONS))}."
        )
    signature = inspect.signature(FUNCTIONS[name])
    try:
        signature.bind(*arguments)
    except TypeError:
        wanted = (
            "…"
            if one.kind is one.VAR_POSITIONAL
            else one.name
            if one.default is one.empty
            else f"[{one.name}]"
            for one in signature.parameters.values()
        )
        raise InputError(f"Write it as {name}({', '.join(wanted)}).") from None
    return FUNCTIONS[name](*arguments)


def _operate(sign: str, left: Operand, right: Operand) -> Operand:
    if sign == "&":
        return joined(left, right)
    if sign == "^":
        return power(left, right)
    if sign in _COMPARISONS:
        return result("boolean", _COMPARISONS[sign](_order(left, right), 0), left, right)
    if sign not in _ARITHMETIC:
        raise InputError(f"A calculated column has no operator “{sign}”.")
    # A missing date would count as the year 1900, and give gaps of a century.
    missing = np.any([side.blank & side.kind.startswith("date") for side in (left, right)], axis=0)
    left, right = left.as_number(), right.as_number()
    if sign == "/":
        right = right.failing(right.values == 0, DIVISION)
    values = _ARITHMETIC[sign](left.values, right.values)
    return result(_kind_after(sign, left, right), values, left, right).blanked(missing)


def _kind_after(sign: str, left: Operand, right: Operand) -> Kind:
    """The type of a result: a date moved by days is a date, and the gap between two a number."""
    dated = [side.kind for side in (left, right) if side.kind.startswith("date")]
    dated = dated or [side.kind for side in (left, right) if side.kind == "time"]
    is_moved = len(dated) == 1 and (sign == "+" or (sign == "-" and left.kind in dated))
    return dated[0] if is_moved else "number"


def _order(left: Operand, right: Operand) -> Any:
    """Compares each row, as below, at or above 0. A blank number equals 0, "" and FALSE."""
    for text, other in ((left, right), (right, left)):
        # People write a date to compare with as text, which Excel would rank above any date.
        if (
            text.kind == "text"
            and other.kind.startswith("date")
            and not text.as_number().errors.any()
        ):
            left, right = left.as_number(), right.as_number()
    ranks = [_RANKS.get(side.kind, 0) for side in (left, right)]
    if ranks == [1, 1]:
        first, second = (pc.utf8_lower(side.as_text().values) for side in (left, right))
        return np.asarray(pc.greater(first, second)) * 1 - np.asarray(pc.less(first, second))
    signs = [
        ~side.blank if side.kind == "text" else to_fifteen_digits(side.as_number().values)
        for side in (left, right)
    ]
    gap = signs[0] * 1.0 - signs[1]
    adapts = np.any([side.blank & (side.kind != "text") for side in (left, right)], axis=0)
    return gap if ranks[0] == ranks[1] else np.where(adapts, gap, ranks[0] - ranks[1])
