"""Cuts UTF-8 text with sound quotes into columns of cells."""

import csv
import io
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from dashboard.errors import InputError
from dashboard.reading.formats.dialect import Dialect
from dashboard.reading.formats.small_integers import SmallIntegers
from dashboard.reading.grid import Cells
from dashboard.reading.text import TEXT, Indexes, narrow
from dashboard.settings import Limits

_FIRST_BLOCK_BYTES = 1 << 18
_BLOCK_BYTES = 3 << 20
_BYTES_PER_COLUMN = 32 << 10
_LONGEST_ROW = 1 << 30


@dataclass(frozen=True)
class _Block:
    columns: list[Cells]
    widths: Indexes | None

    def __len__(self) -> int:
        return len(self.columns[0].indices)

    def column(self, index: int) -> Cells:
        return self.columns[index] if index < len(self.columns) else Cells.scattered(len(self), [])


@dataclass
class Cutter:
    """A CSV parser that encodes each block's repeats in parallel, so no text is held whole."""

    dialect: Dialect
    has_quotes: bool
    limits: Limits
    distinct: set[int] = field(default_factory=set)
    """The columns that repeat too little for folding to pay."""
    small: SmallIntegers | None = None
    shortcuts_left: int = 6
    """How many more times the shortcut may fail, or find no column."""

    def cut(self, path: Path) -> tuple[list[Cells], Indexes | None]:
        blocks: list[_Block] = []
        rows, width = -1, 0  # The names are no row of the table.
        with ThreadPoolExecutor(2) as pool:
            for block in self._parsed(path, pool):
                blocks.append(block)
                rows, width = rows + len(block), max(width, len(block.columns))
                self.limits.check_shape(rows, width)
            pieces = ([block.column(index) for block in blocks] for index in range(width))
            columns = list(pool.map(_joined, pieces))
        if all(block.widths is None for block in blocks):
            return columns, None
        usual = self.dialect.width
        widths = [np.full(len(b), usual) if b.widths is None else b.widths for b in blocks]
        return columns, np.concatenate(widths, dtype=np.int32)

    def _parsed(self, path: Path, pool: ThreadPoolExecutor) -> Iterator[_Block]:
        jobs: deque[Future[_Block]] = deque()
        for text, has_quotes in self._whole_rows(path):
            jobs.append(pool.submit(self._block, text, has_quotes))
            if len(jobs) > 3:
                yield jobs.popleft().result()
        yield from (job.result() for job in jobs)

    def _whole_rows(self, path: Path) -> Iterator[tuple[pa.Buffer, bool]]:
        """Blocks of whole rows, and whether each has a quote. Often only the names do."""
        size = max(_BLOCK_BYTES, min(_BLOCK_BYTES * 32, self.dialect.width * _BYTES_PER_COLUMN))
        with path.open("rb") as file:
            start, length = 0, _FIRST_BLOCK_BYTES  # The names are soon out of the shortcut's way.
            while len(text := file.read(length)) == length:
                end = self._end_of_rows(text)
                if end:
                    yield pa.py_buffer(text).slice(0, end), self.has_quotes and b'"' in text
                elif length >= _LONGEST_ROW:
                    raise InputError("a row is longer than 1 GB.")
                start, length = start + end, min(size, 2 * length) if end else 2 * length
                file.seek(start)
            if text:
                whole = text if text.endswith((b"\n", b"\r")) else text + b"\n"
                yield pa.py_buffer(whole), self.has_quotes and b'"' in text

    def _end_of_rows(self, text: bytes) -> int:
        """The offset after the last line end that is not within quotes, or 0."""
        line_end, end = b"\n" if b"\n" in text else b"\r", len(text) - 1
        quotes = text.count(b'"', 0, end) if self.has_quotes and b'"' in text else 0
        while (found := text.rfind(line_end, 0, end)) >= 0:
            quotes -= text.count(b'"', found, end)
            if quotes % 2 == 0:
                return found + 1
            end = found
        return 0

    def _block(self, text: pa.Buffer, has_quotes: bool) -> _Block:
        """Parses a block. Arrow takes the rows of the usual width, and the rest are put back."""
        if (small := self.small) and small.columns and not has_quotes:
            with suppress(pa.ArrowInvalid):
                if block := self._with_shortcut(text, small):
                    return block
            self.shortcuts_left -= 1
        uneven: dict[int, str] = {}

        def set_aside(row: pa.csv.InvalidRow) -> str:
            uneven[row.number - 1] = row.text
            return "skip"

        columns = self._columns(text, SmallIntegers(frozenset(), ""), set_aside, has_quotes)
        even = [self._fold(index, column) for index, column in enumerate(columns)]
        may_learn = (
            self.shortcuts_left > 0 and len(columns[0]) > 500 and not has_quotes and not uneven
        )
        self.small = small = SmallIntegers.seen_in(even) if may_learn else None
        self.shortcuts_left -= not (small and small.columns)
        return self._with_uneven(even, uneven) if uneven else _Block(even, None)

    def _with_shortcut(self, text: pa.Buffer, small: SmallIntegers) -> _Block | None:
        columns, spelled = [], 0
        for index, column in enumerate(self._columns(text, small)):
            if index in small.columns:
                cells, size = small.cells(column)
            else:
                cells, size = (
                    self._fold(index, column),
                    pc.sum(pc.binary_length(column)).as_py() or 0,
                )
            columns.append(cells)
            spelled += size + len(column)
        is_crlf = text[-2:].to_pybytes() == b"\r\n"
        spelled += text.to_pybytes().count(b"\r\n") if is_crlf else 0
        return _Block(columns, None) if spelled == len(text) else None

    def _columns(
        self,
        text: pa.Buffer,
        small: SmallIntegers,
        on_uneven: Callable[[Any], str] | None = None,
        has_quotes: bool = False,
    ) -> list[pa.Array]:
        types = {
            f"f{at}": pa.int16() if at in small.columns else pa.string()
            for at in range(self.dialect.width)
        }
        table = pa.csv.read_csv(
            text,
            pa.csv.ReadOptions(
                use_threads=False, block_size=len(text) + 1, column_names=list(types)
            ),
            pa.csv.ParseOptions(
                delimiter=self.dialect.separator,
                quote_char=has_quotes and '"',
                newlines_in_values=has_quotes,
                # An empty line would count as a row of blanks, and upset the shortcut's sum.
                ignore_empty_lines=bool(small.columns),
                invalid_row_handler=on_uneven,
            ),
            pa.csv.ConvertOptions(check_utf8=False, column_types=types, null_values=[small.blank]),
        )
        return [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns]

    def _fold(self, index: int, text: pa.Array) -> Cells:
        if index in self.distinct:
            return Cells(text.cast(TEXT), np.arange(len(text), dtype=np.int32))
        cells = Cells.of(text)
        if len(cells.entries) > max(1000, 0.9 * len(text)):
            self.distinct.add(index)
        return cells

    def _with_uneven(self, even: list[Cells], texts: dict[int, str]) -> _Block:
        lines = io.StringIO("\n".join(texts.values()), newline="")
        rows = list(csv.reader(lines, delimiter=self.dialect.separator))
        height, places = len(even[0].indices) + len(rows), np.array(list(texts))
        widths = np.full(height, self.dialect.width, dtype=np.int32)
        widths[places] = list(map(len, rows))
        self.limits.check(columns=int(widths.max()))
        uneven = [Cells.of(pa.array(cells, TEXT)) for cells in zip_longest(*rows)]
        even_places = np.flatnonzero(widths == self.dialect.width)
        columns = [
            Cells.scattered(height, [p for p in ((even_places, a), (places, b)) if p[1]])
            for a, b in zip_longest(even, uneven)
        ]
        return _Block(columns, widths)


def _joined(pieces: list[Cells]) -> Cells:
    if len(pieces) == 1:
        return pieces[0]
    # Entries that many pieces share come first, and so keep their numbers.
    lists = {id(piece.entries): piece.entries for piece in pieces}
    order = [key for key, _ in Counter(id(piece.entries) for piece in pieces).most_common()]
    entries = pa.concat_arrays([lists[key] for key in order])
    starts = dict(
        zip(order, accumulate((len(lists[key]) for key in order), initial=0), strict=False)
    )
    rows = sum(len(piece.indices) for piece in pieces)
    if 0.9 * rows < len(entries) <= rows:
        whole = Cells(entries, narrow(np.arange(len(entries)), len(entries)))
    else:
        whole = Cells.of(entries)
    first = len(lists[order[0]])
    keeps_numbers = whole.indices[first - 1 : first].tolist() == [first - 1]
    indices, row = np.empty(rows, whole.indices.dtype), 0
    for piece in pieces:
        into, start = indices[row : row + len(piece.indices)], starts[id(piece.entries)]
        if start == 0 and keeps_numbers:
            into[:] = piece.indices
        else:
            whole.indices[start:].take(piece.indices, out=into, mode="clip")
        row += len(into)
    return Cells(whole.entries, indices)
