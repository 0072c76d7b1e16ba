"""Cuts a sheet into one region for each table. A region has the table's titles and notes too."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from dashboard.reading.grid import Area, Grid
from dashboard.reading.layout.footers import NOTE
from dashboard.reading.layout.patch import AMOUNT, MARK, WORDS, Patch
from dashboard.reading.text import Indexes

_MOST_GAPS = 200
_MOST_ALIKE = 12
_SLIP = re.compile(r"(?i)pending|unknown|absent|error|closed|cancel+ed|void|free")
_ROWS_COMPARED = 8
_MOST_ROWS_OF_NOTES = 15
_DEEPEST = 4


def regions_of(grid: Grid) -> list[Area]:
    return sorted(_cut(grid, grid.area, _DEEPEST), key=lambda area: (area.top, area.left))


def _cut(grid: Grid, whole: Area, depth: int) -> list[Area]:
    area = grid.trimmed(whole)
    if area is None:
        return []
    for split in (_side_by_side, _stacked) if depth else ():
        if len(parts := split(grid, area)) > 1:
            return [region for part in parts for region in _cut(grid, part, depth - 1)]
    return [area]


def _side_by_side(grid: Grid, area: Area) -> list[Area]:
    """Splits an area at empty columns, if both sides have rows of their own. Most are spacers."""
    used = np.flatnonzero(grid.filled(area).any(axis=1)) + area.left
    starts = [area.left, *used[1:][np.diff(used) > 1].tolist(), area.right]
    edges = [area.left]
    for start, stop in pairwise(starts[1:]):
        left, right = (
            replace(area, left=edges[-1], right=start),
            replace(area, left=start, right=stop),
        )
        if _are_apart(grid, left, right):
            edges.append(start)
    return [replace(area, left=left, right=right) for left, right in pairwise([*edges, area.right])]


def _are_apart(grid: Grid, left: Area, right: Area) -> bool:
    left_rows, right_rows = grid.filled_rows(left, 2), grid.filled_rows(right, 2)
    if min(len(left_rows), len(right_rows)) < 2:
        return False
    first, second = Patch.of(grid, left, left_rows[:12]), Patch.of(grid, right, right_rows[:12])
    if first.cells(0)[0] == second.cells(0)[0] and first.column_looks()[0] != AMOUNT:
        return bool(second.filled[:, 0].all())
    has_labels = second.filled[:, 0].all() and second.column_looks()[0] != AMOUNT
    # Columns of remarks have holes where a table of its own has none.
    is_solid = len(right_rows) > 0.8 * (right_rows[-1] - right_rows[0] + 1)
    differ = abs(left_rows[-1] - right_rows[-1]) > 1 or abs(left_rows[0] - right_rows[0]) > 1
    return bool(is_solid and differ and (has_labels or right_rows[-1] > left_rows[-1] + 1))


def _stacked(grid: Grid, area: Area) -> list[Area]:
    rows = grid.filled_rows(area)
    if len(rows) == area.bottom - area.top:
        return [area]
    wide, gaps = grid.filled_rows(area, 2), np.diff(rows)
    # In a file with an empty line after every row, only a longer gap means anything.
    usual = 2 if len(rows) > 4 and np.median(gaps) == 2 and gaps.min() == 2 else 1
    starts = rows[1:][gaps > usual]
    following = np.unique(np.searchsorted(wide, starts))
    following = following[(following > 0) & (following < len(wide))]
    if len(following) > _MOST_ALIKE and _are_pages(grid, area, wide, following):
        return [area]
    if len(following) > _MOST_GAPS:
        looks = Patch.of(grid, area, wide[following[:20_000]]).looks
        following = following[:20_000][(looks <= MARK).all(axis=1)][:_MOST_GAPS]
    edges, first = [area.top], 0
    for index in following.tolist():
        lines = rows[
            np.searchsorted(rows, wide[index - 1]) + 1 : np.searchsorted(rows, wide[index])
        ]
        top = _top_of_titles(grid, area, starts, lines, int(wide[index]))
        if _starts_table(grid, area, wide[first:index], wide[index:], titled=top < wide[index]):
            edges.append(top)
            first = index
    parts = [replace(area, top=a, bottom=b) for a, b in pairwise([*edges, area.bottom])]
    return _with_notes_joined(grid, parts)


def _are_pages(grid: Grid, area: Area, wide: Indexes, following: Indexes) -> bool:
    """Whether many blocks have the same names and so are one table, as in a ledger by account."""
    tried = following[:: len(following) // 20 + 1]
    first = {tuple(row) for row in Patch.of(grid, area, wide[:3]).text}
    starts = Patch.of(
        grid, area, wide[np.minimum(np.add.outer(tried, [0, 1]), len(wide) - 1).ravel()]
    )
    return sum(tuple(row) in first for row in starts.text) >= 0.8 * len(tried)


def _top_of_titles(grid: Grid, area: Area, starts: Indexes, lines: Indexes, header: int) -> int:
    """The first row of the lower of two tables: its first title, or else its header.

    Of the lines between the two, those after a gap and any footnotes are its titles.
    """
    lines = lines[-_MOST_ROWS_OF_NOTES:]
    opening = lines[np.isin(lines, starts)]
    patch = Patch.of(grid, area, opening) if len(opening) else None
    titles = [row for at, row in enumerate(opening) if patch and not NOTE.match(patch.cells(at)[0])]
    return int(titles[0]) if titles else header


def _starts_table(grid: Grid, area: Area, before: Indexes, after: Indexes, titled: bool) -> bool:
    """Whether a new table starts after a gap.

    `before` and `after` are the rows of more than one cell on each side of it.
    """
    if len(after) < 2 or after[1] - after[0] > 2:
        return False
    beginning = Patch.of(grid, area, before[:_ROWS_COMPARED])
    above = Patch.of(grid, area, before[-_ROWS_COMPARED:])
    below = Patch.of(grid, area, after[:_ROWS_COMPARED])
    below = below[: 1 + int(np.argmax(np.append(np.diff(below.rows) > 2, True)))]
    if not titled and (beginning.text[:3] == below.text[0]).all(axis=1).any():
        return False  # The names again, at the top of a printed page.
    if (
        not titled
        and beginning.cells(0)[0] == below.cells(0)[0]
        and beginning[1:2].text.tolist() == below[1:2].text.tolist()
    ):
        return False  # The title and the names again.
    names = beginning.text[int(beginning.counts.argmax())]
    shares_names = ((names == below.text[0]) & below.filled[0]).any()
    other_columns = (below.filled.any(axis=0) != beginning.filled.any(axis=0)).any()
    is_set_apart = titled or after[0] - before[-1] > 2
    for looks in (below[1:].column_looks(), above.column_looks()):
        fit, misfit = below.against(looks)
        if misfit[0] > fit[0]:
            # One word among the values may be a slip in a row of data.
            is_slip = below.counts[0] > 2 or any(map(_SLIP.fullmatch, below.cells(0)))
            return bool(
                misfit[0] > 1 or shares_names or other_columns or is_set_apart or not is_slip
            )
    if below.is_run_of_years(0):
        return True
    if (below.looks[0] > MARK).any() or below.counts[0] < below.counts.max():
        return False
    return bool(shares_names or (other_columns and is_set_apart))


def _with_notes_joined(grid: Grid, parts: list[Area]) -> list[Area]:
    """The parts, with each block of notes such as “Printed: today” joined to a table beside it."""
    if len(parts) == 1:
        return parts
    widest = max(int(grid.filled(part).sum(axis=0).max()) for part in parts)
    tables = [part for part in parts if not _is_notes(grid, part, widest)] or parts
    tops = [parts[0].top, *(table.top for table in tables[1:]), parts[-1].bottom]
    return [replace(parts[0], top=top, bottom=bottom) for top, bottom in pairwise(tops)]


def _is_notes(grid: Grid, area: Area, widest: int) -> bool:
    rows = grid.filled_rows(area, 2)
    if not 1 < len(rows) <= _MOST_ROWS_OF_NOTES:
        return len(rows) <= 1
    patch = Patch.of(grid, area, rows)
    if sum(patch.cells(index)[0].endswith(":") for index in range(len(patch))) * 2 >= len(patch):
        return True
    second = patch.looks[:, np.flatnonzero(patch.filled.any(axis=0))[1]]
    is_named_column = (
        second[0] == WORDS and len(set(second[1:]) - {MARK}) == 1 and second[-1] > MARK
    )
    title = Patch.of(grid, area, grid.filled_rows(area)[:1]).cells(0)
    is_titled_list = (second == WORDS).all() and len(title) == 1 and not NOTE.match(title[0])
    return patch.counts.max() == 2 < widest and not is_named_column and not is_titled_list
