"""CSV and its relatives, plain or gzipped."""

import codecs
import csv
import io
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from dashboard.errors import InputError
from dashboard.reading.inference import infer
from dashboard.reading.model import TEXT, FoundTable, ReadColumn, assemble, entries_of

_SEPARATORS = ",\t;|"
_HEAD_BYTES = 1 << 20
_BLOCK_BYTES = 4 << 20
_SAMPLE_ROWS = 50
_NOT_UTF8 = "its text is not UTF-8. In Excel, save it as “CSV UTF-8”."


def read_delimited(path: Path, name: str, compression: str | None) -> FoundTable:
    with pa.input_stream(path, compression=compression) as stream:
        head = stream.read(_HEAD_BYTES)
    encoding = "utf-16" if head[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    sample = _decode(head, encoding)
    separator, header = _dialect(sample)
    with pa.input_stream(path, compression=compression) as stream:
        if len(head) < _HEAD_BYTES and not sample.endswith(("\n", "\r")):
            # Arrow takes a header without a line end for an empty file.
            stream = pa.BufferReader(f"{sample}\n".encode(encoding))
        columns = _read_columns(stream, encoding, separator, len(header))
    _refuse_open_quote(columns[-1].values, path, compression)
    data, notes = assemble(header, columns)
    if separator == ";" and any(_is_number(column) for column in columns):
        notes.append("A dot in a number is read as the decimal point: 1.234 is less than 2.")
    return FoundTable(name, data, notes=_swallowed_rows(data, separator) + notes)


def _decode(head: bytes, encoding: str) -> str:
    try:
        sample = codecs.getincrementaldecoder(encoding)().decode(head, len(head) < _HEAD_BYTES)
    except UnicodeDecodeError:
        sample = None
    if "\0" in (head.decode("latin-1") if sample is None else sample):
        raise InputError("it is not a CSV, Parquet or XLSX file.")
    if sample is None:
        raise InputError(_NOT_UTF8)
    if not sample.strip():
        raise InputError("it is empty.")
    return sample


def _dialect(sample: str) -> tuple[str, list[str]]:
    """The separator that cuts the most rows into the same number of cells, and the first row."""
    csv.field_size_limit(_HEAD_BYTES)
    tried = {}
    for separator in _SEPARATORS:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        rows = list(islice(filter(None, reader), _SAMPLE_ROWS))
        widths = Counter(len(row) for row in rows)
        header = rows[0]
        tried[separator] = (len(header) > 1, widths[len(header)], len(header)), header
    best = max(tried, key=lambda separator: tried[separator][0])
    if len(tried[best][1]) == 1:
        _refuse_title(sample)
        best = ","
    return best, tried[best][1]


def _refuse_title(sample: str) -> None:
    """One cell above rows of several is a title, which would pass for a table of one column."""
    lines = [line for line in sample.splitlines()[1:_SAMPLE_ROWS] if line.strip()]
    for separator in _SEPARATORS:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator))
        if any(width > 1 and rows > len(lines) / 2 for width, rows in widths.items()):
            raise InputError(
                "its first line has one cell and later lines have more. Is it a title?"
            )


def _read_columns(
    stream: pa.NativeFile, encoding: str, separator: str, width: int
) -> list[ReadColumn]:
    ragged = []

    def stop_at(row: pa.csv.InvalidRow) -> str:
        if not row.text.strip():
            return "skip"
        ragged.append(row)
        return "error"

    names = [f"f{index}" for index in range(width)]
    reading = pa.csv.ReadOptions(
        use_threads=False,
        block_size=_BLOCK_BYTES,
        column_names=names,
        encoding="utf8" if encoding == "utf-8-sig" else encoding,
    )
    parsing = pa.csv.ParseOptions(
        delimiter=separator, newlines_in_values=True, invalid_row_handler=stop_at
    )
    as_text = pa.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()))
    try:
        with ThreadPoolExecutor(2) as pool:
            blocks = _encode_blocks(pa.csv.open_csv(stream, reading, parsing, as_text), pool)
            return list(pool.map(_typed, zip(*blocks, strict=True)))
    except (pa.ArrowInvalid, UnicodeError) as error:
        if ragged:
            row = ragged[0]
            cells = f"{row.actual_columns} cells" if row.actual_columns > 1 else "1 cell"
            cause = f"row {row.number:,} has {cells}, but the first row has {row.expected_columns}."
            raise InputError(cause) from None
        if "UTF8" in str(error):
            raise InputError(_NOT_UTF8) from None
        if "straddl" in str(error):
            raise InputError("a quote is never closed, or a row is longer than 4 MB.") from None
        raise


def _encode_blocks(reader: pa.RecordBatchReader, pool: ThreadPoolExecutor) -> list[list[pa.Array]]:
    """Each block's repeats are folded while the next is parsed, so the text is never held whole."""
    first = reader.read_next_batch().slice(1)
    repeats = [pc.count_distinct(cells).as_py() <= len(cells) / 2 for cells in first.columns]

    def encode(block: pa.RecordBatch) -> list[pa.Array]:
        pairs = zip(block.columns, repeats, strict=True)
        return [
            pc.dictionary_encode(cells) if folds else cells.cast(TEXT) for cells, folds in pairs
        ]

    jobs: list[Future[list[pa.Array]]] = [pool.submit(encode, first)]
    for block in reader:
        jobs.append(pool.submit(encode, block))
        if len(jobs) > 3:
            jobs[-4].result()
    return [job.result() for job in jobs]


def _refuse_open_quote(last: pa.Array, path: Path, compression: str | None) -> None:
    """A quote left open in the last column takes the rest of the file, and Arrow lets it pass."""
    cell = last[-1].as_py() if len(last) else None
    if not isinstance(cell, str) or not any(end in cell for end in "\r\n"):
        return
    tail = b""
    with pa.input_stream(path, compression=compression) as stream:
        while block := stream.read(_BLOCK_BYTES):
            tail = (tail + block)[-64:]
    if not tail.rstrip(b"\r\n\0").endswith(b'"'):
        raise InputError(f"a quote in row {len(last) + 1:,} is never closed.")


def _swallowed_rows(data: pa.Table, separator: str) -> list[str]:
    """A stray quote takes in every line up to the next one, and the file is still valid."""
    if data.num_columns < 2:
        return []
    cell = f"[^\\n{separator}]*"
    line_of_cells = f"\\n{cell}([{separator}]{cell}){{{min(data.num_columns - 1, 50)},}}\\n"
    texts = zip(data.column_names, (entries_of(c.chunk(0)) for c in data.columns), strict=True)
    return [
        f"“{name}” has a cell that holds what look like whole rows. Is there a stray quote?"
        for name, text in texts
        if text.type == TEXT and pc.match_substring_regex(text, line_of_cells).true_count
    ]


def _typed(pieces: tuple[pa.Array, ...]) -> ReadColumn:
    return infer(pa.chunked_array(pieces).combine_chunks())


def _is_number(column: ReadColumn) -> bool:
    return bool(pa.types.is_floating(entries_of(column.values).type))
