"""Dates and times as people write them.

Each text is cut at its first colon. Both the days with their hours and the minutes with what
follows repeat far more than the whole texts do, so that few need the slow patterns.
"""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.reading.text import TEXT, Mask, holds, mask, matches, only, quoted
from dashboard.reading.types.calendar import MONTHS, ZONE_HOURS
from dashboard.reading.types.parsed import Conventions, Parsed, StaysText, Texts

Integers = NDArray[np.int64]

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_MONTH = rf"(?P<name>{'|'.join(MONTHS)})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_BY = r"(?:[-/.]|,? +(?:of |de )?)"
_DAYS = [
    r"(?P<year>\d{4})[-/.年년] ?(?P<month>\d\d?)[-/.月월] ?(?P<day>\d\d?)[日일.]?",
    rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_YEAR}",
    r"(?P<first>\d\d?)\. ?(?P<second>\d\d?)\. ?(?P<year>\d{4})",
    r"(?P<first>\d\d)\.(?P<second>\d\d)\.(?P<year>\d\d)",  # Any shorter may be a version.
    f"{_DAY}{_BY}?{_MONTH}{_BY}?{_YEAR}",
    f"{_MONTH}{_BY}{_DAY}{_BY}{_YEAR}",
    rf"(?P<year>\d{{4}}){_BY}{_MONTH}{_BY}{_DAY}",
    rf"{_MONTH}(?:[-/]| +(?:de )?)(?P<year>\d{{4}})",
    rf"{_MONTH}-(?P<year>\d\d)",
]
_HOUR = r"(?:t|,? +(?:at )?)(?P<hour>\d\d?)"
_MINUTES = (
    r"(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r"(?:[ \x{a0}\x{202f}]?(?P<half>[ap])\.?m\.?)?"
)
_ZONE = (
    rf" ?(?P<zone>{'|'.join(ZONE_HOURS)})?"
    r"(?:(?P<sign>[+-])(?P<hours>[01]?\d):?(?P<minutes>[0-5]\d)?)?"
)
_ISO_DAY = r"\d{4}-\d\d-\d\d"
_ISO_MOMENT = rf"{_ISO_DAY}[T ]\d\d:\d\d(:\d\d(\.\d{{1,6}})?)?"
_ISO = {
    _ISO_DAY: pa.date32(),
    f"{_ISO_MOMENT}|{_ISO_DAY}": pa.timestamp("us"),
    rf"{_ISO_MOMENT}(Z|[+-]\d\d(:?\d\d)?)": pa.timestamp("us", "UTC"),
}
_LAST_YEAR_OF_THIS_CENTURY = 49
_MINUTE = 60 * 10**6
_HOUR_LONG, _DAY_LONG = 60 * _MINUTE, 24 * 60 * _MINUTE
_FIRST, _LAST = np.array(["0001-01-01", "9999-12-31T23:59:59.999999"], "M8[us]").astype(np.int64)
_IN_UTC = "It has time zones, and is shown in UTC."


def _unnamed(pattern: str) -> str:
    return re.sub(r"\?P<\w+>", "?:", pattern)


MOMENT = _unnamed(f"(?i:{_WEEKDAY}(?:{'|'.join(_DAYS)})(?:{_HOUR}:{_MINUTES}{_ZONE})?)")
TIME = _unnamed(rf"(?i:\d\d?:{_MINUTES})")


class _Fields:
    """The named groups of the first pattern that each text fits."""

    def __init__(self, text: pa.Array, patterns: list[str]) -> None:
        encoded = pc.dictionary_encode(text)
        self._rows, distinct = encoded.indices.to_numpy(), pc.utf8_lower(encoded.dictionary)
        self._groups: dict[str, pa.Array] = {}
        fits = np.zeros(len(distinct), dtype=bool)
        for pattern in patterns:
            found = pc.extract_regex(only(distinct, ~fits), f"^(?:{pattern})$")
            fits |= mask(found.is_valid())
            for field, group in zip(found.type, found.flatten(), strict=True):
                self._groups[field.name] = pc.coalesce(self._groups.get(field.name, group), group)
            if np.all(fits | mask(pc.equal(distinct, ""))):
                break
        self._nothing = pa.nulls(len(distinct), TEXT)
        self.fit: Mask = fits[self._rows]

    def _group(self, name: str) -> pa.Array:
        return self._groups.get(name, self._nothing).fill_null("")

    def _spread(self, values: pa.Array) -> Integers:
        return np.asarray(values.cast(pa.int64()).fill_null(0).take(self._rows))

    def length(self, name: str) -> Integers:
        return self._spread(pc.binary_length(self._group(name)))

    def number(self, name: str) -> Integers:
        """A named group as an integer for each text, or 0 where it is not there."""
        return self._spread(pc.ascii_lpad(self._group(name), 1, "0"))

    def meaning(self, name: str, words: dict[str, int]) -> Integers:
        places = pc.index_in(self._group(name), pa.array(list(words), TEXT))
        return self._spread(pa.array(list(words.values())).take(places))


