"""CSV and its relatives."""

import csv
import io
import re
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from dashboard.errors import InputError
from dashboard.reading.choices import NO_SEPARATOR, Choices
from dashboard.reading.formats.dialect import Dialect, dialect_of
from dashboard.reading.formats.encodings import as_utf8
from dashboard.reading.formats.quotes import with_sound_quotes
from dashboard.reading.grid import Cells, Grid
from dashboard.reading.text import TEXT, Indexes, holds, narrow
from dashboard.settings import Limits

_SAMPLE_BYTES = 1 << 18
_BLOCK_BYTES = (4 << 20, 64 << 20, 1 << 30)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_delimited(path: Path, name: str, choices: Choices, limits: Limits, scratch: Path) -> Grid:
    decoded = as_utf8(path, choices.encoding, scratch)
    with decoded.path.open(encoding="utf-8-sig", errors="ignore", newline="") as file:
        sample = file.read(_SAMPLE_BYTES) + file.readline(_BLOCK_BYTES[0])
    if not sample.strip():
        raise InputError("it is empty.")
    dialect = dialect_of(_CONTROL.sub(" ", sample), choices.separator)
    limits.check(columns=dialect.width)
    sound, notes = with_sound_quotes(decoded.path, dialect, scratch)
    for block_bytes in _BLOCK_BYTES:
        try:
            columns, widths = _Parser(dialect, limits).parse(sound, block_bytes)
            break
        except pa.ArrowInvalid as error:
            if "straddl" not in str(error):
                raise
    else:
        raise InputError("a row is longer than 1 GB.")
    if dialect.separator not in (NO_SEPARATOR, ",", ";", "\t", "|") and not choices.separator:
        notes.append(
            f"Cells are taken to be parted by “{dialect.separator}”.".replace("“ ”", "spaces")
        )
    notes += _swallowed_rows(columns, dialect)
    return Grid(
        name,
        columns,
        encoding=decoded.encoding,
        separator=dialect.separator,
        widths=widths,
        notes=decoded.notes + notes,
    )


@dataclass
class _Parser:
    """Arrow parses the rows of the usual width. The others are set aside and put back after."""

    dialect: Dialect
    limits: Limits
    uneven_rows: list[int] = field(default_factory=list)
    uneven_texts: list[str] = field(default_factory=list)
    widest: int = 0

    def parse(self, path: Path, block_bytes: int) -> tuple[list[Cells], Indexes | None]:
        names = [f"f{index}" for index in range(self.dialect.width)]
        reading = pa.csv.ReadOptions(use_threads=False, block_size=block_bytes, column_names=names)
        parsing = pa.csv.ParseOptions(
            delimiter=self.dialect.separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=self._set_aside,
        )
        as_text = pa.csv.ConvertOptions(
            check_utf8=False, column_types=dict.fromkeys(names, pa.string())
        )
        with pa.OSFile(str(path)) as file, ThreadPoolExecutor(2) as pool:
            blocks = self._fold(pa.csv.open_csv(file, reading, parsing, as_text), pool)
            pieces = zip(*blocks, strict=True) if blocks else [() for _ in names]
            columns = list(pool.map(_joined, pieces))
        self._check(len(columns[0].indices))
        return self._with_uneven(columns) if self.uneven_rows else (columns, None)

    def _set_aside(self, row: pa.csv.InvalidRow) -> str:
        self.uneven_rows.append(row.number - 1)
        self.uneven_texts.append(row.text)
        self.widest = max(self.widest, row.actual_columns)
        return "skip"

    def _check(self, even_rows: int) -> None:
        rows = even_rows + len(self.uneven_rows) - 1  # The names are no row of the table.
        self.limits.check_shape(rows, max(self.widest, self.dialect.width))

    def _fold(self, reader: pa.RecordBatchReader, pool: ThreadPoolExecutor) -> list[list[Cells]]:
        """Each block's repeats are folded while the next is parsed, so no text is held whole."""
        distinct: set[int] = set()

        def fold(block: pa.RecordBatch) -> list[Cells]:
            folded = []
            for index, text in enumerate(block.columns):
                if index in distinct:
                    folded.append(Cells(text.cast(TEXT), np.arange(len(text), dtype=np.int32)))
                    continue
                folded.append(Cells.of(text))
                if len(folded[-1].entries) > max(1000, 0.9 * len(text)):
                    distinct.add(index)
            return folded

        jobs: deque[Future[list[Cells]]] = deque()
        blocks, rows = [], 0
        for block in reader:
            rows += len(block)
            self._check(rows)
            jobs.append(pool.submit(fold, block))
            if len(jobs) > 3:
                blocks.append(jobs.popleft().result())
        return blocks + [job.result() for job in jobs]

    def _with_uneven(self, even: list[Cells]) -> tuple[list[Cells], Indexes]:
        lines = io.StringIO("\n".join(self.uneven_texts), newline="")
        rows = list(csv.reader(lines, delimiter=self.dialect.separator))
        height, places = len(even[0].indices) + len(rows), np.array(self.uneven_rows)
        widths = np.full(height, self.dialect.width, dtype=np.int32)
        widths[places] = list(map(len, rows))
        uneven = [Cells.of(pa.array(cells, TEXT)) for cells in zip_longest(*rows)]
        even_places = np.flatnonzero(widths == self.dialect.width)
        columns = [
            Cells.scattered(height, [p for p in ((even_places, a), (places, b)) if p[1]])
            for a, b in zip_longest(even, uneven)
        ]
        return columns, widths


def _joined(pieces: tuple[Cells, ...]) -> Cells:
    if len(pieces) == 1:
        return pieces[0]
    entries = pa.concat_arrays([pa.array([], TEXT), *(piece.entries for piece in pieces)])
    rows = sum(len(piece.indices) for piece in pieces)
    if len(entries) > 0.9 * rows:
        whole = Cells(entries, narrow(np.arange(len(entries)), len(entries)))
    else:
        whole = Cells.of(entries)
    starts = np.cumsum([0, *(len(piece.entries) for piece in pieces)])
    indices = [whole.indices[at:].take(p.indices) for at, p in zip(starts, pieces, strict=False)]
    return Cells(whole.entries, np.concatenate([whole.indices[:0], *indices]))


def _swallowed_rows(columns: list[Cells], dialect: Dialect) -> list[str]:
    """Two stray quotes make one cell of the lines between them, and the file is still valid."""
    if dialect.width < 2:
        return []
    separator = rf"\x{ord(dialect.separator):02x}"
    cell = rf"[^\n{separator}]*"
    line_of_cells = rf"\n{cell}(?:{separator}{cell}){{{min(dialect.width - 1, 50)},}}\n"
    for cells in columns:
        if pc.max(pc.binary_length(cells.entries)).as_py() > dialect.width:
            found = cells.where(holds(cells.entries, line_of_cells))
            if found.any():
                row = found.argmax() + 1
                return [f"Row {row} has a cell that looks like whole rows. Is there a stray quote?"]
    return []
