"""Decides a column's type from all of its text. What fits no type stays text."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.reading.choices import TypeChoice
from dashboard.reading.grid import Cells
from dashboard.reading.model import ReadColumn
from dashboard.reading.text import (
    TEXT,
    Indexes,
    Mask,
    holds,
    listed,
    mask,
    matches,
    narrow,
    only,
    quoted,
    trim,
)
from dashboard.reading.types.booleans import BOOLEAN, read_booleans
from dashboard.reading.types.markers import MARKER
from dashboard.reading.types.moments import (
    MOMENT,
    TIME,
    numbers_as_dates,
    read_moments,
    read_times,
)
from dashboard.reading.types.numbers import NUMBER, read_numbers
from dashboard.reading.types.parsed import Conventions, Parsed, StaysText, Texts

Parser = Callable[[Texts, Conventions], Parsed]

MOST_STRAYS = 0.02
_SAMPLE = 64
_MOST_CODES = 20_000
_PLAIN_NUMBER = r"-?\d+(\.\d+)?"
_CODE = r"[A-Za-z]+[-_]?\d+[A-Za-z]*|\d+[-_]?[A-Za-z]+\d*"
_TYPES: list[tuple[str, str, Parser]] = [
    ("numbers", NUMBER, read_numbers),
    ("dates", MOMENT, read_moments),
    ("times", TIME, read_times),
    ("yes or no", BOOLEAN, read_booleans),
]
_CHOSEN: dict[TypeChoice, Parser] = {
    "number": partial(read_numbers, chosen_mark="."),
    "number_comma": partial(read_numbers, chosen_mark=","),
    "day_first": partial(read_moments, day_first=True),
    "month_first": partial(read_moments, day_first=False),
    "date_1904": partial(read_moments, day_first=True),
    "time": read_times,
    "boolean": partial(read_booleans, chosen=True),
}


def infer_all(
    columns: Sequence[Cells], choices: Sequence[TypeChoice | None], semicolons: bool = False
) -> list[ReadColumn]:
    """Types each column. One that could be read in two ways follows those that cannot."""
    habits = Conventions(semicolons=semicolons)
    with ThreadPoolExecutor(2) as pool:
        read = list(pool.map(partial(_infer, habits=habits), columns, choices))
    marks = {parsed.proves.decimal_mark for _, parsed in read} - {None}
    orders = {parsed.proves.day_first for _, parsed in read} - {None}
    shown = replace(
        habits,
        decimal_mark=marks.pop() if len(marks) == 1 else None,
        day_first=orders.pop() if len(orders) == 1 else None,
        dollars=any(parsed.proves.dollars for _, parsed in read),
    )
    return [
        _infer(cells, choice, shown)[0] if parsed.guessed and shown != habits else column
        for cells, choice, (column, parsed) in zip(columns, choices, read, strict=True)
    ]


def _infer(
    cells: Cells, choice: TypeChoice | None, habits: Conventions
) -> tuple[ReadColumn, Parsed]:
    rows = cells.repeats()
    used = rows > 0
    entries = cells.entries if used.all() else cells.entries.filter(used)
    typed = np.zeros(len(entries), dtype=bool) if cells.typed is None else cells.typed[used]
    entries = _unwrapped(entries)
    text = _with_plain_digits(trim(entries))
    filled = mask(pc.not_equal(text, ""))
    texts = Texts(text, rows[used] * filled, typed)
    try:
        if choice:
            parsed = _as_chosen(texts, choice, habits)
        else:
            parsed = _decide(texts, habits, from_text_file=cells.typed is None)
    except StaysText as reason:
        parsed = Parsed(only(entries, filled), reason.args)

    return _column(cells.indices, rows, texts, parsed), parsed


def _column(indices: Indexes, rows: Indexes, texts: Texts, parsed: Parsed) -> ReadColumn:
    """The column from its parsed entries. Unused entries become blanks, so the indices hold."""
    used = rows > 0
    entries = parsed.values.take(pa.array(np.cumsum(used) - 1, mask=~used))
    column = ReadColumn(
        pa.DictionaryArray.from_arrays(indices, entries, safe=False), parsed.notes, repeats=rows
    )
    if len(entries) > len(indices) / 2:
        column = ReadColumn(entries.take(indices), parsed.notes)
    odd = np.flatnonzero((texts.rows > 0) & mask(parsed.values.is_null()))
    if not len(odd):
        return column
    # Entry 0 is for the cells that are not odd.
    words = pa.concat_arrays([pa.nulls(1, TEXT), texts.text.take(odd)])
    places = narrow(np.zeros(len(rows), dtype=np.int8), len(words))
    places[np.flatnonzero(used)[odd]] = np.arange(1, len(words))
    return replace(
        column, odd=pa.DictionaryArray.from_arrays(places.take(indices), words, safe=False)
    )


def _unwrapped(entries: pa.Array) -> pa.Array:
    """The entries without the ="007" wrapping that exports use to make Excel keep zeros."""
    if not pc.any(pc.starts_with(entries, '="')).as_py():
        return entries
    return pc.replace_substring_regex(entries, '^="([^"]*)"$', r"\1")


def _with_plain_digits(text: pa.Array) -> pa.Array:
    """The text with full-width digits, which East Asian keyboards type, made plain."""
    if pc.all(pc.string_is_ascii(text)).as_py() is not False:
        return text
    wide = holds(text, r"[\x{ff10}-\x{ff19}]")
    if not wide.any():
        return text
    return pc.replace_with_mask(text, pa.array(wide), pc.utf8_normalize(text.filter(wide), "NFKC"))


def _as_chosen(texts: Texts, choice: TypeChoice, habits: Conventions) -> Parsed:
    if choice == "text":
        raise StaysText
    if choice in ("day_first", "month_first", "date_1904"):
        texts = replace(texts, text=numbers_as_dates(texts.text, choice == "date_1904"))
    return _CHOSEN[choice](texts, habits)


def _decide(texts: Texts, habits: Conventions, from_text_file: bool) -> Parsed:
    if (from_text_file or texts.typed.all()) and _are_integers(texts):
        return Parsed(only(texts.text, texts.rows > 0).cast(pa.int64()))
    kind, parse = _likely_type(texts)
    parsed = parse(texts, habits)
    read = mask(parsed.values.is_valid())
    strays = (texts.rows > 0) & ~read
    if strays.any():
        strays[strays] = ~matches(texts.text.filter(strays), MARKER)
    if not read.any():
        raise StaysText
    if texts.count(strays) > MOST_STRAYS * texts.rows.sum():
        words = pc.unique(texts.text.filter(strays))
        named = listed((quoted(word.as_py()) for word in words), len(words), most=3)
        raise StaysText(f"It is mostly {kind}, but is read as text because of {named}.")
    if kind == "numbers":
        _refuse_codes(texts, parsed, strays)
        return _with_notes_on_spelling(texts, parsed, read & ~texts.typed, from_text_file)
    return parsed


def _are_integers(texts: Texts) -> bool:
    """Whether all are plain integers. One quick pattern settles this commonest case."""
    parts = [texts.text[:8], texts.text][len(texts.text) < _SAMPLE :]
    return bool(texts.rows.any()) and all(
        matches(part, r"|0|-?[1-9]\d{0,17}").all() for part in parts
    )


def _likely_type(texts: Texts) -> tuple[str, Parser]:
    """The likeliest type's name and parser, by a sample so that words are not searched in full."""
    tried = np.flatnonzero(texts.rows)
    if len(tried) > _SAMPLE:
        repeated = tried[texts.rows[tried] > 1]
        commonest = repeated[np.argsort(-texts.rows[repeated], kind="stable")[:_SAMPLE]]
        tried = np.union1d(commonest, tried[:: len(tried) // _SAMPLE])
    text, rows = texts.text.take(tried), texts.rows[tried]
    # The long patterns are slow to compile, and most columns need none.
    if matches(text, _PLAIN_NUMBER).sum() > 0.8 * len(text):
        return "numbers", read_numbers
    if not holds(text, rf"\d|(?i:inf)|^{BOOLEAN}$").any():
        raise StaysText
    rows = rows * ~matches(text, MARKER)
    if len(tried) < np.count_nonzero(texts.rows):
        # A rare text in the sample stands for the others that were passed over.
        rare = rows <= np.median(rows)
        rows = rows + rare * (rows > 0) * (texts.rows.sum() - texts.rows[tried].sum()) // rare.sum()
    for kind, pattern, parse in _TYPES:
        if rows.any() and rows[matches(text, pattern)].sum() * 2 > rows.sum():
            return kind, parse
    raise StaysText


def _refuse_codes(texts: Texts, parsed: Parsed, strays: Mask) -> None:
    """Keeps a column as text if its strays are codes, as C5301 is among invoice numbers."""
    if strays.sum() >= 3 and pa.types.is_integer(parsed.values.type):
        codes = texts.text.filter(strays)
        if matches(codes, _CODE).all():
            raise StaysText(f"It has codes such as {quoted(codes[0].as_py())}, so it is text.")


def _with_notes_on_spelling(
    texts: Texts, parsed: Parsed, worded: Mask, from_text_file: bool
) -> Parsed:
    """Adds notes on numbers stored as text, and on spellings such as 1.10 and 1.1.

    Those may well be two things. If a workbook holds both as text they are, and stay text.
    """
    notes = (
        []
        if from_text_file or not worded.any()
        else ["Numbers stored as text are read as numbers."]
    )
    if pa.types.is_floating(parsed.values.type) and 0 < worded.sum() <= _MOST_CODES:
        spellings = set(texts.text.filter(worded & matches(texts.text, r"\d+\.\d+")).to_pylist())
        for longer in sorted(one for one in spellings if one[-1] == "0" and one[:-1] in spellings)[
            :1
        ]:
            both = f"{quoted(longer[:-1])} and {quoted(longer)}"
            if not from_text_file:
                raise StaysText(f"It holds both {both} as text, so it stays text.")
            notes.append(f"{both} are read as one number. If they are codes, make the column text.")
    return replace(parsed, notes=(*parsed.notes, *notes))
