"""Numbers as people write them: 1,234.5 or 1.234,5, with a currency, a % or brackets."""

from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.reading.text import LONG_INTEGER, TEXT, Mask, holds, mask, matches, only, quoted
from dashboard.reading.types.parsed import Conventions, Parsed, StaysText, Texts

_GAP = r"[ \x{a0}\x{202f}\x{2009}]"
_SIGN = r"[-+−–]"
_CODES = (
    "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|BRL|MXN|ZAR"
    "|SEK|NOK|DKK|PLN|CZK|HUF|RUB|KRW|SGD|HKD"
)
_SYMBOL = r"(?:(?:US|AU|CA|NZ|HK|[ACRS])?\p{Sc}|kr|zł|Kč|Ft|Rs|円|元)"
CURRENCY = f"(?:{_SYMBOL}|{_CODES})"
_DIGITS_IN_A_FLOAT = 15
_SAMPLE = 256


@cache
def _plain(mark: str) -> str:
    return rf"[+-]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?|(?i:inf|infinity))"


@cache
def _dressed(mark: str) -> str:
    group = "[,]" if mark == "." else "[.]"
    thousands = "|".join(rf"[1-9]\d{{0,2}}(?:{by}\d{{3}})+" for by in (group, _GAP, "['’]"))
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""
    digits = rf"(?:(?:{thousands}{lakhs}|\d+)(?:[{mark}]\d+)?|[{mark}]\d+)"
    # Without a gap, CAD100 is more likely a part than a price.
    before, after = f"(?:{_SYMBOL}{_GAP}*|(?:{_CODES}){_GAP}+)?", f"(?:{_GAP}*(?:%|{CURRENCY}))?"
    return "|".join(
        [
            f"(?:{_SIGN}{_GAP}?{before}|{before}{_SIGN}?){digits}{after}",
            f"{before}{digits}-{after}",
            rf"{before}\({_GAP}*{before}{digits}{after}\){after}",
        ]
    )


def _pattern(mark: str) -> str:
    return f"{_plain(mark)}|{_dressed(mark)}"


NUMBER = f"{_pattern('.')}|{_pattern(',')}"
_CODE = r"[+-]?0\d.*|\+\d{7,}|\+[\d ]{10,}"


def read_numbers(texts: Texts, habits: Conventions, chosen_mark: str | None = None) -> Parsed:
    """Parses texts as numbers. With a chosen decimal mark, whatever can be a number is one."""
    text, filled = texts.text, texts.rows > 0
    if not chosen_mark and _has_codes(texts):
        raise StaysText
    mark, proven, example = (chosen_mark, False, None) if chosen_mark else _mark(texts, habits)
    if mark == "," and texts.typed.any():
        text = pc.if_else(texts.typed, pc.replace_substring(text, ".", ","), text)
    plain = matches(text, _plain(mark))
    digits, dressed, notes = only(text, plain), filled & ~plain, []
    if dressed.any():
        dressed[dressed] = matches(text.filter(dressed), _dressed(mark))
    if dressed.any():
        written = text.filter(dressed)
        notes += _units(written, bool(plain.any()), lenient=bool(chosen_mark))
        digits = pc.replace_with_mask(digits, pa.array(dressed), _undress(written, mark))
    if mark == ",":
        digits = pc.replace_substring(digits, ",", ".")
    values = _exact(digits, rounding_allowed=bool(chosen_mark))
    if example is not None and (habits.decimal_mark != "." or "," in example):
        like = "1,234" if "," in example else "1.234"
        meant = "a little more than 1" if mark in like else "1234"
        notes.append(f"A number such as “{like}” can be read in two ways, and is taken as {meant}.")
    elif mark == "," and not chosen_mark:
        notes.append("The comma is read as the decimal mark.")
    proves = Conventions(mark if proven else None, dollars="Amounts are in $." in notes)
    return Parsed(values, tuple(notes), proves, guessed=example is not None)


def _has_codes(texts: Texts) -> bool:
    """Whether a number would lose a leading zero, a telephone's + or the E of 12E3."""
    if matches(texts.text[:8], r"|\d+E\d+").all() and matches(texts.text, r"|\d+E\d+").all():
        return True
    suspects = texts.text.filter(holds(texts.text, r"^(?:[+-]?0\d|\+)"))
    return bool(len(suspects) and (matches(suspects, _CODE) & matches(suspects, NUMBER)).any())


