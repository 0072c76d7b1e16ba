from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet
import pytest

from dashboard.analysis.source import Source
from dashboard.analysis.summaries import summary_of
from dashboard.reading import read_file
from dashboard.reading.choices import Choices
from dashboard.reading.formats.sheet_xml import scan_sheets
from dashboard.tables.local import LocalTable
from dashboard.view.overview import Aggregate
from tests.reading.files import contents, ods, read, read_all, values, xls, xlsb, xlsx

SALES = [
    ["code", "units", "price", "day", "paid"],
    ["007", 5, 1e-12, date(2024, 3, 31), True],
    ["12", 2**53, "n/a", date(1999, 1, 1), False],
]


@pytest.mark.parametrize("write", [xlsx, xls, xlsb, ods, lambda s: xlsx(s, date_1904=True)])
def test_every_kind_of_workbook_reads_the_same(tmp_path, write):
    found = read(tmp_path, write({"Sales": SALES}))
    assert (found.sheet, str(found.area)) == ("Sales", "A1:E3")
    assert contents(found) == {
        "code": ("text", ["007", "12"]),
        "units": ("integer", [5, 2**53]),
        "price": ("number", [1e-12, None]),
        "day": ("date", [date(2024, 3, 31), date(1999, 1, 1)]),
        "paid": ("boolean", [True, False]),
    }


@pytest.mark.parametrize(
    ("cells", "wanted"),
    [
        ([1.234, "1.234,5"], [1.234, 1234.5]),
        (["5", 6], [5, 6]),
        (["1.10", "1.1"], ["1.10", "1.1"]),
        ([True, 3], ["TRUE", "3"]),
        ([date(2024, 1, 2), "13/01/2024"], [date(2024, 1, 2), date(2024, 1, 13)]),
        (
            [date(2024, 1, 2), datetime(2024, 1, 2, 9, 30)],
            [datetime(2024, 1, 2), datetime(2024, 1, 2, 9, 30)],
        ),
        ([time(9, 30), time(18)], [time(9, 30), time(18)]),
    ],
)
def test_cells_of_several_types_in_one_column(tmp_path, cells, wanted):
    book = xlsx({"S": [["a", "b"], *([cell, "w"] for cell in cells)]})
    assert values(read(tmp_path, book))["a"] == wanted


def test_it_opens_on_the_data_not_the_cover_or_a_hidden_sheet(tmp_path):
    sheets = {"Cover": [["Words"]] * 9, "Empty": [], "Sales": SALES, "Old": SALES + SALES[1:] * 9}
    reading = read_all(tmp_path, xlsx(sheets, lambda book: book.worksheets()[3].hide()))
    assert [table.name for table in reading.tables] == ["Cover", "Sales", "Old"]
    assert reading.main.name == "Sales"


def test_merged_names_errors_and_the_cells_that_a_formula_names(tmp_path):
    def finish(book):
        [sheet] = book.worksheets()
        sheet.merge_range("B1:E1", "A title over all", None)
        sheet.merge_range("B2:B3", "Shop", None)
        sheet.merge_range("C2:D2", "Sales", None)
        sheet.write_formula("D5", "=1/0", None, "#DIV/0!")
        sheet.write_formula("E5", "=1+1", None, "")

    rows = [[], [], [None, None, "Q1", "Q2", "Staff"], [None, "a", 1, 2, 3], [None, "b", 4]]
    found = read(tmp_path, xlsx({"S": rows}, finish))
    assert found.data.column_names == ["Shop", "Sales / Q1", "Sales / Q2", "Staff"]
    assert found.odd.to_pydict() == {"Sales / Q2": [None, "#DIV/0!"]}
    assert "no saved value" in found.notes[0]
    total = Aggregate(function="SUM", column="Sales / Q1")
    assert summary_of(Source(LocalTable(found.data, "")), total).formula(0, 2) == "=SUM(C4:C5)"


def test_merged_text_fills_its_rows_and_a_merged_number_counts_once(tmp_path):
    def finish(book):
        book.worksheets()[0].merge_range("A2:A3", "North", None)
        book.worksheets()[0].merge_range("C2:C3", 9, None)

    found = read(tmp_path, xlsx({"S": [["a", "b", "c"], [None, 1], [None, 2]]}, finish))
    assert values(found) == {"a": ["North", "North"], "b": [1, 2], "c": [9, None]}


def test_rows_that_are_only_formatted_are_not_parsed(tmp_path):
    def finish(book):
        [sheet], bold = book.worksheets(), book.add_format({"bold": True})
        for row in range(4, 60_000):
            sheet.write_row(row, 0, [None] * 3, bold)
        sheet.merge_range("B1:C1", "Sales", None)

    found = read(tmp_path, xlsx({"S": [[], ["a", "b", "c", "d"], ["q", 1, 2, 3]]}, finish))
    assert values(found) == {"a": ["q"], "Sales / b": [1], "Sales / c": [2], "d": [3]}
    assert scan_sheets(tmp_path / "table.data")["S"].content_bytes < 2000


def test_an_ods_sheet_formatted_to_its_end(tmp_path):
    cells = '<table:table-cell table:number-columns-repeated="16384"/>'
    rows = f'<table:table-row table:number-rows-repeated="1048573">{cells}</table:table-row>'
    assert str(read(tmp_path, ods({"S": SALES}, rows)).area) == "A1:E3"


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
    assert contents(read_file(tmp_path / "table.data").main) == {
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
    choices = Choices(tables={"#1": {"types": {"code": "number", "small": "text"}}})
    chosen = values(read_file(tmp_path / "table.data", choices).main)
    assert (chosen["code"], chosen["small"]) == ([7, None], ["1", None])
