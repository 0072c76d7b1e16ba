"""The numbers and words that rich tables show."""

import io
import re
import zipfile
from datetime import date, datetime

import pytest
from python_calamine import CalamineWorkbook

from dashboard.analysis.blocks.fields import field_for
from dashboard.analysis.blocks.result import results_of
from dashboard.analysis.blocks.structure import families_of
from dashboard.analysis.blocks.suggestions import suggestions
from dashboard.analysis.selection import selected
from dashboard.analysis.views import checked_view
from dashboard.panels.blocks.exports import excel_pattern, rich_html, rich_xlsx
from dashboard.panels.blocks.grid import Grid
from dashboard.panels.blocks.menus import calculations_for
from dashboard.panels.blocks.shades import shade_at
from tests.analysis.test_blocks import block, field, listed
from tests.samples import after, source_of

SHOP = source_of(
    region=["E", "E", "E", "W", "W", "W"],
    item=["pen", "pen", "desk", "pen", "lamp", "desk"],
    sales=[1000, 2000, 30_000, 3000, 14_000, 50_000],
    profit=[10, 20, -100, 30, 40, -5],
    day=[date(year, 5, 1) for year in (2020, 2020, 2021, 2022, 2022, 2023)],
)
REGION, SALES = block("r", "rows", "", field("region")), field("sales", "SUM")
TOP = block("i", "rows", "", field("item", top=2), total=True)


def view_of(*blocks):
    return checked_view(SHOP, {"blocks": blocks})


def page(*blocks):
    return b"".join(rich_html(SHOP, view_of(*blocks), "Shop")).decode()


def grid(*blocks):
    return Grid(results_of(SHOP, view_of(*blocks))[0])


def words(table, name):
    bounds = table.result.placed[name].bounds
    return [table.marks[name].words(range(*bounds[at : at + 2])) for at in range(len(bounds) - 1)]


def flows(column, function):
    link = block("n", "link", "r i", field(column, function, "size"))
    html = page(REGION, block("i", "rows", "", field("item")), link)
    return dict(re.findall(r">(\w+)<tspan> ([^<]*)", html)), html


def test_sankey_nodes_count_the_negative_flows_that_are_not_drawn():
    nodes, html = flows("profit", "SUM")
    assert nodes == {"E": "-70", "W": "65", "desk": "-105", "lamp": "40", "pen": "60"}
    assert "2 negative flows are not drawn" in html
    assert html.count('class="ribbon"') == 3


def test_sankey_nodes_have_their_own_average_and_name_it():
    nodes, html = flows("sales", "AVERAGE")
    assert (nodes["E"], nodes["pen"]) == ("11,000", "2,000")
    assert ">Average sales<" in html
    assert "negative flow" not in html


@pytest.mark.parametrize(
    ("sort", "under", "kept", "ranking"),
    [
        ([], [], ["desk", "pen"], "Number of rows"),
        ([], [SALES], ["desk", "lamp"], "Sum of sales"),
        ([field("profit", "SUM", "sort_descending")], [SALES], ["pen", "lamp"], "Sum of profit"),
        ([field("sales", "SUM", "sort_ascending")], [], ["pen", "lamp"], "lowest Sum of sales"),
    ],
)
def test_a_top_says_what_it_ranks_by(sort, under, kept, ranking):
    cells = [block("n", "inline", "i", measure) for measure in under]
    table = grid(block("i", "rows", "", field("item", top=2), *sort, total=True), *cells)
    assert words(table, "i") == [*kept, "Total of top 2"]
    assert table.title("i") == f"item, top 2 by {ranking}"


def test_a_total_of_top_values_has_the_base_of_their_shares():
    share = block("n", "inline", "i", SALES | {"show": "share"})
    assert words(grid(TOP, share), "n") == ["80.0%", "14.0%", "94.0%"]
    nested = REGION, TOP | {"parents": ["r"]}, share
    assert [entry[2] for entry in listed(*nested, source=SHOP)["n"]] == pytest.approx(
        [30 / 33, 30 / 33, 50 / 67, 14 / 67, 64 / 67]
    )
    assert grid(*nested).title("i") == "item, top 2 overall by Sum of sales"


@pytest.mark.parametrize("clicked", ["i", "n"])
@pytest.mark.parametrize(
    ("dimension", "rows"), [(field("item", top=2), 3), (field("day", period="year", top=2), 2)]
)
def test_a_total_of_top_values_opens_only_their_rows(clicked, dimension, rows):
    view = view_of(TOP | {"encodings": [dimension]}, block("n", "inline", "i", SALES))
    view = after(SHOP, view, ("show_rows", {"block": clicked, "index": 2}))
    assert SHOP.table.count(selected(SHOP, view)) == rows


