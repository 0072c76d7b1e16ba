"""The functions of calculated columns. A new one is an entry in `FUNCTIONS`."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.errors import InputError
from dashboard.expressions.number_formats import formatted
from dashboard.expressions.operands import (
    BAD_NUMBER,
    DIVISION,
    NOT_AVAILABLE,
    WRONG_VALUE,
    Floats,
    Kind,
    Mask,
    Operand,
    choose,
    result,
    to_fifteen_digits,
)
from dashboard.reading.book import UNIX_DAY
from dashboard.reading.text import TEXT

Function = Callable[..., Operand]


def _or_else(given: Operand | None, value: bool | float, like: Operand) -> Operand:
    return given or Operand.constant(value, len(like.errors))


def _numeric(kind: Kind, compute: Callable[..., Any], *given: Operand) -> Operand:
    numbers = [one.as_number() for one in given]
    return result(kind, compute(*(number.values for number in numbers)), *numbers)


def _of_number(compute: Callable[[Floats], Any], kind: Kind = "number") -> Function:
    return lambda number: _numeric(kind, compute, number)


def _of_text(compute: Callable[[pa.Array], Any], kind: Kind = "text") -> Function:
    return lambda text: result(kind, compute(text.as_text().values), text)


def _each(kind: Kind, compute: Callable[..., str | int | None], *given: Operand) -> Operand:
    """Calls a Python function once for each distinct set of arguments. None becomes #VALUE!."""
    codes = np.zeros(len(given[0].errors), dtype=np.int64)
    for one in given:
        encoded = pc.dictionary_encode(pa.array(one.values) if one.kind != "text" else one.values)
        if len(encoded.dictionary) > 1:
            codes = np.asarray(
                pc.dictionary_encode(
                    codes * len(encoded.dictionary) + encoded.indices.to_numpy()
                ).indices,
                np.int64,
            )
    firsts = np.zeros(codes.max(initial=-1) + 1, dtype=np.int64)
    firsts[codes] = np.arange(len(codes))
    answers = list(map(compute, *(one.values.take(firsts).tolist() for one in given)))
    values = pa.array(answers, TEXT if kind == "text" else pa.float64()).take(codes)
    failed = np.asarray(values.is_null())
    return result(kind, values.fill_null("" if kind == "text" else 0), *given).failing(
        failed, WRONG_VALUE
    )


def _if(condition: Operand, then: Operand, otherwise: Operand | None = None) -> Operand:
    test = condition.as_number()
    chosen = choose(test.values != 0, then, _or_else(otherwise, False, then))
    return replace(chosen, errors=np.where(test.errors > 0, test.errors, chosen.errors))


def _ifs(condition: Operand, then: Operand, *more: Operand) -> Operand:
    if len(more) % 2:
        raise InputError("IFS takes a value after each condition.")
    everywhere = np.ones(len(then.errors), dtype=bool)
    last = Operand.constant("", len(everywhere)).failing(everywhere, NOT_AVAILABLE)
    return _if(condition, then, _ifs(*more) if more else last)


def _logical(combine: Callable[[Mask, Mask], Mask]) -> Function:
    def function(condition: Operand, *more: Operand) -> Operand:
        return _numeric(
            "boolean", lambda *every: reduce(combine, (one != 0 for one in every)), condition, *more
        )

    return function


def _test(holds: Callable[[Operand], Mask]) -> Function:
    return lambda value: Operand("boolean", holds(value) * 1.0, np.zeros_like(value.errors))


def _across(name: str) -> Function:
    """SUM, AVERAGE, MIN or MAX of a row's own cells. As in Excel, it skips blanks and text."""

    def function(number: Operand, *more: Operand) -> Operand:
        given = (number, *more)
        rows = [
            np.full(len(one.errors), np.nan) if one.kind == "text" else one.values for one in given
        ]
        count, total = sum(~np.isnan(row) * 1 for row in rows), np.nansum(rows, axis=0)
        if name == "AVERAGE":
            return result("number", total / np.maximum(count, 1), *given).failing(
                np.equal(count, 0), DIVISION
            )
        if name == "SUM":
            return result("number", total, *given)
        extreme = np.nan_to_num(reduce(np.fmin if name == "MIN" else np.fmax, rows))
        return result(number.kind if number.kind.startswith("date") else "number", extreme, *given)

    return function


