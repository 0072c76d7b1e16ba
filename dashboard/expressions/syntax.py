"""Parses a formula that a person has typed."""

import re
from itertools import accumulate
from typing import Any

import formualizer

from dashboard.errors import InputError

Tree = dict[str, Any]
LONGEST_FORMULA = 2000
_DEEPEST = 64
_MOST_OPERATORS = 200


def tree_of(typed: str) -> Tree:
    """A formula's syntax tree. A long one is refused, since the parser recurses in this process."""
    bare = re.sub(r'"[^"]*"', "", typed)
    depth = max(accumulate((letter == "(") - (letter == ")") for letter in bare), default=0)
    operators = sum(letter in "+-*/^&=<>%:@" for letter in bare)
    if len(typed) > LONGEST_FORMULA or depth > _DEEPEST or operators > _MOST_OPERATORS:
        raise InputError("That formula is too long. Split it in two.")
    if not typed.removeprefix("=").strip():
        raise InputError("Type a formula after the equals sign.")
    try:
        return dict(formualizer.parse(typed).to_dict())
    except (formualizer.ParserError, formualizer.TokenizerError) as error:
        cause = str(error).rpartition(": ")[2].rstrip(".")
        raise InputError(f"That is not a complete formula: {cause}.") from None
