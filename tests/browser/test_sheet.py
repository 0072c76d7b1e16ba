import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest
from selenium.webdriver import Keys

from dashboard.connections import Connection

UNGROUPED = {"version": 1}


def column(page, name):
    return [row[name] for row in page.rows()]


def from_menu(page, name, choice):
    return page.click(page.header(name, ".header-menu")).choose(choice)


def test_headers_have_charts(visit, flights):
    page = visit()
    months = page.header("month", ".header-chart").find_elements("css selector", "g")
    assert len(months) == 12
    page.pointer().move_to_element(months[1]).perform()
    page.expect(lambda: page.texts(".tip"), [f"2: {(flights.month == 2).sum():,} rows (7.4%)"])
    assert page.header("carrier", ".top-values").is_displayed()


def test_sorting_by_several_columns(visit, flights):
    page = visit(view=UNGROUPED)
    page.click(page.header("month", ".header-name"))
    page.click(page.header("dep_delay", ".header-name"), holding=Keys.SHIFT)
    page.click(page.header("dep_delay", ".header-name"), holding=Keys.SHIFT)
    worst = flights[flights.month == 1].dep_delay.nlargest(3)
    assert column(page, "dep_delay")[:3] == [f"{delay:,.0f}" for delay in worst]
    assert page.texts(".chip") == ["month", "dep_delay"]
    page.click(".chip button")
    assert column(page, "dep_delay")[:2] == ["1,301", "1,137"]
    from_menu(page, "day", "Sort descending")
    from_menu(page, "dep_time", "Then ascending by this")
    assert (column(page, "day")[0], column(page, "dep_time")[0]) == ("31", "1")

    page.group_by("month").click(page.header("month", ".header-name"))
    assert "Ungroup and sort" in page.notice()
    from_menu(page, "month", "Ungroup and sort descending")
    assert (column(page, "month")[0], page.groups()) == ("12", [])


def test_columns_are_resized_hidden_pinned_and_moved(visit):
    page = visit(view=UNGROUPED)
    before = page.cell(1, "month").rect["width"]
    page.drag(page.header("month", ".ag-header-cell-resize"), 60)
    assert page.cell(1, "month").rect["width"] == before + 60

    assert from_menu(page, "year", "Hide").headers()[:2] == ["month", "day"]
    assert from_menu(page, "dep_time", "Pin to the left").headers()[:3] == [
        "dep_time",
        "month",
        "day",
    ]
    assert from_menu(page, "month", "Move right").headers()[:3] == ["dep_time", "day", "month"]
    page.drag(page.header("day", ".header-name"), 200)
    arranged = page.headers()[:3]
    assert arranged == ["dep_time", "month", "day"]

    page.driver.refresh()
    assert (page.settle().headers()[:3], page.cell(1, "month").rect["width"]) == (
        arranged,
        before + 60,
    )
    page.click(".columns", "Columns (1 hidden)").choose("year").press(Keys.ESCAPE)
    assert column(page, "year")[0] == "2013"
    page.click(".columns").choose("Show all and reset the layout")
    assert (page.headers()[:3], page.cell(1, "month").rect["width"]) == (
        ["year", "month", "day"],
        before,
    )


def test_find_steps_through_the_hits(visit, flights):
    page, rows = visit(view=UNGROUPED), np.flatnonzero(flights.dest == "ANC") + 1

    def hit():
        [cell] = page.all(".current-hit")
        assert (cell.text, cell.is_displayed()) == ("ANC", True)
        row = cell.find_element("xpath", "..").get_attribute("row-index")
        return int(row) + 1, page.texts(".find-count")[0]

    page.press("f", holding=Keys.CONTROL).press("anc")
    page.until(lambda: page.all(".current-hit.found"))
    assert hit() == (rows[0], "1 of 8")
    page.press(Keys.ENTER, Keys.ENTER)
    assert hit() == (rows[2], "3 of 8")
    page.click(".find-previous").click(".find-previous").click(".find-previous")
    assert hit() == (rows[-1], "8 of 8")
    page.click(".find-next")
    assert hit() == (rows[0], "1 of 8")
    page.type(".find-text", "zzz").expect(lambda: page.texts(".find-count"), ["No matches"])
    assert page.settle().all(".found") == []


