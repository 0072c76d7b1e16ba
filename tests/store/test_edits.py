import csv
import json
import os
import threading
from contextlib import suppress
from datetime import date
from http.client import HTTPException
from urllib.request import Request, urlopen

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.harness import server
from dashboard.analysis.report import report
from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view
from dashboard.editing.view_updates import view_after
from dashboard.errors import InputError
from dashboard.reading import read_file
from dashboard.tables.local import LocalTable
from dashboard.view import parse_view
from dashboard.view.column_names import renamed
from tests.editing import Editor

STAYS = "city,price,nights,day\nOslo,10,1,2024-01-05\nRome,20,2,2024-02-06\nOslo,n/a,3,2024-03-07\n"


@pytest.fixture
def stays(tmp_path):
    (tmp_path / "stays.csv").write_text(STAYS)
    return Editor(tmp_path / "home", tmp_path / "stays.csv")


def test_typing_takes_each_columns_type_and_replaces_an_odd_cell(stays):
    stays.type(2, "city", ["=Bern", "1,200.5", "", "2024-12-31"])
    assert [cells[2] for cells in stays.columns().values()] == [
        "=Bern",
        1200.5,
        None,
        date(2024, 12, 31),
    ]
    assert stays.source.column("price").type == "number"


def test_a_paste_with_one_wrong_value_changes_nothing(stays):
    before = stays.columns()
    with pytest.raises(InputError, match="Line 2 of the block: “price” needs a number, not “dear”"):
        stays.type(0, "price", "5", "dear")
    with pytest.raises(InputError, match="only 1 fit"):
        stays.type(0, "day", ["2024-01-01", "x"])
    assert (stays.columns(), stays.seen) == (before, 0)


def test_dates_are_read_in_any_spelling_that_leaves_no_doubt(stays):
    stays.type(0, "day", "1/15/2024", "2/3/2024")
    stays.type(2, "day", "7 Mar 2025")
    assert stays.columns()["day"] == [date(2024, 1, 15), date(2024, 2, 3), date(2025, 3, 7)]
    with pytest.raises(InputError, match="such as 2024-03-31"):
        stays.type(0, "day", "2/3/2024")


def test_a_long_paste_adds_rows_and_undoes_as_one(stays):
    before = stays.columns()
    edit = stays.type(2, "nights", "7", "8", "9")
    assert stays.columns()["nights"] == [1, 2, 7, 8, 9]
    stays.do("undo_edit", number=edit.number)
    assert stays.columns() == before
    stays.do("undo_edit", number=edit.number, redo=True)
    assert stays.columns()["city"] == ["Oslo", "Rome", "Oslo", None, None]


def test_two_people_changing_one_cell_get_a_conflict(stays, tmp_path):
    other = Editor(tmp_path / "home", author="second")
    first = stays.type(0, "price", "11")
    with pytest.raises(InputError, match=r"first has just changed this .*“10” to “11”"):
        other.type(0, "price", "12", seen=0)
    other.type(1, "price", "21", seen=0)
    with pytest.raises(InputError, match="Check the rows"):
        other.do("delete_rows", spans=[(0, 1)], seen=0)
    other.type(0, "price", "12")
    with pytest.raises(InputError, match="second has changed this since"):
        stays.do("undo_edit", number=first.number)
    assert stays.columns()["price"] == [12, 21, "n/a"]


def test_edits_at_the_same_moment_all_count(stays, tmp_path):
    def work(column):
        editor = Editor(tmp_path / "home")
        for number in range(15):
            editor.type(0, column, str(number))

    threads = [threading.Thread(target=work, args=(name,)) for name in ("price", "nights")]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (stays.seen, stays.columns()["price"][0], stays.columns()["nights"][0]) == (30, 14, 14)


