"""What a rich table draws after the gestures that build it."""

import re
from datetime import date

import pytest

from dashboard.analysis.views import checked_view
from dashboard.panels.blocks.tables import tables
from tests.analysis.test_blocks import block, field
from tests.analysis.test_blocks_shown import REGION, SALES, SHOP
from tests.samples import after, source_of
from tests.walks.markup import elements, find, texts


def drawn(view, source=SHOP):
    return tables(source, checked_view(source, view), 1200, 800)


def drop(column, block=None, place="auto"):
    return "drop", {"load": {"column": column}, "target": {"block": block, "place": place}}


def change(block, index=0, **changes):
    return "set_field", {"block": block, "index": index, "changes": changes}


def test_a_running_total_on_a_bar_and_its_label_is_applied_once():
    steps = drop("day"), drop("sales"), change("b1", period="year"), change("b2", show="running")
    assert texts(drawn(after(SHOP, {}, *steps)), "mark-label") == [
        "3,000",
        "33,000",
        "50,000",
        "100,000",
    ]


def test_neither_a_share_nor_a_count_keeps_a_currency():
    priced = {"blocks": [REGION, block("n", "inline", "r", SALES | {"format": "$"})]}
    stored = {
        "blocks": [REGION, block("n", "inline", "r", SALES | {"format": "$", "show": "share"})]
    }
    for view in (after(SHOP, priced, change("n", show="share")), stored):
        assert texts(drawn(view), "number")[-2:] == ["33.0%", "67.0%"]
    counted = after(SHOP, priced, change("n", function="COUNTA"))
    assert texts(drawn(counted), "number")[-2:] == ["3", "3"]


@pytest.mark.parametrize("place", ["auto", "rows"])
def test_a_grouping_that_is_turned_into_a_sum_fills_the_cells(place):
    source = source_of(won=[1, 0, 1, 1] * 3, sex=list("fmfm") * 3, kin=[0, 0, 1, 1] * 3)
    steps = drop("won", place="new"), change("b1", function="SUM"), drop("sex", "b1", place)
    view = after(source, {}, *steps, drop("kin", "b2", "columns"))
    assert "Number of rows" not in str(drawn(view, source))
    cells = [cell for cell in find(drawn(view, source), "of-inline") if "kin" in str(cell)]
    assert texts(cells, "clip") == ["3", "3", "0", "3"]


def test_numbers_under_others_are_named_in_every_cell():
    across = block("c", "columns", "", field("item"))
    under = block("p", "inline", "r", field("profit", "SUM"), below=True)
    table = drawn({"blocks": [REGION, across, block("n", "inline", "r c", SALES), under]})
    assert texts(table, "stacked-name").count("Sum of profit") == 2


def test_a_new_sparkline_has_its_own_scale_and_says_it_and_a_stored_one_keeps_the_shared():
    days = [date(2024, month, 1) for month in (1, 6)] * 2
    source = source_of(region=list("aabb"), day=days, sales=[1, 3, 1000, 9000])
    view = after(source, {}, drop("region"), drop("sales"), drop("day"))
    heights = [
        spark[1]["places"][1::2] for spark in elements(drawn(view, source)) if spark[0] == "Spark"
    ]
    assert heights[0] == heights[1] == [31, 3]
    assert texts(find(drawn(view, source), "cell-scale"), "clip") == ["3", "1", "9K", "1K"]
    shared = after(source, view, ("set_block", {"block": "b3", "changes": {"own_scale": False}}))
    assert texts(find(drawn(shared, source), "cell-scale"), "clip") == ["9K", "1"] * 2
    lined = after(source, view, ("set_block", {"block": "b3", "changes": {"reference": "mean"}}))
    assert [line[1]["d"] for line in find(drawn(lined, source), "reference")] == ["M0 17.0h170"] * 2


def test_a_scatter_plot_in_a_cell_names_both_measures_and_has_both_scales():
    axes = field("sales", "SUM", "x"), field("profit", "SUM", "y"), field("item", channel="detail")
    table = drawn({"blocks": [REGION, block("n", "inline", "r", *axes, mark="circle")]})
    assert texts(table, "title-words")[-1] == "Sum of profit against Sum of sales"
    assert texts(find(table, "cell-scale"), "clip") == ["40", "-100"] * 2


def flows(first, second):
    ends = [block(name, "rows", "", field(name)) for name in ("region", "item", "day")]
    links = (("a", "region item", first), ("b", "item day", second))
    return {"blocks": [*ends, *(block(name, "link", of, *own) for name, of, own in links)]}


def test_one_measure_colours_all_flows_on_one_scale_and_none_white():
    fields = [field("sales", "SUM", channel) for channel in ("size", "color")]
    diagram = drawn(flows(fields, fields))
    assert len(find(diagram, "ramp")) == 1
    fills = {}
    for _, ribbon in find(diagram, "ribbon"):
        fills.setdefault(ribbon["data-hint"].rpartition(": ")[2], set()).add(
            ribbon["style"]["fill"]
        )
    assert {len(same) for same in fills.values()} == {1}
    lights = (bytes.fromhex(re.search("#(......)", fill)[1]) for [fill] in fills.values())
    assert max(map(min, lights)) <= 200


def test_flows_of_a_small_measure_are_not_lost_beside_those_of_a_large_one():
    view = flows([field("sales", "SUM", "size")], [field(None, "ROWS", "size")])
    widths = [float(re.search(r"v([\d.]+)", one["d"])[1]) for _, one in find(drawn(view), "ribbon")]
    assert sum(widths[:5]) == pytest.approx(sum(widths[5:]), abs=1)


def test_an_amount_as_a_sparkline_runs_along_the_dates_and_breaks_where_a_month_has_no_rows():
    days = [date(2020 + month // 12, month % 12 + 1, 1) for month in (0, 1, 2, 9, 23, 24)]
    source = source_of(region=["a"] * 6, day=days, sales=[1, 2, 3, 4, 5, 145.45])
    table = drawn(after(source, {}, drop("region"), drop("sales", "b1", "sparkline")), source)
    assert texts(table, "title-words")[-1] == "Sum of sales by day (month)"
    [line] = find(table, "stroke")
    assert [run.count(",") for run in line[1]["d"].split("M")[1:]] == [3, 1, 2]


def test_a_half_is_rounded_as_in_excel():
    view = {"blocks": [block("n", "inline", "", field("fare", "SUM", format="0.0"))]}
    assert texts(drawn(view, source_of(fare=[145.45])), "number")[-1] == "145.5"
