"""Writes a cell's value by its Excel number format, with English names and separators."""

import calendar
import operator
import re
from datetime import timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from dashboard.reading.book import CellValue
from dashboard.reading.serials import from_serial

_TOKEN = re.compile(
    r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|.', re.I | re.S
)
_CLOCK = re.compile(r"(?i)y+|m+|d+|h+|s+|am/pm|a/p|\[(h+|m+|s+)\]")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+\.?\d*)\]")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_DIGITS = ("0", "#", "?")
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)

Section = tuple[str, ...]


def general(value: CellValue, digits: int = 10) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        is_whole = value.is_integer() and abs(value) < 1e15
        return str(int(value)) if is_whole else f"{value:.{digits}g}".upper()
    return value[0] if isinstance(value, tuple) else value or ""


def is_date_format(number_format: str) -> bool:
    return any(_CLOCK.fullmatch(token) for token in _sections(number_format)[0])


def formatted(value: CellValue, number_format: str, since_1904: bool = False) -> str:
    if not isinstance(value, float):
        return general(value)
    section, shows_sign = _section_for(value, _sections(number_format))
    if any(_CLOCK.fullmatch(token) for token in section):
        return _moment(value, section, since_1904)
    text = " ".join(_number(abs(value), section).split())
    return f"-{text}" if value < 0 and shows_sign and re.search("[1-9]", text) else text


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[Section, ...]:
    sections: list[Section] = [()]
    for token in _TOKEN.findall(number_format or "General"):
        sections[-1:] = [sections[-1], ()] if token == ";" else [(*sections[-1], token)]
    return tuple(sections[:3] if "@" not in sections[-1] or len(sections) == 1 else sections[:-1])


def _section_for(value: float, sections: tuple[Section, ...]) -> tuple[Section, bool]:
    tests = [next(filter(None, map(_CONDITION.fullmatch, one)), None) for one in sections]
    if any(tests):
        for section, test in zip(sections, tests, strict=True):
            if test is None or _TESTS[test[1]](value, float(test[2])):
                return section, not (test and test[1][0] == "<" and float(test[2]) <= 0)
        return ("General",), True
    if value < 0 and len(sections) > 1:
        return sections[1], False
    return sections[2 if value == 0 and len(sections) > 2 else 0], True


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) == 1:
        return token
    return {'"': token[1:-1], "\\": token[1], "_": " ", "*": " ", "[": ""}.get(token[0], token)


def _number(value: float, section: Section) -> str:
    slots = [at for at, token in enumerate(section) if token in _DIGITS]
    texts = [general(value) if t.lower() in ("general", "@") else _literal(t) for t in section]
    if not slots:
        return "".join(texts)
    if "/" in section[slots[0] :] and re.search(r"[#?0]/[?#\d]", "".join(section)):
        return _fraction(value, "".join(section))
    power = next((at for at, t in enumerate(section) if t.lower() in ("e+", "e-")), len(section))
    point = section.index(".") if "." in section[:power] else power
    whole, decimals = [at for at in slots if at < point], [at for at in slots if point < at < power]
    amount = Decimal(f"{value:.15g}").scaleb(2 * section.count("%"))
    if power < len(section):
        digits, _, exponent = f"{float(amount):.{len(decimals)}e}".partition("e")
        return "".join(texts[: slots[0]]) + f"{digits}E{exponent}"
    commas = [at for at, token in enumerate(section) if token == "," and at > slots[0]]
    grouping = [at for at in commas if whole and at < whole[-1]]
    amount = amount.scaleb(-3 * (len(commas) - len(grouping)))
    rounded = amount.quantize(Decimal(1).scaleb(-len(decimals)), context=_WIDE)
    before, _, after = f"{rounded:{',' if grouping else ''}f}".partition(".")
    before = before.lstrip("0").zfill(sum(section[at] == "0" for at in whole))
    for at in commas:
        texts[at] = ""
    for at in reversed(whole[1:]):
        texts[at], before = ("", before) if grouping else (before[-1:], before[:-1])
    first = whole[0] if whole else min(point, slots[0])
    texts[first] = before + ("" if whole else texts[first])
    for place, at in enumerate(decimals):
        texts[at] = after[place] if section[at] == "0" or after[place:].strip("0") else ""
    return "".join(texts)


def _fraction(value: float, written: str) -> str:
    before, _, after = written.partition("/")
    whole = int(value) if re.search(r"[#0?]\\? +[#0?]", before) else 0
    if fixed := re.match(r"[1-9]\d*", after):
        above, below = round((value - whole) * int(fixed[0])), int(fixed[0])
    else:
        most = 10 ** sum(letter in _DIGITS for letter in after) - 1
        above, below = Fraction(value - whole).limit_denominator(max(most, 1)).as_integer_ratio()
    if above % below == 0:
        return str(whole + above // below)
    return f"{whole or ''} {above}/{below}"


def _moment(days: float, section: Section, since_1904: bool) -> str:
    moment = from_serial(days, since_1904)
    if moment is None:
        return general(days)
    if "0" not in section:
        moment += timedelta(milliseconds=500)
    fields = [(at, token.lower()) for at, token in enumerate(section) if _CLOCK.fullmatch(token)]
    kinds = ["", *(token.strip("[")[0] for _, token in fields), ""]
    texts, thousandths = list(map(_literal, section)), iter(f"{moment.microsecond:06}")
    for place, (at, token) in enumerate(fields, 1):
        kind, size = kinds[place], len(token.strip("[]"))
        is_minute = (
            kind == "m" and size < 3 and (kinds[place - 1] == "h" or kinds[place + 1] == "s")
        )
        if token[0] == "[":
            texts[at] = f"{round(days * 86400) // {'h': 3600, 'm': 60, 's': 1}[kind]:0{size}}"
        elif kind == "a":
            texts[at] = ("AM", "PM")[moment.hour >= 12][: size // 2]
        elif kind == "y":
            texts[at] = str(moment.year)[-2 if size < 3 else 0 :]
        elif size > 2 and kind in "md":
            name = calendar.month_name[moment.month] if kind == "m" else f"{moment:%A}"
            texts[at] = name[: {3: 3, 5: 1}.get(size)]
        else:
            hour = (moment.hour - 1) % 12 + 1 if "a" in kinds else moment.hour
            numbers = {"m": moment.month, "d": moment.day, "h": hour, "s": moment.second}
            texts[at] = f"{moment.minute if is_minute else numbers[kind]:0{min(size, 2)}}"
    pairs = zip(section, texts, strict=True)
    return "".join(
        next(thousandths, "0") if token == "0" else text for token, text in pairs
    ).strip()
