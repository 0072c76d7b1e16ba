import csv
import gzip
import io
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.errors import InputError
from dashboard.reading import read_file
from dashboard.tables.local import LocalTable
from dashboard.view.overview import Aggregate


def contents(found):
    table = LocalTable(found.data, "")
    cells = table.window((), (), range(table.count(())), found.data.column_names).cells
    return {column.name: (column.type, cells[column.name]) for column in table.columns}


def read(folder, data):
    path = folder / "table.csv"
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    [found] = read_file(path)
    return found


@pytest.mark.parametrize("repeats", [1, 3], ids=["distinct", "repeated"])
@pytest.mark.parametrize(
    ("cells", "kind", "values"),
    [
        (["1", " -2 ", "+3", ""], "integer", [1, -2, 3, None]),
        (["4", "NA", "n/a"], "integer", [4, None, None]),
        (
            ["9007199254740993", "12345678901234567890123"],
            "integer",
            [9007199254740993, 12345678901234567890123],
        ),
        (
            ["1", "2.5", ".5", "1e3", "-0.0", "inf", "NaN"],
            "number",
            [1, 2.5, 0.5, 1000, 0, float("inf"), None],
        ),
        (["TRUE", "false"], "boolean", [True, False]),
        (["2024-02-29", ""], "date", [date(2024, 2, 29), None]),
        (
            ["2024-01-02T03:04:05.5", "2024-01-03"],
            "datetime",
            [datetime(2024, 1, 2, 3, 4, 5, 500_000), datetime(2024, 1, 3)],
        ),
        (
            ["2024-01-02 03:00+02:00", "2024-01-02T03:00:00Z"],
            "datetime",
            [datetime(2024, 1, 2, 1), datetime(2024, 1, 2, 3)],
        ),
        (["09:30", "23:59:59"], "time", [time(9, 30), time(23, 59, 59)]),
        (["NA", "None", " x ", " "], "text", ["NA", "None", " x ", None]),
        (["", ""], "text", [None, None]),
    ],
)
def test_types(tmp_path, cells, kind, values, repeats):
    text = "a,b\n" + "".join(f"{cell},x\n" for cell in cells) * repeats
    assert contents(read(tmp_path, text))["a"] == (kind, values * repeats)


@pytest.mark.parametrize(
    "cells",
    [
        ["007", "12"],
        ["0x1F", "12"],
        ["+4712345678", "12"],
        ["12E456", "3"],
        ["9007199254740993", "1.5"],
        ["1" * 40, "2"],
        ["2023-02-30", "2023-02-01"],
        ["0000-01-01"],
        ["01/02/2024"],
        ["25:00", "09:00"],
        ["2024-01-02T03:00Z", "2024-01-02T03:00"],
    ],
)
def test_what_no_type_holds_exactly_stays_text(tmp_path, cells):
    assert contents(read(tmp_path, "a\n" + "\n".join(cells)))["a"] == ("text", cells)


def test_the_whole_column_decides_across_blocks(tmp_path):
    found = read(tmp_path, "a,b\n" + "12345678,87654321\n" * 300_000 + "00000001,0.5\n")
    (kind, codes), (other_kind, numbers) = contents(found).values()
    assert (kind, codes[-2:], other_kind, numbers[-2:]) == (
        "text",
        ["12345678", "00000001"],
        "number",
        [87654321, 0.5],
    )


words = st.text('ab ,;\t|"\né日', min_size=1, max_size=6).map(lambda text: f"x{text}")


@given(
    st.lists(st.tuples(words, st.integers(), words), min_size=1, max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from([bytes, gzip.compress]),
    st.booleans(),
)
def test_what_was_written_is_read_back(
    tmp_path_factory, rows, separator, line_end, encoding, quoting, pack, ends
):
    rows = [(first, number % 10**30, last) for first, number, last in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(
        [("a", "n", "b"), *rows]
    )
    written = text.getvalue() if ends else text.getvalue().removesuffix(line_end)
    found = contents(read(tmp_path_factory.getbasetemp(), pack(written.encode(encoding))))
    assert list(found) == ["a", "n", "b"]
    assert list(zip(*(values for _, values in found.values()), strict=True)) == rows


def test_names_are_made_unique_and_nameless_empty_columns_dropped(tmp_path):
    found = read(tmp_path, 'a,a," b\n c",,\n1,2,3,4,\n')
    assert found.data.column_names == ["a", "a (2)", "b c", "Column D"]
    assert read(tmp_path, "a,,b\n1,,2\n").range == "A1:C2"


def test_a_header_alone_is_a_table_of_no_rows(tmp_path):
    assert contents(read(tmp_path, "a,b")) == {"a": ("text", []), "b": ("text", [])}


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a\n1\nNA\nNA\n", "“a” has “NA” in 2 of its cells, read as blank."),
        ("a\n2024-01-02T03:00Z\n", "shown in UTC"),
        ("a;b\n1.234;x\n", "decimal point"),
        ("a\n01/02/2024\n", "dates must be written as 2024-03-31"),
        ("a;b\n1,5;x\n", "numbers must be written as 1234.5"),
        ("Sales,,\na,b,c\n", "If it is a title"),
        ('a,b\n1,"x\n2,y\n3,z"\n4,w\n', "stray quote"),
        ("1.5,2\n3.5,4\n", "first row looks like data"),
        ('a\n1\n2\n3\n"1,200"\n', "“a” is mostly numbers, but is read as text because of “1,200”."),
    ],
)
def test_a_guess_is_stated(tmp_path, text, note):
    assert note in " ".join(read(tmp_path, text).notes)