def _rounding(whole: Callable[[Floats], Floats]) -> Function:
    def compute(number: Floats, digits: Floats) -> Any:
        scale = 10.0 ** np.abs(np.trunc(digits))
        moved = to_fifteen_digits(np.abs(np.where(digits < 0, number / scale, number * scale)))
        return np.sign(number) * np.where(digits < 0, whole(moved) * scale, whole(moved) / scale)

    return lambda number, digits=None: _numeric(
        "number", compute, number, _or_else(digits, 0, number)
    )


def _mod(number: Operand, divisor: Operand) -> Operand:
    by = divisor.as_number()
    return _numeric("number", np.mod, number, by.failing(by.values == 0, DIVISION))


def power(number: Operand, exponent: Operand) -> Operand:
    return _numeric(
        "number", lambda a, b: np.where((a == 0) & (b == 0), np.nan, a**b), number, exponent
    )


def joined(text: Operand, *more: Operand) -> Operand:
    texts = [one.as_text() for one in (text, *more)]
    return result(
        "text", pc.binary_join_element_wise(*(t.values for t in texts), pa.scalar("", TEXT)), *texts
    )


def _mid(text: Operand, start: Operand, length: Operand) -> Operand:
    def cut(whole: str, first: float, size: float) -> str | None:
        return whole[int(first) - 1 :][: int(size)] if first >= 1 and size >= 0 else None

    return _each("text", cut, text.as_text(), start.as_number(), length.as_number())


def _right(text: Operand, length: Operand | None = None) -> Operand:
    def cut(whole: str, size: float) -> str | None:
        return whole[max(0, len(whole) - int(size)) :] if size >= 0 else None

    return _each("text", cut, text.as_text(), _or_else(length, 1, text).as_number())


def _finding(place: Callable[[str, str, int], int]) -> Function:
    def compute(wanted: str, whole: str, start: float) -> int | None:
        return (
            (place(wanted, whole, int(start) - 1) + 1 or None)
            if 1 <= start <= len(whole) + 1
            else None
        )

    return lambda find, within, start=None: _each(
        "number", compute, find.as_text(), within.as_text(), _or_else(start, 1, find).as_number()
    )


def _search(wanted: str, whole: str, start: int) -> int:
    """The index of the first match for SEARCH, in any case and with wildcards, or -1.

    The pieces between asterisks are found in turn, so none backtracks.
    """
    pieces = [""]
    for token in re.findall(r"~[*?~]|.", wanted, re.S):
        pieces[-1:] = (
            [pieces[-1], ""]
            if token == "*"
            else [pieces[-1] + ("." if token == "?" else re.escape(token[-1]))]
        )
    places = []
    for piece in pieces:
        if not (found := re.compile(piece, re.I | re.S).search(whole, start)):
            return -1
        places.append(found.start())
        start = found.end()
    return places[0]


def _substitute(text: Operand, old: Operand, new: Operand) -> Operand:
    def compute(whole: str, before: str, after: str) -> str | None:
        is_short = len(whole) + whole.count(before) * len(after) < 32_768
        return whole if not before else whole.replace(before, after) if is_short else None

    return _each("text", compute, text.as_text(), old.as_text(), new.as_text())


def _text(value: Operand, number_format: Operand) -> Operand:
    if value.kind == "text":
        return value
    text = _each("text", formatted, value.as_number(), number_format.as_text())
    return text.blanked(value.blank & value.kind.startswith("date"))


def _days(days: Floats) -> Any:
    return (np.floor(np.clip(days, -1e7, 1e7)) - UNIX_DAY).astype(np.int64).astype("datetime64[D]")


def _months(days: Floats) -> Any:
    """The number of months from January 1970 to each serial date."""
    return _days(days).astype("datetime64[M]").astype(np.int64)


def _first_of(months: Any) -> Any:
    month = np.clip(months, -1e6, 1e6).astype(np.int64).astype("datetime64[M]")
    return month.astype("datetime64[D]").astype(np.int64) + UNIX_DAY


def _day(days: Floats) -> Any:
    return np.floor(days) - _first_of(_months(days)) + 1


def _date(year: Floats, month: Floats, day: Floats) -> Any:
    years = np.trunc(year) + 1900 * (year < 1900) - 1970
    return _first_of(years * 12 + np.trunc(month) - 1) + np.trunc(day) - 1


def _month_end(days: Floats, months: Floats) -> Any:
    return _first_of(_months(days) + np.trunc(months) + 1) - 1


