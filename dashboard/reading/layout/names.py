"""Joins stacked rows of names into one name for each column."""

from collections.abc import Sequence

import numpy as np

from dashboard.reading.grid import Area
from dashboard.reading.layout.patch import Patch


def joined_names(header: Patch, merged: Sequence[Area], left: int) -> list[str]:
    """Each column's name, joined from the header's rows. A group's goes to all that it spans."""
    width = header.text.shape[1]
    parts: list[list[str]] = [[] for _ in range(width)]
    for index in range(len(header)):
        for first, stop in spans(header, index, merged, left):
            for names in parts[first:stop]:
                # In a row of units, a dash means none.
                if not names or header.text[index, first] not in (names[-1], "-", "–"):
                    names.append(header.text[index, first])
    return [" / ".join(names) for names in parts]


def spans(header: Patch, index: int, merged: Sequence[Area], left: int) -> list[tuple[int, int]]:
    """The columns under each name of a row: its merged cell, or else up to the next name."""
    row, width = header.rows[index], header.text.shape[1]
    ends = {area.left - left: area.right - left for area in merged if area.top == row}
    below, so_far = header.filled[index + 1 :], header.filled[: index + 1]
    continues = np.asarray(below.any(axis=0) & ~so_far.any(axis=0))
    found = []
    for first in np.flatnonzero(header.filled[index]).tolist():
        stop = first + 1
        # A name with none under it is its own column's, not a group's.
        while stop < width and continues[stop] and below[:, first].any():
            stop += 1
        found.append((first, min(width, ends.get(first, stop))))
    return found