def test_calculated_columns_follow_edits_renames_and_deletions(stays):
    stays.calculate("cost", "=[@Price]*[@nights]")
    stays.calculate("dear", '=IF([@cost]>30,"yes","no")')
    stays.do("save_column", form={"name": "price [€]"}, column="price")
    stays.type(0, "price [€]", "50")
    assert (stays.columns()["cost"], stays.columns()["dear"]) == ([50, 40, 0], ["yes", "yes", "no"])
    assert stays.source.origin.table.formula_of("cost") == "=[@[price '[€']]]*[@nights]"
    with pytest.raises(InputError, match="depend on itself"):
        stays.do("save_column", form={"name": "cost", "formula": "=[@dear]"}, column="cost", seen=9)
    with pytest.raises(InputError, match="is calculated"):
        stays.type(0, "cost", "1")
    with pytest.raises(InputError, match="would lose a column"):
        stays.do("undo_edit", number=1)
    gone = stays.do("delete_column", column="nights")
    assert list(stays.columns()) == ["city", "price [€]", "day"]
    stays.do("undo_edit", number=gone.number)
    assert stays.columns()["dear"] == ["yes", "yes", "no"]


def test_an_old_link_follows_a_rename_and_values_are_left_alone():
    view = {
        "filters": [{"column": "a", "values": ["a"]}],
        "sheet": {"widths": {"a": 90}, "find": "a"},
        "overview": {"by": ["a"], "order": {"by": "rows"}},
    }
    assert renamed(parse_view(view), {"a": "b", "rows": "c"}).to_json() == {
        "version": 1,
        "filters": [{"column": "b", "values": ["a"]}],
        "sheet": {"widths": {"b": 90}, "find": "a"},
        "overview": {"by": ["b"], "order": {"by": "rows"}},
    }


def test_the_overview_keeps_its_split_points_and_an_emptied_group_goes(tmp_path):
    (tmp_path / "n.csv").write_text("n,k\n" + "".join(f"{n},x\n" for n in range(1, 10)))
    editor = Editor(tmp_path / "home", tmp_path / "n.csv")
    view = parse_view({"overview": {"by": ["n"], "bins": 3}})
    for texts, wanted in ((["100"], [2, 3, 4]), (["100", "101", "102"], [3, 6])):
        before, edit = editor.source, editor.type(0, "n", *texts)
        view, _ = view_after(before, editor.source, view, edit)
        assert [one["rows"] for one in report(editor.source, view)["overview"]["bins"]] == wanted


def test_edits_outlast_a_new_reading_but_not_other_rows(stays, tmp_path):
    stays.type(0, "price", "11")
    os.utime(tmp_path / "stays.csv", (1, 1))
    assert stays.store.importer.add(tmp_path / "stays.csv").losses == []
    assert stays.columns()["price"][0] == 11
    (tmp_path / "stays.csv").write_text(STAYS.replace("10", "90"))
    stored = stays.store.importer.add(tmp_path / "stays.csv")
    assert "An edit made before is not applied" in stored.losses[0]
    assert stays.columns()["price"][0] == 90
    assert "“10” to “11”" in stays.store.earlier_edits(stored.dataset, 5)[0].summary


EVERY_PANEL = {
    "filters": [{"column": "n", "ranges": [{"from": 1}], "values": [None]}],
    "widgets": [{"column": "word"}, {"column": "x"}],
    "sort": [{"column": "x", "descending": True}],
    "sheet": {"count": 99},
    "overview": {"by": ["word"], "bins": 2, "aggregates": [{"function": "SUM", "column": "twice"}]},
    "distributions": {"group_by": "word", "columns": [{"name": "d", "from_values": "n"}]},
    "blocks": [
        {"id": "a", "layout": "rows", "encodings": [{"channel": "text", "column": "word"}]},
        {
            "id": "b",
            "parents": ["a"],
            "encodings": [{"channel": "text", "column": "x", "function": "MAX"}],
        },
    ],
}
CELLS = st.sampled_from(
    [("word", v) for v in ("a", "B", "é", None)]
    + [("n", v) for v in (0, 3, 70, None)]
    + [("x", v) for v in (-1.5, 0.25, 9.0, None)]
)
STEPS = st.tuples(
    st.sampled_from(["type", "type", "paste", "add", "delete", "undo"]), st.integers(0, 20), CELLS
)


