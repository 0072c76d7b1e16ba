"""Finds a grand total above or below the data, by its label or by its sums, and subtotals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.reading.grid import Cells
from dashboard.reading.model import ReadColumn, entries_of
from dashboard.reading.text import Indexes, Mask, holds

_WORD = r"(?:sub-? ?)?(?:totals?|totale|totaal|totalt|totaux|(?:zwischen|gesamt)?summe|sum|gesamt)"
_OTHER_SCRIPTS = "итого|всего|合計|合计|总计|總計|総計|小計|小计|합계"
_LABEL = rf"(?i)^\s*(?:(?:grand |overall )?{_WORD}|insgesamt|gesamtergebnis|razem|{_OTHER_SCRIPTS})"
TOTAL = re.compile(rf"{_LABEL}\b|\b{_WORD}[):]?\s*$")
_ONLY_TOTAL = re.compile(rf"{_LABEL}(?: g[eé]n[eé]ral)?\s*(?:[(\[].*[)\]])?[\s:*]*$")
_SUBTOTAL = rf"(?i)^\s*(?:{_WORD}|{_OTHER_SCRIPTS})(?:\s|:|$)|[\s(]{_WORD}[):]?\s*$"
_AVERAGE = re.compile(r"(?i)\s*(average|mean|avg)\W*$")
_DIGITS_BEYOND_CHANCE = 4
_COLUMNS_SUMMED = 100


@dataclass(frozen=True)
class Totals:
    """The positions of the grand totals and the subtotals among the data's rows."""

    grand: list[int]
    subtotals: Indexes


@dataclass(frozen=True)
class _Amounts:
    """A column of numbers, without its subtotals."""

    values: pa.Array
    sum: float
    count: int

    @classmethod
    def of(cls, column: ReadColumn, subtotals: Indexes) -> "_Amounts":
        values, entries = column.values, _floats(entries_of(column.values))
        rows = np.ones(len(entries), dtype=np.int64) if column.repeats is None else column.repeats
        known = np.isfinite(entries)
        parts = _floats(values.take(subtotals))
        parts = parts[np.isfinite(parts)]
        with np.errstate(over="ignore", invalid="ignore"):
            total = (entries[known] * rows[known]).sum() - parts.sum()
        return cls(values, float(total), int(rows[known].sum()) - len(parts))

    def at(self, row: int) -> float:
        value = self.values[row].as_py()
        return float(value) if value is not None and np.isfinite(float(value)) else 0.0


def _floats(values: pa.Array) -> NDArray[np.float64]:
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    return np.asarray(values.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))


def find_totals(cells: Sequence[Cells], columns: Sequence[ReadColumn]) -> Totals:
    height = len(cells[0].indices)
    numeric = [column for column in columns if _is_numeric(column.values)][:_COLUMNS_SUMMED]
    if height < 2 or not numeric:
        return Totals([], np.arange(0))
    labelled = np.flatnonzero(_labelled(cells, columns))
    last = height - 1
    averaged = height > 3 and any(map(_AVERAGE.match, _row(cells, last)))
    ends = [last - averaged, 0]
    amounts = [_Amounts.of(column, np.union1d(labelled, [*ends, last])) for column in numeric]
    grand: list[int] = []
    for row, other in (ends, ends[::-1]):
        inner = other in labelled or other in grand
        sums = amounts if inner else [_with_row(column, other) for column in amounts]
        if not grand and _is_grand_total(cells, columns, sums, row, labelled):
            grand.append(row)
    if averaged and grand == [last - 1]:
        grand.append(last)
    subtotals = np.setdiff1d(labelled, grand)
    return Totals(sorted(grand), subtotals)


def _with_row(amounts: _Amounts, row: int) -> _Amounts:
    value = amounts.at(row)
    return _Amounts(amounts.values, amounts.sum + value, amounts.count + bool(value))


def _is_numeric(values: pa.Array) -> bool:
    kind = entries_of(values).type
    return bool(pa.types.is_integer(kind) or pa.types.is_floating(kind))


def _row(cells: Sequence[Cells], row: int) -> list[str]:
    return [column.entries[int(column.indices[row])].as_py().strip() for column in cells]


def _labelled(cells: Sequence[Cells], columns: Sequence[ReadColumn]) -> Mask:
    """Whether each row is labelled as a total, in the first few columns with text or odd cells."""
    rows = np.zeros(len(cells[0].indices), dtype=bool)
    worded = [
        raw
        for raw, read in zip(cells, columns, strict=True)
        if read.odd is not None or pa.types.is_large_string(entries_of(read.values).type)
    ]
    for column in worded[:4]:
        short = pc.less(pc.binary_length(column.entries), 80).to_numpy(zero_copy_only=False)
        rows |= column.where(short & holds(column.entries, _SUBTOTAL))
    return rows


def _is_grand_total(
    cells: Sequence[Cells],
    columns: Sequence[ReadColumn],
    amounts: list[_Amounts],
    row: int,
    labelled: Indexes,
) -> bool:
    texts, height = _row(cells, row), len(cells[0].indices)
    stated = [(a.at(row), a) for a in amounts if a.at(row)]
    summed = [value for value, a in stated if _adds_up(value, a)]
    labels = [text for text in texts if TOTAL.search(text)]
    usual = np.median([sum(map(bool, _row(cells, at))) for at in {1, height // 2, height - 2}])
    is_sparse = sum(map(bool, texts)) < usual
    if labels:
        repeated = any(labels[0] in _row(cells, at) for at in labelled[:50].tolist() if at != row)
        if repeated and row == 0:
            return False
        if summed or repeated:
            return bool(summed)
        # A firm called Total is no larger than the rest together, and a total may leave some out.
        is_large = any(abs(value) >= 0.9 * abs(a.sum) > 0 for value, a in stated)
        is_large |= any(abs(value * a.count - a.sum) < abs(a.sum) / 100 for value, a in stated)
        is_large |= any(text.endswith("%") for text in texts)  # Rates do not add up.
        if any(map(_ONLY_TOTAL.match, labels)):
            return bool(
                is_large or is_sparse or labels[0].lower() != "total" or _breaks(columns, texts)
            )
        return bool(row and is_large and is_sparse)
    has_own_key = texts[0] and not pa.types.is_large_string(entries_of(columns[0].values).type)
    several = [v for v, a in stated if _adds_up(v, a) and a.count >= 3 - bool(is_sparse)]
    if (has_own_key and not is_sparse) or len(several) * 3 < len(stated):
        return False
    digits = sum(
        len(f"{abs(value):.6e}".split("e")[0].replace(".", "").rstrip("0")) for value in several
    )
    return digits >= (1 if row and is_sparse and not texts[0] else _DIGITS_BEYOND_CHANCE)


def _breaks(columns: Sequence[ReadColumn], texts: list[str]) -> bool:
    """Whether the label stands in a column that otherwise has dates or numbers."""
    index = next(at for at, text in enumerate(texts) if TOTAL.search(text))
    column = columns[index]
    return column.odd is not None or any(note.startswith("It is mostly") for note in column.notes)


def _adds_up(value: float, amounts: _Amounts) -> bool:
    """Whether a value is the amounts' sum, allowing that the two were rounded separately."""
    slack = min(abs(value) * 1e-3, 0.5 * amounts.count**0.5) + abs(value) * 1e-9
    return abs(value - amounts.sum) <= slack
