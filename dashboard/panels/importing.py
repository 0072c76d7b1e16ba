"""The import panel: how a file is read, its cells as they are, and the table that results."""

import numpy as np

from dashboard.analysis.formatting import TYPE_NAMES, counted
from dashboard.columns import Column, column_letters, plain
from dashboard.panels.markup import Action, Element, button, choice, el, icon, text_box
from dashboard.reading.choices import ENCODINGS, MOST_HEADER_ROWS, SEPARATORS, TYPE_CHOICES
from dashboard.reading.form import ImportForm
from dashboard.reading.grid import Grid, Sheet
from dashboard.reading.model import FoundTable
from dashboard.reading.text import clipped
from dashboard.tables.protocol import Table

_COLUMNS = 30
_ROWS = 30
_AROUND = 5
_LONGEST_CELL = 80
_MOST_NOTES = 50


def _sets(field: str, **more: str) -> Action:
    return {"do": "draft", "field": field, **more}


def import_fields(form: ImportForm, sheet: Sheet, found: FoundTable) -> Element:
    fields = []
    if isinstance(sheet, Grid) and sheet.encoding:
        encoding, separator = ENCODINGS[sheet.encoding], SEPARATORS.get(sheet.separator or "")
        fields += [
            _chosen("encoding", "Encoding", form.encoding, ENCODINGS, encoding),
            _chosen("separator", "Between cells", form.separator, SEPARATORS, separator),
        ]
    if isinstance(sheet, Grid):
        counts = {str(count): str(count or "None") for count in range(MOST_HEADER_ROWS + 1)}
        fields += [
            _typed("range", "Range, with the names", form.range, str(found.area)),
            el("p", "hint", "A5:F reads to the table’s end. A5:F20 reads just that, totals too."),
            _chosen(
                "header_rows",
                "Rows of names",
                form.header_rows,
                counts,
                counts.get(str(found.header_rows)),
            ),
            _typed(
                "skipped_rows",
                "Rows to skip under the names",
                form.skipped_rows,
                str(found.skipped_rows),
            ),
        ]
    notes = [el("li", "", note) for note in found.notes[:_MOST_NOTES]]
    listed = [el("h3", "", "Notes"), el("ul", "import-notes", *notes)] if notes else []
    return el("Fragment", "", *fields, *listed)


def _chosen(
    field: str, label: str, value: str, options: dict[str, str], now: str | None
) -> Element:
    automatic = f"Automatic: {now}" if now and not value else "Automatic"
    control = choice(f"import-{field}", label, value, {"": automatic, **options}, _sets(field))
    return el("label", "field", label, control, key=field)


def _typed(field: str, label: str, value: str, now: str) -> Element:
    box = text_box(f"import-{field}", label, value, typed=_sets(field))
    box[1]["placeholder"] = f"Automatic: {now}"
    return el("label", "field", label, box, key=field)


def import_preview(form: ImportForm, sheet: Sheet, found: FoundTable, table: Table) -> Element:
    wanted = [c for c in table.columns if form.search.casefold() in c.name.casefold()]
    size = f"{counted(table.count(()), 'row')} × {counted(len(table.columns), 'column')}"
    many = len(table.columns) > _COLUMNS
    heading = el(
        "div",
        "pane-title",
        el("h3", "", "As it will be read"),
        el("span", "quiet import-size", size),
        el("span", "spacer"),
        el("span", "quiet", f"The first {_COLUMNS} are shown.") if len(wanted) > _COLUMNS else None,
        text_box("import-search", "Find a column", form.search, typed=_sets("search"))
        if many
        else None,
    )
    result = el("div", "pane-scroll", _result(form, wanted[:_COLUMNS], table), tabIndex=0)
    return el(
        "Fragment",
        "",
        _file_pane(sheet, found) if isinstance(sheet, Grid) else None,
        el("section", "pane result-pane", heading, result, key="result"),
    )


def _cut(text: str) -> str:
    return clipped(text, _LONGEST_CELL)


def _result(form: ImportForm, columns: list[Column], table: Table) -> Element:
    window = table.window((), (), range(_ROWS), [column.name for column in columns])

    def header(column: Column) -> Element:
        chosen = form.types.get(column.name, "")
        options = {"": "Automatic" if chosen else f"Auto: {TYPE_NAMES[column.type]}"}
        kinds = {**options, **{str(kind): name for kind, name in TYPE_CHOICES.items()}}
        label, act = f"Type of {column.name}", _sets("types", column=column.name)
        picker = choice("column-type", label, chosen, kinds, act)
        return el(
            "th", "", el("div", "clip", column.name, title=column.name), picker, key=column.name
        )

    def cell(column: Column, row: int) -> Element:
        value = window.cells[column.name][row]
        if odd := window.odd_text(column.name, row):
            return el("td", "odd", _cut(odd), title="Kept as text, and counted as blank")
        return el(
            "td",
            "numeric" if column.is_numeric else "",
            "" if value is None else _cut(plain(value)),
        )

    count = min(_ROWS, table.count(()))
    rows = [el("tr", "", *(cell(column, row) for column in columns)) for row in range(count)]
    return el(
        "table", "", el("thead", "", el("tr", "", *map(header, columns))), el("tbody", "", *rows)
    )


def _file_pane(grid: Grid, found: FoundTable) -> Element:
    """The pane of the file's own cells, around the table's top and its end."""
    area, whole = found.area, grid.area
    data = area.top + found.header_rows + found.skipped_rows
    around = [
        *range(area.top - 2 * _AROUND, min(data, area.top + 4 * _AROUND)),
        *range(data, data + 3),
        *range(area.bottom - 2, area.bottom + _AROUND),
    ]
    rows = np.unique(np.clip(around, 0, whole.bottom - 1))
    places = range(max(0, area.left - 2), min(whole.right, area.left + _COLUMNS))
    texts = [grid.columns[place].text(rows).to_pylist() for place in places]
    lines = []
    for index, row in enumerate(rows.tolist()):
        if index and row > rows[index - 1] + 1:
            lines.append(el("tr", "gap", el("th", "", "⋮"), el("td", colSpan=len(places))))
        role = "names" if area.top <= row < area.top + found.header_rows else "left-out"
        role = "data" if data <= row < area.bottom else role
        start = f"{column_letters(area.left)}{row + 1}:{column_letters(area.right - 1)}"
        number = button(
            "", _sets("range", text=start), f"{row + 1:,}", title="Start the table here"
        )
        cells = [
            el("td", role if area.left <= place < area.right else "left-out", _cut(column[index]))
            for place, column in zip(places, texts, strict=True)
        ]
        lines.append(el("tr", "", el("th", "", number), *cells))
    letters = el("tr", "", el("th"), *(el("th", "", column_letters(place)) for place in places))
    heading = el(
        "div",
        "pane-title",
        el("h3", "", "In the file"),
        *(
            el("span", f"key {role}", role.replace("-", " "))
            for role in ("names", "data", "left-out")
        ),
        el("span", "spacer"),
        el("span", "quiet", icon("hand-index"), " Click a row’s number to start the table there."),
    )
    cells_table = el("table", "", el("thead", "", letters), el("tbody", "", *lines))
    return el(
        "section", "pane file-pane", heading, el("div", "pane-scroll", cells_table), key="file"
    )