@pytest.mark.parametrize(
    ("function", "layout", "offered"),
    [
        ("SUM", "rows", ["running", "share"]),
        ("SUM", "columns", ["running", "share", "share_across"]),
        ("AVERAGE", "columns", []),
        ("COUNTDISTINCT", "rows", []),
    ],
)
def test_calculations_are_offered_where_they_mean_something(function, layout, offered):
    view = view_of(REGION | {"layout": layout}, block("n", "inline", "r", field("sales", function)))
    cells = view.blocks[1]
    assert calculations_for(families_of(view.blocks)[0], cells, cells.measures[0]) == offered


@pytest.mark.parametrize(
    ("function", "labels"), [("SUM", ["33,000", "67,000"]), ("AVERAGE", ["11,000", "22,333"])]
)
def test_a_stacked_bar_is_labelled_for_all_its_rows(function, labels):
    parts = SALES | {"channel": "x"}, field("item", channel="color"), field("sales", function)
    html = page(REGION, block("n", "inline", "r", *parts, mark="bar"))
    assert re.findall(r'class="mark-label"[^>]*>([^<]*)', html) == labels


def test_a_circle_of_a_negative_size_is_hollow():
    circles = block("n", "inline", "r", field("profit", "SUM", "size"), mark="circle")
    assert re.findall(r'class="(ink[^"]*)"', page(REGION, circles)) == ["ink hollow", "ink"]


def test_a_workbook_names_the_column_field_and_formats_exact_values():
    cells = block("n", "inline", "r i", field("sales", "AVERAGE", format="0.0"))
    view = view_of(REGION, block("i", "columns", "", field("item"), total=True), cells)
    packed = b"".join(rich_xlsx(SHOP, view, ""))
    rows = CalamineWorkbook.from_filelike(io.BytesIO(packed)).get_sheet_by_index(0).to_python()
    assert rows[0] == ["item", "desk", "lamp", "pen", "Total"]
    assert rows[-1][-1] == pytest.approx(67_000 / 3, rel=1e-12)
    assert b'"#,##0.0"' in zipfile.ZipFile(io.BytesIO(packed)).read("xl/styles.xml")


@pytest.mark.parametrize(
    ("shown", "pattern"),
    [
        ("-17,725", "#,##0"),
        ("0.0123", "#,##0.0000"),
        ("2024", "0"),
        ("12.3%", "#,##0.0%"),
        ("-$1,234.50", '"$"#,##0.00'),
        ("1.23M", '#,##0.00,,"M"'),
        ("1e+20", None),
    ],
)
def test_excel_patterns(shown, pattern):
    assert excel_pattern(shown) == pattern


def test_more_is_darker_on_a_light_page_and_brighter_on_a_dark_one():
    low, high = ([sum(bytes.fromhex(c[1:])) for c in shade_at(at, "Blues")] for at in (0, 1))
    assert (low[0] > high[0], low[1] < high[1]) == (True, True)


def test_no_flow_is_suggested_to_a_field_of_many_values():
    source = source_of(
        continent=[f"c{n % 3}" for n in range(300)], country=[f"n{n % 30}" for n in range(300)]
    )
    titles = [title for title, _ in suggestions(source)]
    assert "country against continent" in titles
    assert not any(title.startswith("Flows") for title in titles)


def test_numbers_are_written_as_in_the_overview_and_never_rounded_to_nothing():
    moments = [datetime(2024, 1, 1, 0, 0, second) for second in (1, 2, 2, 0, 0)]
    source = source_of(
        g=list("aaabc"), year=[2003.0] * 5, rate=[12.64, 12.64, 12.64, 20.5, 0.03], at=moments
    )
    measures = {"year": "MAX", "rate": "AVERAGE", "at": "AVERAGE"}
    cells = [block(name, "inline", "g", field(name, how)) for name, how in measures.items()]
    view = checked_view(source, {"blocks": [block("g", "rows", "", field("g")), *cells]})
    table = Grid(results_of(source, view)[0])
    assert words(table, "year") == ["2003"] * 3
    assert words(table, "rate") == ["12.6", "20.5", "0.0300"]
    assert words(table, "at")[0] == "2024-01-01 00:00:01"


def test_a_dropped_column_is_summed_averaged_or_grouped_by():
    rows = range(400)
    source = source_of(
        repairs=[25_000 * (n % 20 == 0) for n in rows],
        status=[(200, 404, 500)[n % 3] for n in rows],
        speed=[n * 1.5 for n in rows],
    )
    functions = [field_for(source, name).function for name in ("repairs", "status", "speed")]
    assert functions == ["SUM", None, "AVERAGE"]