def _mark(texts: Texts, habits: Conventions) -> tuple[str, bool, str | None]:
    """The decimal mark, whether the column proves it, and if not, a text that it matters for."""
    dots, commas = (mask(pc.match_substring(texts.text, mark)) & ~texts.typed for mark in ".,")
    marked = np.flatnonzero(dots | commas)
    if not len(marked):
        return ".", False, None
    for tried in (marked[:: len(marked) // _SAMPLE + 1], marked):
        text, rows = texts.text.take(tried), texts.rows[tried]
        point, comma = matches(text, _pattern(".")), matches(text, _pattern(","))
        lead = rows[point & ~comma].sum() - rows[comma & ~point].sum()
        if lead:
            return "." if lead > 0 else ",", True, None
    if not (point & comma).any():
        return ".", False, None
    example = text.filter(point & comma)[0].as_py()
    european = (habits.semicolons and "," in example) or example.endswith("€")
    # 850 beside 1.200: a writer of decimals would have put 850.000, or 1.2.
    bare = ~dots & ~texts.typed & holds(texts.text, r"\d")
    european |= bool(
        bare.any() and holds(texts.text.filter(dots), r"0\D*$").any() and "," not in example
    )
    return habits.decimal_mark or ("," if european else "."), False, example


def _undress(written: pa.Array, mark: str) -> pa.Array:
    def where(pattern: str, text: str) -> pa.Array:
        return pc.if_else(holds(written, pattern), pa.scalar(text, TEXT), pa.scalar("", TEXT))

    digits = pc.replace_substring_regex(written, f"[^0-9{mark}]+", "")
    # An exponent moves the point exactly, which dividing by 100 does not.
    parts = where("[-−–(]", "-"), digits, where("%", "e-2")
    return pc.binary_join_element_wise(*parts, pa.scalar("", TEXT))


def _units(written: pa.Array, some_plain: bool, lenient: bool) -> list[str]:
    signs = pc.unique(pc.replace_substring_regex(written, rf"[\d.,'’()+−–-]+|{_GAP}", ""))
    units = sorted(signs.to_pylist())
    currencies = [unit for unit in units if unit not in ("", "%")]
    notes = []
    if len(currencies) > 1 and not lenient:
        raise StaysText(f"It mixes {currencies[0]} and {currencies[1]}, so it is read as text.")
    if currencies:
        notes.append(f"Amounts are in {' and '.join(currencies[:5])}.")
    if "%" in units:
        mixed = " Cells without % are read as they stand." if some_plain or len(units) > 1 else ""
        notes.append(f"Percentages are read as fractions: 12.5% is 0.125.{mixed}")
    if holds(written, r"\(|\d-").any():
        notes.append("Numbers in brackets, or with a minus after them, are read as negative.")
    return notes


def _exact(digits: pa.Array, rounding_allowed: bool) -> pa.Array:
    if not holds(digits, "[^0-9+-]").any():
        whole = pc.ascii_ltrim(digits, "+")
        try:
            return whole.cast(pa.int64())
        except pa.ArrowInvalid:
            if pc.max(pc.binary_length(pc.ascii_ltrim(whole, "-"))).as_py() <= 38:
                return whole.cast(LONG_INTEGER)
    numbers = pc.add(digits.cast(pa.float64()), 0.0)  # Adding 0.0 turns -0.0 into 0.0.
    large: Mask = mask(pc.greater_equal(pc.abs(numbers), 10.0**_DIGITS_IN_A_FLOAT))
    if large.any() and not rounding_allowed:
        # A float would round a long id, and turn a code such as 12E456 into infinity.
        for written in digits.filter(large).to_pylist():
            rounded = written.lstrip("+-").isdigit() and (
                len(written) > 38 or int(written) != float(written)
            )
            if rounded or (abs(float(written)) == np.inf and "inf" not in written.lower()):
                raise StaysText(f"A number cannot hold {quoted(written)}, so it is read as text.")
    return numbers
