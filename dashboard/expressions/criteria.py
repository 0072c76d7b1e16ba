"""Excel's criteria, as COUNTIF takes them: `>60`, `<>UA`, `Private*`."""

import re
from dataclasses import replace

from dashboard.columns import Column, Scalar, Value
from dashboard.tables.questions import Condition, Interval, like_literal

COMPARISONS = (">=", "<=", ">", "<")
_CRITERIA = re.compile(r"(<>|>=|<=|>|<|=)?(.*)", re.DOTALL)
_SYMBOLS = {">=": "≥", "<=": "≤", "<>": "≠"}
_WILDCARDS = {"*": "%", "?": "_"}


def split_criteria(criteria: Scalar) -> tuple[str, str]:
    """The operator and what follows it."""
    match = _CRITERIA.fullmatch(str(criteria))
    assert match
    return match[1] or "=", match[2]


def criteria_in_words(criteria: Scalar) -> str:
    operator, operand = split_criteria(criteria)
    if operand == "":
        return "not blank" if operator == "<>" else "blank"
    return f"{_SYMBOLS.get(operator, operator)}\N{NO-BREAK SPACE}{operand.strip()}"


def condition_for(column: Column, criteria: Scalar) -> Condition:
    """The condition for criteria. As in Excel, a value of another type equals nothing."""
    operator, operand = split_criteria(criteria)
    nothing = Condition(column.name)
    if operator in COMPARISONS:
        bound = _bound(column, operator, operand)
        if bound is None:
            return nothing
        if operator.startswith(">"):
            return replace(nothing, intervals=(Interval(low=bound, with_low=operator == ">="),))
        return replace(nothing, intervals=(Interval(high=bound, with_high=operator == "<="),))

    if operand == "":
        equal = replace(nothing, blank=True)
    elif column.type == "text":
        equal = replace(nothing, like=_like(operand))
    else:
        value = column.try_parse(operand)
        equal = nothing if value is None else replace(nothing, values=(value,))
    return replace(equal, negated=operator == "<>")


def _bound(column: Column, operator: str, operand: str) -> Value | None:
    if column.type != "text":
        return column.try_parse(operand)
    if operand == "" or Column("", "number").try_parse(operand) is not None:
        return None
    # Spellings that differ only in case are neighbours in text order, capitals first.
    return operand.upper() if operator in (">=", "<") else operand.lower()


def _like(pattern: str) -> str:
    """The LIKE pattern for Excel's wildcards: `*`, `?`, and `~` to take one of them literally."""
    pieces = re.findall(r"~[*?~]|.", pattern, re.DOTALL)
    return "".join(_WILDCARDS.get(piece) or like_literal(piece[-1]) for piece in pieces)