def test_copying_a_cell_and_rows(visit, flights):
    page = visit(view=UNGROUPED)
    page.click(page.cell(2, "dep_time")).press("c", holding=Keys.CONTROL)
    assert (page.notice(), page.clipboard()) == ("Copied the cell.", "533")

    page.click('[row-index="0"] .row-number').click(
        '[row-index="2"] .row-number', holding=Keys.CONTROL
    )
    page.click("#sheet-status button", "Copy with header")
    header, first, third = page.clipboard().splitlines()
    assert header.split("\t") == list(flights.columns)
    cells = "2013|1|1|517|515|2|830|819|11|UA|1545|N14228|EWR|IAH|227|1400|5|15|2013-01-01 10:00"
    assert first == cells.replace("|", "\t")
    assert third.split("\t")[3] == "542"

    # Across rows that the browser has never loaded.
    page.click('[row-index="4"] .row-number').type(".go-to-row", "5,000" + Keys.ENTER)
    page.click('[row-index="4999"] .row-number', holding=Keys.SHIFT).press(
        Keys.ARROW_DOWN, holding=Keys.SHIFT
    )
    assert page.texts(".selected-count") == ["4,997 selected"]
    page.press("c", holding=Keys.CONTROL)
    assert [int(line.split("\t")[10]) for line in page.clipboard().splitlines()] == list(
        flights.flight[4:5001]
    )

    assert "too many to copy" in page.press("a", "c", holding=Keys.CONTROL).notice()
    assert page.press(Keys.ESCAPE).all(".selected") == []
    page.pointer().context_click(page.cell(5002, "year")).perform()
    assert page.choose("Copy cell").clipboard() == "2013"


def test_the_headers_and_menus_work_from_the_keyboard(visit):
    page = visit(view=UNGROUPED)
    page.click(page.cell(1, "day")).press(Keys.ARROW_UP).press(Keys.ENTER).press(Keys.ENTER)
    assert column(page, "day")[0] == "31"
    assert page.press(Keys.ARROW_LEFT, holding=Keys.SHIFT).headers()[:3] == ["year", "day", "month"]
    page.press(Keys.ARROW_DOWN, holding=Keys.ALT).press(*[Keys.ARROW_UP] * 5, Keys.ENTER)
    assert page.headers()[:3] == ["year", "month", "dep_time"]
    assert page.view()["sheet"]["hidden"] == ["day"]


MISSED_CLICKS = """
    const cell = arguments[0], {x, y} = cell.getBoundingClientRect();
    return [8, 9, 10, 11].filter((down) => document.elementFromPoint(x + 9, y + down) !== cell);
"""