def _months_on(days: Floats, months: Floats) -> Any:
    same_day = _first_of(_months(days) + np.trunc(months)) + _day(days) - 1
    return np.minimum(same_day, _month_end(days, months))


def _weekday(date: Operand, numbering: Operand | None = None) -> Operand:
    way = _or_else(numbering, 1, date).as_number()
    way = way.failing(~np.isin(way.values, (1, 2, 3)), BAD_NUMBER)
    return _dated("number", lambda days, n: (np.floor(days) - 1 - (n > 1)) % 7 + (n < 3), date, way)


def _dated(kind: Kind, compute: Callable[..., Any], date: Operand, *more: Operand) -> Operand:
    """Computes a function of dates. A blank gives a blank, where Excel would use the year 1900."""
    missing = [one.blank for one in (date, *more) if one is date or one.kind.startswith("date")]
    return _numeric(kind, compute, date, *more).blanked(np.any(missing, axis=0))


def _of_date(compute: Callable[[Floats], Any]) -> Function:
    return lambda date: _dated("number", compute, date)


def _seconds(days: Floats) -> Any:
    return np.round(days % 1 * 86_400)


TAKE_RANGES = ("SUM", "AVERAGE", "MIN", "MAX", "AND", "OR", "CONCAT")

FUNCTIONS: dict[str, Function] = {
    "IF": _if,
    "IFS": _ifs,
    "IFERROR": lambda value, otherwise: choose(value.errors == 0, value, otherwise),
    "AND": _logical(np.logical_and),
    "OR": _logical(np.logical_or),
    "NOT": _of_number(partial(np.equal, 0), "boolean"),
    "ISBLANK": _test(lambda value: value.blank & (value.errors == 0)),
    "ISERROR": _test(lambda value: value.errors > 0),
    "ISNUMBER": _test(lambda v: ~v.blank & (v.errors == 0) & (v.kind not in ("text", "boolean"))),
    **{name: _across(name) for name in ("SUM", "AVERAGE", "MIN", "MAX")},
    "ABS": _of_number(np.abs),
    "INT": _of_number(np.floor),
    "SIGN": _of_number(np.sign),
    "SQRT": _of_number(np.sqrt),
    "EXP": _of_number(np.exp),
    "LN": _of_number(np.log),
    "LOG10": _of_number(np.log10),
    "VALUE": _of_number(np.positive),
    "MOD": _mod,
    "POWER": power,
    "ROUND": _rounding(lambda size: np.floor(size + 0.5)),
    "ROUNDUP": _rounding(np.ceil),
    "ROUNDDOWN": _rounding(np.floor),
    "CONCAT": joined,
    "CONCATENATE": joined,
    "LEN": _of_text(pc.utf8_length, "number"),
    "UPPER": _of_text(pc.utf8_upper),
    "LOWER": _of_text(pc.utf8_lower),
    "PROPER": _of_text(pc.utf8_title),
    "TRIM": _of_text(lambda text: pc.utf8_trim(pc.replace_substring_regex(text, " +", " "), " ")),
    "LEFT": lambda text, length=None: _mid(
        text, _or_else(None, 1, text), _or_else(length, 1, text)
    ),
    "MID": _mid,
    "RIGHT": _right,
    "FIND": _finding(lambda wanted, whole, start: whole.find(wanted, start)),
    "SEARCH": _finding(_search),
    "SUBSTITUTE": _substitute,
    "TEXT": _text,
    "DATE": lambda year, month, day: _numeric("date", _date, year, month, day),
    "DATEVALUE": lambda text: _dated("date", np.floor, text),
    "YEAR": _of_date(lambda days: _months(days) // 12 + 1970),
    "MONTH": _of_date(lambda days: _months(days) % 12 + 1),
    "DAY": _of_date(_day),
    "HOUR": _of_date(lambda days: _seconds(days) // 3600 % 24),
    "MINUTE": _of_date(lambda days: _seconds(days) // 60 % 60),
    "SECOND": _of_date(lambda days: _seconds(days) % 60),
    "WEEKDAY": _weekday,
    "DAYS": lambda end, start: _dated("number", lambda a, b: np.floor(a) - np.floor(b), end, start),
    "EDATE": lambda date, months: _dated("date", _months_on, date, months),
    "EOMONTH": lambda date, months: _dated("date", _month_end, date, months),
}
