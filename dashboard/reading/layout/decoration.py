"""What a report puts among its data for the eye: names on every page, lines, merged labels."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from dashboard.reading.grid import Area, Cells, Grid, as_slice
from dashboard.reading.layout.headers import Header
from dashboard.reading.text import Indexes, mask, matches, trim

_RULE = r" *(:?[-=+]{2,}:?[ +]*)*"


def names_again(grid: Grid, area: Area, rows: Indexes, header: Header) -> Indexes:
    """The rows that repeat the header, as in joined files, with any title just above them."""
    columns = grid.columns[area.left : area.right]
    if len(columns) < 2 or header.top == header.bottom:
        return rows[:0]
    found = np.concatenate([_like(columns, rows, row) for row in range(header.top, header.bottom)])
    if len(found) and area.top < header.top and grid.filled(area)[0, 0]:
        above = np.intersect1d(found - (header.top - area.top), rows)
        found = np.append(found, _like(columns[:1], above, area.top))
    return np.unique(found)


def _like(columns: list[Cells], rows: Indexes, model: int) -> Indexes:
    for cells in columns:
        text = cells.entries[int(cells.indices[model])].as_py().strip()
        equal = mask(pc.equal(pc.utf8_ltrim(trim(cells.entries), "\ufeff"), text))
        rows = rows[np.flatnonzero(cells.at(as_slice(rows)).where(equal))]
        if not len(rows):
            break
    return rows


def rules(grid: Grid, area: Area, rows: Indexes) -> Indexes:
    """Those of the rows that hold nothing but dashes."""
    for cells in grid.columns[area.left : area.right]:
        rows = rows[np.flatnonzero(cells.at(as_slice(rows)).where(matches(cells.entries, _RULE)))]
        if not len(rows):
            break
    return rows


def with_merged_labels(grid: Grid, area: Area, rows: Indexes) -> dict[int, Cells]:
    """The columns that change when merged text is filled down. A number would count twice."""
    changed: dict[int, Cells] = {}
    for cell in grid.merged if len(rows) else ():
        if (
            cell.bottom - cell.top > 1
            and rows[0] <= cell.top < rows[-1]
            and area.left <= cell.left < area.right
        ):
            cells = changed.get(cell.left, grid.columns[cell.left])
            entry = cells.indices[cell.top]
            text = cells.entries[int(entry)].as_py()
            if text and not text.lstrip("-").replace(".", "").isdigit():
                if cell.left not in changed:
                    cells = changed[cell.left] = replace(cells, indices=cells.indices.copy())
                cells.indices[cell.top : cell.bottom] = entry
    return changed
