import io
import zipfile

from python_calamine import CalamineWorkbook

from dashboard.analysis.views import checked_view
from dashboard.panels.blocks.exports import rich_html, rich_xlsx
from tests.samples import source_of

SOURCE = source_of(who=["=1+1", "<script>", "=1+1"], when=[1, 1, 2], n=[2**60, 2, 3])
LINE = [{"channel": "x", "column": "when"}, {"channel": "y", "column": "n", "function": "SUM"}]
VIEW = checked_view(
    SOURCE,
    {
        "blocks": [
            {"id": "r", "layout": "rows", "encodings": [{"channel": "text", "column": "who"}]},
            {"id": "s", "parents": ["r"], "mark": "line", "encodings": LINE},
        ]
    },
)


def test_text_stays_text_in_the_page():
    [page] = rich_html(SOURCE, VIEW, "<b>")
    assert b"<script" not in page
    assert b"<b>" not in page
    assert b"&lt;script&gt;" in page


def test_a_workbook_has_no_formula_no_rounded_integer_and_every_point_of_a_line():
    [book] = rich_xlsx(SOURCE, VIEW, "")
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")
    points = CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_name("Table 1, part 1")
    assert points.to_python()[1:] == [["<script>", 1, 2], ["=1+1", 1, str(2**60)], ["=1+1", 2, 3]]