@pytest.mark.parametrize(
    "size", [10_000_000, pytest.param(100_000_000, marks=pytest.mark.warehouse)]
)
def test_every_row_of_a_long_table_can_be_reached(visit, tmp_path, size):
    """The shorter is a file, and the longer is in a warehouse."""
    if size == 10_000_000:
        numbers = pa.table({"n": np.arange(1, size + 1, dtype=np.int32)})
        pa.parquet.write_table(numbers, tmp_path / "long.parquet")
        page = visit(tmp_path / "long.parquet")
    else:
        with duckdb.connect(tmp_path / "long.duckdb") as link:
            link.execute(f"CREATE TABLE long AS SELECT range + 1 AS n FROM range({size})")
        page = visit(connection=Connection(name="c", url=f"duckdb://{tmp_path}/long.duckdb"))
        page.driver.set_script_timeout(300)
        page.click(".connection").click(".remote-table")

    def shown():
        rows = page.settle().rows()
        assert [row["n"] for row in rows] == [row["#"] for row in rows]
        numbers = [int(row["n"].replace(",", "")) for row in rows]
        top, edge = (
            page.one(part) for part in (f'[row-index="{numbers[0] - 1}"]', ".ag-body-viewport")
        )
        gap = (
            "const [a, b] = [...arguments].map((e) => e.getBoundingClientRect()); return a.y - b.y"
        )
        assert abs(page.run(gap, top, edge)) <= 15
        return numbers

    for row in (1_234_567, size // 2, size - 123_457):
        page.type(".go-to-row", f"{row}{Keys.ENTER}")
        assert shown()[0] == row
        assert page.run(MISSED_CLICKS, page.cell(row + 3, "n")) == []

    for _ in range(5):
        before = shown()
        page.pointer().scroll_from_origin(page.wheel_origin(), 0, 112).perform()
        page.until(lambda top=before[0]: shown()[0] != top)
        assert 3 <= shown()[0] - before[0] <= 5

    page.click(page.cell(shown()[-2], "n"))
    focused = int(page.texts(".ag-cell-focus")[0].replace(",", ""))
    for step in range(1, 7):
        page.press(Keys.ARROW_DOWN)
        assert page.texts(".ag-cell-focus") == [f"{focused + step:,}"]
        assert focused + step in shown()
    for key in (*[Keys.PAGE_DOWN] * 8, *[Keys.PAGE_UP] * 8):
        before = shown()
        page.press(key)
        assert len(before) - 3 <= abs(shown()[0] - before[0]) <= len(before)
        assert (
            int(page.run("return document.activeElement.textContent").replace(",", "")) in shown()
        )
    page.press(Keys.END, holding=Keys.CONTROL)
    assert (shown()[-1], page.texts(".ag-cell-focus")) == (size, [f"{size:,}"])
    page.press(Keys.HOME, holding=Keys.CONTROL)
    assert shown()[0] == 1

    before = sum(group["rows"] for group in page.groups()[:6])
    page.click(page.all(".group-jump")[6])
    assert shown()[0] == before + 1
    page.type(".go-to-row", f"{size + 1}{Keys.ENTER}")
    assert page.notice() == f"Type a row number from 1 to {size:,}."


def test_far_down_only_the_grid_scrolls_to_the_focused_cell(visit, tmp_path):
    numbers = np.arange(1, 1_500_001, dtype=np.int32)
    pa.parquet.write_table(pa.table({"id": numbers, "b": -numbers}), tmp_path / "long.parquet")
    page = visit(tmp_path / "long.parquet", view=UNGROUPED)
    page.type(".go-to-row", f"1400000{Keys.ENTER}").click(page.cell(1_400_000, "b"))
    gap = "const [a, b] = [...arguments].map((e) => e.getBoundingClientRect()); return a.y - b.y"
    for row in range(1_399_999, 1_399_994, -1):
        assert page.press(Keys.ARROW_UP).top_row() == row
        assert abs(page.run(gap, page.cell(row, "b"), page.one(".ag-body-viewport"))) <= 2
    for keys, focused in [
        (Keys.ARROW_LEFT, "1399995"),
        (Keys.TAB, "-1,399,995"),
        ("7" + Keys.ENTER, "-1,399,996"),
    ]:
        assert page.press(keys).top_row() == 1_399_995
        assert page.run("return document.activeElement.textContent") == focused


def test_a_sort_after_jumps_fills_the_screen(visit):
    page = visit(view=UNGROUPED)
    for row in (5000, 1):
        page.type(".go-to-row", f"{row}{Keys.ENTER}")
    assert column(from_menu(page, "month", "Sort descending"), "month")[0] == "12"


def test_fast_scrolling_around_a_sort_leaves_no_blank_or_stale_rows(visit, flights):
    page = visit(view=UNGROUPED)
    fling = """
        const [header, done] = arguments, viewport = document.querySelector(".ag-body-viewport");
        let frame = 0;
        const next = () => {
            viewport.scrollTop = ((frame * 7) % 19) * 400000;
            if (frame === 20) header.click();
            if (++frame < 60 || document.body.dataset.busy) requestAnimationFrame(next);
            else done();
        };
        next();
    """
    page.driver.execute_async_script(fling, page.header("sched_dep_time", ".header-name"))
    ordered = flights.sort_values("sched_dep_time", kind="stable")
    wanted = ordered[["month", "day", "sched_dep_time"]]

    def wrong_rows():
        rows, top = page.settle().rows(), page.top_row() - 1
        right = wanted.iloc[top : top + len(rows)].astype(str).to_dict("records")
        return [
            row for row, cells in zip(rows, right, strict=True) if not cells.items() <= row.items()
        ]

    page.expect(wrong_rows, [])
    for place in range(1, 19, 3):
        before = page.top_row()
        page.run(
            "document.querySelector('.ag-body-viewport').scrollTop = arguments[0]", place * 410_000
        )
        page.until(lambda before=before: page.top_row() != before)
        page.expect(wrong_rows, [])


def test_a_wide_table_gets_its_cells_as_they_scroll_into_view(visit, tmp_path):
    columns = {f"c{at}": np.arange(300) + 1000 * at for at in range(2000)}
    pa.parquet.write_table(pa.table(columns), tmp_path / "wide.parquet")
    page = visit(tmp_path / "wide.parquet", view={"sheet": {"pinned": ["c7"]}})

    def assert_row(number, with_column):
        page.until(lambda: with_column in page.settle().rows()[0])
        cells = {name: text.replace(",", "") for name, text in page.settle().rows()[0].items()}
        assert cells == {n: str(number + 1000 * int(n[1:])) if n != "#" else "1" for n in cells}

    page.run("document.querySelector('.ag-body-horizontal-scroll-viewport').scrollLeft = 1e6")
    assert_row(0, "c1999")
    from_menu(page, "c1998", "Sort descending")
    assert_row(299, "c1999")
    page.run("document.querySelector('.ag-body-horizontal-scroll-viewport').scrollLeft = 0")
    assert_row(299, "c0")
