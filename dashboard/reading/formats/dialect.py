"""Finds what stands between the cells of a text file, from its first lines."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from dashboard.reading.choices import NO_SEPARATOR

_USUAL = ("\t", ";", "|", ",")
_RARE = ("~", "^")
_ROWS = 300
_NUMBER_WITH_COMMA = re.compile(r"[-(]?\D{0,3}\d[\d. ]*(,\d+)*(\.\d+)? ?\D{0,3}")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")

csv.field_size_limit(2**31 - 1)


@dataclass(frozen=True)
class Dialect:
    """How a delimited file is written: its separator and its usual width."""

    separator: str
    width: int
    """The number of cells that most rows have."""
    spaced: bool
    """A space follows each separator, and is no part of a cell."""


def dialect_of(sample: str, chosen: str | None) -> Dialect:
    stated = re.match(r'"?sep=([^\r\n])"?\s', sample)
    separator = chosen or (stated[1] if stated and stated[1].isascii() else _likeliest(sample))
    rows = _rows(sample, separator)
    later = [cell for row in rows for cell in row[1:] if cell]
    spaced = bool(later) and sum(cell.startswith(" ") for cell in later) > 0.9 * len(later)
    if spaced:
        rows = _rows(sample, separator, spaced)
    return Dialect(separator, Counter(map(len, rows[::-1])).most_common(1)[0][0], spaced)


def _rows(sample: str, separator: str, spaced: bool = False) -> list[list[str]]:
    if separator == " ":
        sample = re.sub(r"(?m)^ +| +\r?$", "", sample)
    spaced = spaced or separator == " "
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=spaced)
    return list(islice(filter(None, rows), _ROWS)) or [[""]]


def _likeliest(sample: str) -> str:
    tried = {separator: _rows(sample, separator) for separator in _USUAL if separator in sample}
    scores = {separator: _score(rows, separator) for separator, rows in tried.items()}
    best = max(scores, key=scores.__getitem__, default=",")
    if scores.get(best, 0) > 0 and not _is_one_column(tried[best], best):
        return best
    for separator in (*_RARE, " "):
        rows = _rows(sample, separator)
        if len(rows) > 1 and len(rows[0]) > 1 and len(set(map(len, rows[1:]))) == 1:
            has_numbers = any(map(_PLAIN_NUMBER.fullmatch, rows[1]))
            unnamed = len(rows[1]) - len(rows[0])  # R gives its row names no name, and quotes.
            if unnamed in (0, sample.startswith('"')) and (separator != " " or has_numbers):
                return separator
    return NO_SEPARATOR


def _score(rows: list[list[str]], separator: str) -> float:
    """A separator's score: high if many rows get the same number of cells, with no leftovers."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    width, agreeing = max(widths.items(), key=lambda pair: (pair[1], pair[0]))
    cells = [cell for row in rows[:40] for cell in row[:200]]
    others = "".join(set(_USUAL) - {separator, ","})
    untidy = re.compile(f'[{others}]|"')
    tidy = 1 - sum(map(bool, map(untidy.search, cells))) / len(cells) / 4
    # Commas are common in text and numbers, so another sign wins a tie.
    rarity = 0.98 if separator == "," else 1
    first_agrees = len(rows[0]) == width
    return (agreeing + widths.total() / 2 + first_agrees) * tidy * rarity * (1 - 0.1 / width)


def _is_one_column(rows: list[list[str]], separator: str) -> bool:
    """Whether it is one name over cells that just hold the separator, as 1,5 or “Smith, Ann”."""
    if len(rows[0]) > 1:
        return False
    cut = [row for row in rows if len(row) > 1]
    if len(cut) * 2 < len(rows) - 1 and len(cut) < 3:
        return True
    if separator != ",":
        return len(cut) * 10 < len(rows)
    lines = [",".join(row) for row in cut]
    uneven = len(set(map(len, rows[1:]))) > 1
    is_prose = all(", " in line for line in lines) and (uneven or len(cut[0]) == 2)
    return is_prose or all(map(_NUMBER_WITH_COMMA.fullmatch, lines)) or len(cut) * 10 < len(rows)
