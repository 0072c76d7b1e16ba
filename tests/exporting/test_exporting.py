import csv
import io
from datetime import date, datetime, time

import pyarrow as pa
import pyarrow.parquet
from python_calamine import CalamineWorkbook

from dashboard.analysis.source import Source
from dashboard.exporting import batches, streams, xlsx
from dashboard.reading import read_file
from dashboard.tables.local import LocalTable
from dashboard.view import parse_view
from tests.samples import source_of

TEXTS = ["=1+1", "+a", "-b", "@c", 'x "<&>"\n_x0041_\x07', None]


def written(write, source, view=None, what=batches.selected_rows):
    return io.BytesIO(b"".join(write(what(source, parse_view(view or {})))))


def sheets(file):
    book = CalamineWorkbook.from_filelike(file)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def lines(file):
    return list(csv.reader(io.TextIOWrapper(file, "utf-8-sig", newline="")))


def test_text_stays_text_and_negative_numbers_stay_numbers():
    source = source_of(**{"=name": TEXTS, "n": [-1] * 6})
    assert [line[0] for line in lines(written(streams.as_csv, source))] == [
        "'=name",
        "'=1+1",
        "'+a",
        "'-b",
        "'@c",
        TEXTS[4],
        "",
    ]
    assert lines(written(streams.as_csv, source))[1][1] == "-1"
    assert sheets(written(xlsx.as_xlsx, source)) == [
        [["=name", "n"], *([text or "", -1] for text in TEXTS)]
    ]


def test_each_type_reaches_excel_and_what_it_would_spoil_is_text():
    columns = {
        "id": [7, 2**60],
        "x": [0.1, float("inf")],
        "day": [date(2024, 2, 29), date(1850, 1, 1)],
        "at": [datetime(2024, 1, 1, 9, 30), None],
        "clock": [time(12), None],
        "yes": [True, False],
    }
    [[_, first, second]] = sheets(written(xlsx.as_xlsx, source_of(**columns)))
    assert (first, second) == (
        [v[0] for v in columns.values()],
        [str(2**60), "inf", "1850-01-01", "", "", False],
    )
    assert (
        pa.parquet.read_table(written(streams.as_parquet, source_of(**columns))).to_pydict()
        == columns
    )


def test_rows_come_in_sheet_order_and_go_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(batches, "_CELLS_A_BATCH", 3)
    monkeypatch.setattr(xlsx, "ROWS_A_SHEET", 4)
    source = source_of(n=list(range(12)), hidden=list(range(12)))
    view = {
        "filters": [{"column": "n", "ranges": [{"from": 3}]}],
        "sort": [{"column": "n", "descending": True}],
        "sheet": {"hidden": ["hidden"]},
    }
    found = [[row for [row] in sheet] for sheet in sheets(written(xlsx.as_xlsx, source, view))]
    assert found == [["n", 11, 10, 9, 8], ["n", 7, 6, 5, 4], ["n", 3]]
    assert len(lines(written(streams.as_csv, source, view))) == 10
    assert pa.parquet.read_table(written(streams.as_parquet, source, view))[
        "n"
    ].to_pylist() == list(range(11, 2, -1))
    view["filters"][0]["ranges"] = [{"from": 99}]
    assert sheets(written(xlsx.as_xlsx, source, view)) == [[["n"]]]


def test_odd_cells_keep_their_text(tmp_path):
    (tmp_path / "t.csv").write_text("n,k\n1,a\nn/a,b\n3,c\n")
    table = read_file(tmp_path / "t.csv").main
    source = Source(LocalTable(table.data, "", table.odd))
    assert (
        lines(written(streams.as_csv, source))[2]
        == sheets(written(xlsx.as_xlsx, source))[0][2]
        == ["n/a", "b"]
    )


def test_the_overview_has_its_summaries():
    view = {"overview": {"by": ["k"], "aggregates": [{"function": "SUM", "column": "n"}]}}
    file = written(
        streams.as_csv, source_of(k=["a", "b", "a"], n=[1, 2, 4]), view, batches.overview_groups
    )
    assert lines(file)[1:] == [["a", "2", "5"], ["b", "1", "2"]]