@dataclass(frozen=True)
class _Cut:
    heads: pa.Array
    tails: pa.Array
    timed: Mask

    @classmethod
    def of(cls, text: pa.Array) -> "_Cut":
        ended = pc.binary_join_element_wise(text, pa.scalar("", TEXT), pa.scalar(":", TEXT))
        parts = pc.split_pattern(ended, ":", max_splits=1)
        tails = pc.utf8_slice_codeunits(pc.list_element(parts, 1), 0, -1)
        return cls(pc.list_element(parts, 0), tails, mask(pc.match_substring(text, ":")))


def _clock(hour: Integers, rest: _Fields) -> tuple[Integers, Mask]:
    """Microseconds since midnight, and whether each is a time of day."""
    half = rest.meaning("half", {"a": 1, "p": 2})
    valid = rest.fit & (hour < np.where(half, 13, 24))
    hour = np.where(half, hour % 12 + 12 * (half - 1), hour)
    nanoseconds = rest.number("fraction") * 10 ** (9 - rest.length("fraction"))
    seconds = (hour * 60 + rest.number("minute")) * 60 + rest.number("second")
    return seconds * 10**6 + nanoseconds // 1000, valid


def read_times(texts: Texts, _: Conventions) -> Parsed:
    cut = _Cut.of(texts.text)
    hours = _Fields(cut.heads, [r"(?P<hour>\d\d?)"])
    since_midnight, valid = _clock(hours.number("hour"), _Fields(cut.tails, [_MINUTES]))
    return Parsed(pa.array(since_midnight, pa.time64("us"), mask=~(valid & hours.fit)))


def read_moments(texts: Texts, habits: Conventions, day_first: bool | None = None) -> Parsed:
    if (standard := _standard(texts)) is not None:
        return standard
    cut, notes = _Cut.of(texts.text), []
    days = _Fields(cut.heads, [f"{_WEEKDAY}{day}(?:{_HOUR})?" for day in _DAYS])
    first, second = days.number("first"), days.number("second")
    proven = day_first if day_first is not None else _proven_order(texts, first, second)
    order = proven if proven is not None else habits.day_first
    if order is None:
        order = _likelier_order(texts, days, habits)
    monthly = days.fit & (days.length("day") + days.length("first") == 0)
    day = days.number("day") + (first if order else second) + monthly
    month = days.number("month") + days.meaning("name", MONTHS) + (second if order else first)
    year, short = days.number("year"), days.length("year") == 2
    year = year + short * np.where(year <= _LAST_YEAR_OF_THIS_CENTURY, 2000, 1900)
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    dates = months.astype("M8[D]") + (day - 1)
    valid = days.fit & (month >= 1) & (month <= 12) & (dates.astype("M8[M]") == months)
    valid &= (year > 0) & (cut.timed == (days.length("hour") > 0))

    def example(chosen: Mask) -> str:
        read = dates[chosen.argmax()].item()
        return f"{quoted(texts.first(chosen))} is read as {read.day} {read:%B %Y}"

    open_to_doubt = valid & (first != second) & (proven is None)
    if open_to_doubt.any():
        guess = f"{'day' if order else 'month'} first, which the column does not prove"
        notes.append(f"{example(open_to_doubt)}: {guess}.")
    elif (valid & (short | monthly)).any():
        notes.append(f"{example(valid & (short | monthly))}.")
    values = pa.array(dates.astype(np.int32), pa.date32(), mask=~valid)
    if (valid & cut.timed).any():
        values = _with_times(texts, dates.astype(np.int64), valid, days.number("hour"), cut, notes)
    return Parsed(values, tuple(notes), Conventions(day_first=proven), bool(open_to_doubt.any()))