@settings(max_examples=40)
@given(st.lists(STEPS, max_size=10))
def test_after_any_edits_every_panel_equals_a_fresh_reading(tmp_path_factory, steps):
    folder = tmp_path_factory.mktemp("edits")

    def written(name, rows):
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        return folder / name

    rows = [{"word": word, "n": n + 1, "x": n + 0.5} for n, word in enumerate("abcab")]
    editor, earlier = Editor(folder / "home", written("start.csv", rows)), []
    editor.calculate("twice", "=[@n]*2")
    for kind, place, (column, value) in steps:
        at, before = 1 + place % (len(rows) - 1), [dict(row) for row in rows]
        if kind in ("type", "paste"):
            lines = ["" if value is None else str(value)] * (1 if kind == "type" else 3)
            edit = editor.type(at, column, *lines)
            rows += [dict.fromkeys(rows[0]) for _ in range(at + len(lines) - len(rows))]
            for row in rows[at : at + len(lines)]:
                row[column] = value
        elif kind == "add":
            edit = editor.do("add_row", position=at)
            rows.append(dict.fromkeys(rows[0]))
        elif kind == "delete" and len(rows) > 2:
            edit = editor.do("delete_rows", spans=[(at, at + 1)], seen=editor.seen)
            del rows[at]
        else:
            if earlier:
                number, rows = earlier.pop()
                editor.do("undo_edit", number=number)
            continue
        earlier.append((edit.number, before))
        report(editor.source, checked_view(editor.source, EVERY_PANEL))  # Fills the caches.
    whole = [{**row, "twice": 2 * (row["n"] or 0)} for row in rows]
    fresh = Source(LocalTable(read_file(written("end.csv", whole)).main.data, "fresh"))
    wanted = report(fresh, checked_view(fresh, EVERY_PANEL))
    for source in (editor.source, Editor(folder / "home").source):
        assert report(source, checked_view(source, EVERY_PANEL)) == wanted


def test_a_killed_server_has_every_edit_that_it_acknowledged(tmp_path):
    (tmp_path / "n.csv").write_text("n,k\n" + "0,x\n" * 400)
    acknowledged, enough = [], threading.Event()

    def keep_editing(address, rows):
        with suppress(OSError, HTTPException):
            for row in rows:
                gesture = {"type": "set_cells", "row": row, "position": row, "column": "n"}
                data = {"id": 1, "view": {}, "viewport": {}, "drawn": {}}
                data["gesture"] = gesture | {"texts": [[str(row + 1)]], "seen": 0}
                body = {
                    "output": "answer.data",
                    "outputs": {"id": "answer", "property": "data"},
                    "inputs": [{"id": "gesture", "property": "data", "value": data}],
                }
                request = Request(
                    f"{address}_dash-update-component",
                    json.dumps(body).encode(),
                    {"Content-Type": "application/json"},
                )
                with urlopen(request) as reply:
                    if json.load(reply)["response"]["answer"]["data"]["saved"]:
                        acknowledged.append(row)
                if len(acknowledged) >= 25:
                    enough.set()
        enough.set()

    with server(tmp_path / "home", tmp_path / "n.csv") as (process, address):
        threads = [
            threading.Thread(target=keep_editing, args=(address, range(at, 400, 2)))
            for at in (0, 1)
        ]
        for thread in threads:
            thread.start()
        enough.wait()
        process.kill()
        for thread in threads:
            thread.join()
    cells = Editor(tmp_path / "home").columns()["n"]
    assert 25 <= len(acknowledged) < 400
    assert [cells[row] for row in acknowledged] == [row + 1 for row in acknowledged]


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM([price])/SUM([nights])",
        "=[@price]/sum([price])",
        "=MAX(0,[price]-5)",
        "=ROUND(AVERAGE(IF([@nights]>1,[[price]],0)),1)",
    ],
)
def test_a_whole_column_is_not_taken_for_one_cell(stays, formula):
    with pytest.raises(InputError, match=r"\[price\] is the whole column.* write \[@price\]"):
        stays.calculate("share", formula)
    stays.calculate("own", '=SUM([@price],[@nights])+[nights]+LEN("SUM([price])")')
    assert stays.columns()["own"] == [24, 36, 18]