def zipped(name):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(name, "not XML")
    return packed.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\n \n", "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"<!DOCTYPE html><table>", "HTML"),
        (b'[{"a": 1}]', "JSON"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "password-protected"),
        (bytes(range(256)), "not a CSV"),
        (zipped("word/document.xml"), "Word document"),
        (zipped("xl/workbook.xml"), "damaged"),
        (zipped("a.csv")[:40], "damaged"),
        (b"PAR1\0\0\0", "damaged"),
        (gzip.compress(b"a,b\n" + b"1,2\n" * 999)[:-12], "cut short"),
        ("a\nKöln\n".encode("cp1252"), "not UTF-8"),
        (b"a\n" + b"x\n" * 600_000 + "Köln\n".encode("cp1252"), "not UTF-8"),
        (b"a,b\n1,2\n3\n", "row 3 has 1 cell, but the first row has 2"),
        (b"Sales\na;b\n1;2\n", "title"),
        (b'a,b\n1,"open\n2,x\n', "quote in row 2 is never closed"),
        (b'a,b\n1,"open\n2,x', "quote in row 2 is never closed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gets_one_line(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, data)
    assert "\n" not in str(refusal.value)


def test_parquet(tmp_path):
    columns = {
        "small": pa.array([1, None], pa.int8()),
        "huge": pa.array([2**64 - 1, 0], pa.uint64()),
        "single": pa.array([0.1, float("nan")], pa.float32()),
        "money": pa.array([Decimal("19.99"), None], pa.decimal128(9, 2)),
        "code": pa.array(["007", ""]).dictionary_encode(),
        "at": pa.array(
            [datetime(2024, 1, 1, 12, tzinfo=UTC), None], pa.timestamp("ns", "Asia/Tokyo")
        ),
        "tags": pa.array([["a", "b"], None]),
        "took": pa.array([timedelta(minutes=90), None], pa.duration("ns")),
        "nothing": pa.nulls(2),
    }
    pa.parquet.write_table(pa.table(columns), tmp_path / "table.data", row_group_size=1)
    assert contents(read_file(tmp_path / "table.data")[0]) == {
        "small": ("integer", [1, None]),
        "huge": ("integer", [2**64 - 1, 0]),
        "single": ("number", [0.1, None]),
        "money": ("number", [19.99, None]),
        "code": ("text", ["007", None]),
        "at": ("datetime", [datetime(2024, 1, 1, 12), None]),
        "tags": ("text", ['["a", "b"]', None]),
        "took": ("text", ["1:30:00", None]),
        "nothing": ("text", [None, None]),
    }


def test_each_sheet_of_a_workbook_is_a_table(tmp_path):
    path = tmp_path / "book.data"
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        book.add_worksheet("Empty")
        sales = book.add_worksheet("Sales")
        sales.write_row(2, 1, ["code", 2024, "price", "day", "paid", "mixed", "ratio"])
        sales.write_row(3, 1, ["007", 5, 1e-12, date(2024, 3, 31), True, True, 2])
        sales.write_row(4, 1, ["12", 6, "n/a", date(2024, 4, 1), False, 3])
        sales.write_formula(4, 7, "=1/0", None, "#DIV/0!")
        book.add_worksheet("Names").write_column(0, 0, ["name", "NA"])
        texts = book.add_worksheet("Texts")
        for row, cells in enumerate([["version", "units"], ["1.10", "5"], ["1.1", 6]]):
            texts.write_row(row, 0, cells)
        texts.write_formula(3, 0, "=1+1", None, "")
    sales, names, texts = read_file(path)
    assert [values[:2] for _, values in contents(texts).values()] == [["1.10", "1.1"], [5, 6]]
    assert all(
        part in " ".join(texts.notes) for part in ("“1.10”", "stored as text", "no saved value")
    )
    price = summary_of(
        Source(LocalTable(sales.data, "")), Aggregate(function="SUM", column="price")
    )
    assert price.formula(0, 2) == "=SUM(D4:D5)"
    assert (sales.sheet, sales.range, names.name) == ("Sales", "B3:H5", "Names")
    assert contents(sales) == {
        "code": ("text", ["007", "12"]),
        "2024": ("integer", [5, 6]),
        "price": ("number", [1e-12, None]),
        "day": ("date", [date(2024, 3, 31), date(2024, 4, 1)]),
        "paid": ("boolean", [True, False]),
        "mixed": ("text", ["TRUE", "3"]),
        "ratio": ("integer", [2, None]),
    }
    assert any("#DIV/0!" in note for note in sales.notes)