def _standard(texts: Texts) -> Parsed | None:
    """The texts parsed by Arrow, which is several times faster, if all are ISO 8601."""
    text = only(texts.text, texts.rows > 0)
    for pattern, kind in _ISO.items():
        if all(matches(part, pattern).all() for part in (text[:8].drop_null(), text.drop_null())):
            if holds(text, "^(0000|0001-01-01|9999-12-31)").any():  # Python has fewer years.
                return None
            with suppress(pa.ArrowInvalid):
                return Parsed(text.cast(kind), (_IN_UTC,) if getattr(kind, "tz", None) else ())
    return None


def _proven_order(texts: Texts, first: Integers, second: Integers) -> bool | None:
    days, months = (
        texts.count((first > 12) & (second <= 12)),
        texts.count((second > 12) & (first <= 12)),
    )
    if min(days, months) * 10 > max(days, months):
        raise StaysText("It has dates both day first and month first, so it is read as text.")
    return days > months if days or months else None


def _likelier_order(texts: Texts, days: _Fields, habits: Conventions) -> bool:
    numeric = days.length("first") > 0
    if not numeric.any() or habits.semicolons or "." in texts.first(numeric)[:3]:
        return True
    first, second = days.number("first")[numeric], days.number("second")[numeric]
    if bool(np.ptp(first)) != bool(np.ptp(second)):
        steady, days_vary = (second[0], True) if np.ptp(first) else (first[0], False)
        if steady != 1:
            return days_vary  # Days of one month, not the same day of each.
        if np.ptp(days.number("year")[numeric]):
            return not days_vary  # The first of each month, not the start of each January.
    if habits.dollars:
        return False
    # Excel writes 1/2/2024 in the United States, and 01/02/2024 in most other places.
    padded = days.length("first")[numeric] + days.length("second")[numeric] == 4
    return bool(padded.all()) and not holds(texts.text, "(?i)[ap]m$").any()


def _with_times(
    texts: Texts, days: Integers, valid: Mask, hour: Integers, cut: _Cut, notes: list[str]
) -> pa.Array:
    rest = _Fields(cut.tails, [_MINUTES + _ZONE])
    since_midnight, is_time = _clock(hour, rest)
    valid = valid & (is_time | ~cut.timed)
    zoned = valid & (rest.length("zone") + rest.length("sign") > 0)
    offset = rest.number("hours") * _HOUR_LONG + rest.number("minutes") * _MINUTE
    offset = offset * rest.meaning("sign", {"+": 1, "-": -1})
    offset = np.where(offset, offset, rest.meaning("zone", ZONE_HOURS) * _HOUR_LONG)
    moments = days * _DAY_LONG + since_midnight - offset
    if zoned.any():
        if (valid & ~zoned).any():
            example = quoted(texts.first(valid & ~zoned))
            raise StaysText(f"It has time zones, but none for {example}, so it is read as text.")
        notes.append(_IN_UTC)
    if (rest.number("fraction") % 10 ** np.maximum(rest.length("fraction") - 6, 0)).any():
        notes.append("Times finer than a microsecond are cut off.")
    valid &= (moments >= _FIRST) & (moments <= _LAST)
    return pa.array(moments, pa.timestamp("us", "UTC" if zoned.any() else None), mask=~valid)


def numbers_as_dates(text: pa.Array, since_1904: bool) -> pa.Array:
    """Rewrites 20240131, and Excel's counts of days, as dates. Other text is left as it is."""
    text = pc.replace_substring_regex(text, r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3")
    counted = matches(text, r"\d{1,6}(\.\d+)?")
    days = np.asarray(text.filter(counted).cast(pa.float64()))
    # Excel counts a 29 February 1900, which there never was.
    days = days + 1462 if since_1904 else days + (days < 60)
    moments = np.datetime64("1899-12-30") + np.round(days * 86400).astype("m8[s]")
    written = np.datetime_as_string(moments, "s" if (days % 1).any() else "D")
    return pc.replace_with_mask(text, pa.array(counted), pa.array(written.tolist(), TEXT))
