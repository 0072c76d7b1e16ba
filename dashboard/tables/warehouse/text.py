"""The order of text, and searches in it, made the same in every warehouse as in a file."""

import re
from collections.abc import Iterable

import ibis.expr.datatypes as dt

from dashboard.columns import fold
from dashboard.tables.warehouse.fields import Field
from dashboard.tables.warehouse.functions import Expr, exact_text

_BETWEEN = "\x01"
"""Sorts before any letter. PostgreSQL's text cannot hold the one character that is less."""
_PATTERN_PART = re.compile(r"\\.|.", re.DOTALL)


def text_key(text: str) -> str:
    """A key whose order by code point is that of `columns.order_key`."""
    return fold(text) + _BETWEEN + text


def text_of(key: str) -> str:
    parts = key.split(_BETWEEN)
    return _BETWEEN.join(parts[len(parts) // 2 :])


def keyed(text: Expr, alphabet: Iterable[str]) -> Expr:
    """`text_key` as an Ibis expression, for text whose non-ASCII letters are in `alphabet`."""
    folds = {letter: fold(letter) for letter in sorted(alphabet) if fold(letter) != letter}
    # TRANSLATE drops the letters that are left over at the end.
    simple = sorted((one for one in folds if len(folds[one]) < 2), key=lambda one: not folds[one])
    plain = text.translate("".join(simple), "".join(map(folds.__getitem__, simple)))
    plain = plain if simple else text
    for letter, several in folds.items():
        if len(several) > 1:
            plain = plain.replace(letter, several)
    return plain.lower().concat(_BETWEEN, text)


def is_like(field: Field, pattern: str) -> Expr:
    """A LIKE test in any case. It uses a regular expression, since warehouses' ILIKEs differ."""
    parts = "".join(map(_as_regex, _PATTERN_PART.findall(pattern)))
    text = _written(field)
    if not parts.endswith(".*"):  # Java's $ would also match before a last line break.
        text, parts = text.concat(_BETWEEN), f"{parts}{_BETWEEN}$"
    return text.re_search("(?s)" + f"^{parts}".removeprefix("^.*").removesuffix(".*"))


def _as_regex(part: str) -> str:
    if part in ("%", "_"):
        return ".*" if part == "%" else "."
    letter = part[-1]
    cases = {case for case in (letter, letter.lower(), letter.upper()) if len(case) == 1}
    if len(cases) > 1:
        return f"[{''.join(sorted(cases))}]"
    return f"\\{letter}" if letter.isascii() and not letter.isalnum() else letter


def _written(field: Field) -> Expr:
    value = field.stored
    if field.column.type != "number":
        return exact_text(value)
    is_whole = (value.abs() < 1e15).ifelse(value == value.floor(), False)
    return exact_text(is_whole.ifelse(value.cast(dt.int64).cast(dt.string), value.cast(dt.string)))
