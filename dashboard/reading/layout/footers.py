"""Finds the footnotes under a table."""

import re

import numpy as np

from dashboard.reading.grid import Area, Grid
from dashboard.reading.layout.patch import AMOUNT, WORDS, Patch
from dashboard.reading.layout.totals import TOTAL
from dashboard.reading.text import Indexes

NOTE = re.compile(
    r"(?i)((data )?sources?|(foot)?notes?|n\.?b\.?|fuente|fonte|quelle|bron|notas?|hinweis|key"
    r"|disclaimer|legend)( \d+)? *([:.]|$)|[*†‡©¹²³#]|copyright\b|\(\w\) |\[\w+\] |\d[.)] \D"
    r"|(generated|exported|printed|downloaded|last updated|prepared)( (on|by|at|from)\b|:)"
    r"|end of (report|file|data)|page \d+( of \d+)?$|\(?\d+ (rows?|records?)\b"
)
_ROWS_SEARCHED = 80
_ROWS_SAMPLED = 30
_SENTENCE = 40


def count_footnotes(grid: Grid, area: Area, rows: Indexes) -> int:
    """How many of the last of these rows are not data."""
    if len(rows) < 2:
        return 0
    tail = Patch.of(grid, area, rows[-_ROWS_SEARCHED:])
    gaps = np.diff(rows[-_ROWS_SEARCHED:])
    after_gap = np.append(False, gaps > (2 if len(gaps) > 1 and gaps.min() == 2 else 1))
    first_block = np.append(np.diff(rows[:_ROWS_SAMPLED]) > 1, True).argmax() + 1
    sample = Patch.of(grid, area, rows[: max(int(first_block), min(len(rows) // 2, _ROWS_SAMPLED))])
    if sample.counts.max() > 1:
        sample = sample[sample.counts > 1]
    looks, width = sample.column_looks(), np.median(sample.counts)
    fit, misfit = tail.against(looks)
    longest = max(map(len, sample.text[:, 0]))

    def says_note(index: int) -> bool:
        first = tail.cells(index)[0]
        in_data = any(NOTE.match(text) for text in sample.text[:3, 0])
        is_long = tail.filled[index, 0] and len(first) > max(_SENTENCE, 2 * longest)
        return bool((NOTE.match(first) and not in_data) or (is_long and tail.counts[index] == 1))

    def may_be_note(index: int) -> bool:
        cells = tail.cells(index)
        if any(map(TOTAL.search, cells)) and (tail.looks[index] == AMOUNT).any():
            return False
        if len(cells) == 2 and cells[0].endswith(":") and not sample.text[0, 0].endswith(":"):
            return True
        if fit[index]:
            return False
        sparse = len(cells) == 1 or len(cells) * 2 <= width
        return bool(sparse or says_note(index) or (misfit[index] and after_gap[: index + 1].any()))

    start = len(tail)
    while start > 1 and may_be_note(start - 1):
        start -= 1
    for index in range(start, len(tail)):
        if says_note(index):
            return len(tail) - index
        if area.width == 1:
            continue
        has_values = bool((looks >= AMOUNT).any())
        first = tail.cells(index)[0]
        is_label = tail.counts[index] == 1 and tail.filled[index, 0] and looks[0] == WORDS
        is_label = is_label and len(first) <= longest + 4 and len(first.split()) < 3
        if after_gap[index] and (has_values or tail.filled[index, 0]) and not is_label:
            return len(tail) - index
        if misfit[index] and tail.counts[index] < width and WORDS in tail.looks[index]:
            # Words scattered over the columns take with them the lines that they continue.
            return len(tail) - (index if tail.filled[index, 0] else start)
    return 0
