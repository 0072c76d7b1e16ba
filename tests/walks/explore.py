"""The Explore tab: the overview, the sheet, and their exports."""

import io
from itertools import zip_longest

import pandas as pd
from python_calamine import CalamineWorkbook

from tests.walks.answers import expect, in_range, in_sheet_order, is_numeric, reads_as, summary
from tests.walks.markup import find, texts

PANELS = ("overview", "sheet")
_FUNCTIONS = [
    *("SUM", "AVERAGE", "MIN", "MAX", "MEDIAN", "COUNT", "COUNTA", "COUNTBLANK", "COUNTDISTINCT"),
    *("MODE", "LARGE", "SMALL", "STDEV", "VAR", "COUNTIF", "SUMIF", "AVERAGEIF"),
]


def summary_form(walk):
    chance, column = walk.chance, walk.column()
    signs = ["", "<>", ">", "<="] if is_numeric(walk.table[column]) else ["", "<>"]
    return {
        "function": chance.choice(_FUNCTIONS),
        "column": column,
        "of": walk.column(),
        "criteria": chance.choice(signs) + walk.typed(column),
        "k": chance.randint(1, 3),
    }


def gestures(walk):
    """Those of forms, and of the header's menu, which the browser makes."""
    chance, column = walk.chance, walk.column()
    return [
        {"type": "save_summary", "form": summary_form(walk)},
        {"type": "cycle_sort", "column": column, "add": chance.random() < 0.3},
        {"type": "sort_by", "column": column, "descending": True, "ungroup": chance.random() < 0.2},
        {"type": "group_by", "level": 0, "column": column},
        {"type": chance.choice(["toggle_column", "toggle_pin"]), "column": column},
    ]


def check(walk):
    rows = in_sheet_order(walk.table, walk.page.view)
    _check_sheet(walk, rows)
    if walk.page.view.get("overview", {}).get("by"):
        _check_overview(walk, rows)


def exported(page, what, kind):
    content = page.export(f"{what}.{kind}")
    if kind == "xlsx":
        lines = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
        return lines.to_python()
    table = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False, header=None)
    return table.to_numpy().tolist()


def _check_sheet(walk, rows):
    sheet, records = walk.page.panels["sheet"], rows.to_dict("records")
    drawn = walk.page.ask("rows", start=0) + walk.page.ask("rows", start=100)
    assert ([row["id"] for row in drawn], sheet["rows"]) == (rows.index.tolist(), len(rows))
    shown = [column for column in sheet["columns"] if not column["hidden"]]
    for row, record in zip(drawn, records, strict=True):
        for column in shown:
            text = row[column["id"]].replace("#DIV/0!", "")
            expect(text, record[column["name"]], column["name"], row["id"])

    names, *lines = exported(walk.page, "rows", walk.chance.choice(["csv", "csv", "xlsx"]))
    assert names == [column["name"] for column in shown]
    # A workbook ends at its last row that holds anything.
    for line, record in zip_longest(lines, records, fillvalue=[""] * len(names)):
        for name, cell in zip(names, line, strict=True):
            expect("" if cell == "#DIV/0!" else cell, record[name], "export", name)


def _inside(rows, path):
    for step in path:
        rows = rows[in_range(rows[step["column"]], step)]
    return rows


def _check_overview(walk, rows):
    drawing, overview = walk.page.panels["overview"], walk.page.view["overview"]
    column, _, *titles = texts(drawing["heading"], "sorter-label")
    whole = _inside(rows, overview.get("zoom", ()))
    expect(*texts(drawing["heading"], "total-rows"), len(whole), "total")
    for title, text in zip(titles, texts(drawing["heading"], "result"), strict=True):
        expect(text, summary(title, whole), title, "total")

    groups, covered = find(drawing["groups"], "group"), []
    _, *lines = exported(walk.page, "overview", "csv")
    for group, line in zip(groups, lines, strict=True):
        [jump], [label] = find(group, "group-jump"), texts(group, "group-label")
        own = _inside(rows, jump[1]["act"]["place"]["visit"]["group"])
        assert own.index.equals(rows.index[group[1]["data-start"] : group[1]["data-stop"]])
        if own[column].nunique() == 1 and not overview.get("calendar"):
            assert reads_as(label, own[column].iloc[0]) or overview.get("cuts"), label
        covered += own.index.tolist()
        shown = [*texts(group, "group-rows"), *texts(group, "result")]
        for title, *both in zip(["Number of rows", *titles], shown, line[1:], strict=True):
            for text in both:
                expect(text, summary(title, own), title, label)
    assert sorted(covered) == sorted(whole.index)
