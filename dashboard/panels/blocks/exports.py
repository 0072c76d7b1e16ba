"""The rich table as a page that needs nothing else, and as a workbook of its values."""

import html
import io
import re
from collections.abc import Iterable

import xlsxwriter

from dashboard.analysis.blocks.naming import leading
from dashboard.analysis.blocks.result import Result
from dashboard.analysis.blocks.structure import AXES, Axis, families_of
from dashboard.analysis.blocks.values import Values
from dashboard.analysis.filters.phrases import filter_phrase
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.exporting.cells import CellWriter
from dashboard.panels.blocks.grid import Grid
from dashboard.panels.blocks.sankey import sankey
from dashboard.panels.blocks.tables import drawable, grid_of, legends_of
from dashboard.panels.markup import Child, el
from dashboard.settings import bundled
from dashboard.view import View
from dashboard.view.blocks import Encoding

_MOST_MARKS_ON_A_PAGE = 300_000
_SHOWN_NUMBER = re.compile(r"-?([$€£]?)([\d,]+)(\.\d+)?([%KMBT]?)")
# In Excel each comma after the digits divides by a thousand.
_EXCEL_ENDINGS = {"": "", "%": "%", "K": ',"K"', "M": ',,"M"', "B": ',,,"B"', "T": ',,,,"T"'}
_PAGE_STYLE = (
    "body{margin:20px;overflow:auto;color:var(--ink)}h1{font-size:18px}*{box-sizing:border-box}"
)
_FOR_THE_APP = ("act", "key", "block", "first", "places")
_NAMES = {"className": "class", "data-hint": "title", "textAnchor": "text-anchor"}
_IN_SVG = ("path", "g")


def _results(source: Source, view: View) -> list[Result]:
    return [drawable(source, view, family) for family in families_of(view.blocks)]


def _whole(grid: Grid) -> dict[Axis, range]:
    return {axis: range(grid.frozen[axis], len(grid.edges[axis]) - 1) for axis in AXES}


def _about(source: Source, view: View) -> str:
    return (
        "; ".join(filter_phrase(source, one) for one in view.filters if one.applies) or "All rows"
    )


def rich_html(source: Source, view: View, title: str) -> Iterable[bytes]:
    results = _results(source, view)
    marks = sum(len(placed.tuples) for result in results for placed in result.placed.values())
    if marks > _MOST_MARKS_ON_A_PAGE:
        raise InputError(
            f"{marks:,} marks are too many for one page. Filter the rows, or export a workbook."
        )
    parts: list[Child] = [el("h1", "", title), el("p", "quiet", _about(source, view))]
    for result in results:
        if result.family.is_flow:
            parts += [legends_of(result), sankey(result, 1000, 600)]
        else:
            grid = grid_of(result)
            parts += [legends_of(result), grid.draw(_whole(grid), interactive=False)]
    styles = "".join(
        (bundled("assets") / name).read_text("utf-8") for name in ("base.css", "rich.css")
    )
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    head = (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{html.escape(title)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f"<style>{styles}{_PAGE_STYLE}</style>"
    )
    return [(head + "".join(map(_written, parts))).encode(errors="replace")]


def _written(markup: Child) -> str:
    if not isinstance(markup, list):
        return html.escape(markup or "")
    tag, properties, *children = markup
    tag, attributes = "svg" if tag == "Spark" else tag, ""
    if tag in _IN_SVG and "data-hint" in properties:
        children = [el("title", "", properties["data-hint"]), *children]
    for name, value in properties.items():
        if name == "style":
            value = ";".join(
                f"{re.sub('[A-Z]', lambda letter: '-' + letter[0].lower(), part)}:{given}"
                + "px" * isinstance(given, int)
                for part, given in value.items()
            )
        if name not in _FOR_THE_APP:
            attributes += f' {_NAMES.get(name, name)}="{html.escape(str(value))}"'
    return f"<{tag}{attributes}>{''.join(map(_written, children))}</{tag}>"


def rich_xlsx(source: Source, view: View, _: str) -> Iterable[bytes]:
    """A cell of several marks has no one value, so its block gets a sheet with a row for each."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        for number, result in enumerate(_results(source, view), 1):
            listed = [
                name
                for name, placed in result.placed.items()
                if placed.block.layout == "link"
                or (
                    placed.block.layout == "inline"
                    and (
                        placed.block.dimensions
                        or len({(m.function, m.column) for m in placed.block.measures}) > 1
                    )
                )
            ]
            sheets = {name: f"Table {number}, part {at}" for at, name in enumerate(listed, 1)}
            if not result.family.is_flow:
                _write_grid(CellWriter(book, f"Table {number}"), grid_of(result), sheets)
            for name, title in sheets.items():
                _write_tuples(CellWriter(book, title), Values(result, result.placed[name]))
        CellWriter(book, "Filters").write(0, 0, _about(source, view))
    return [packed.getvalue()]


def excel_pattern(shown: str) -> str | None:
    """The number format with which Excel writes a number as the screen does."""
    match = _SHOWN_NUMBER.fullmatch(shown)
    if match is None:
        return None
    currency, whole, decimals, ending = match.groups("")
    digits = "0" if len(whole) > 3 and "," not in whole else "#,##0"
    sign = f'"{currency}"' if currency else ""
    return sign + digits + re.sub(r"\d", "0", decimals) + _EXCEL_ENDINGS[ending]


def _write_value(
    out: CellWriter,
    place: tuple[int, int],
    values: Values,
    field: Encoding,
    index: int,
    name: str = "",
) -> None:
    value = values.value(field, index)
    pattern = excel_pattern(values.text(field, index)) if isinstance(value, int | float) else None
    if pattern and name:  # Excel shows it at the left of the cell, which still holds a number.
        label = re.sub(r'["\\]', "'", name[:80])
        pattern = f'"{label}"* {pattern};"{label}"* -{pattern}'
    out.write(*place, value, bold=bool(values.placed.tuples.is_total[index]), pattern=pattern)


def _write_grid(out: CellWriter, grid: Grid, sheets: dict[str, str]) -> None:
    for cell in grid.cells(_whole(grid)):
        place = cell.rows.start, cell.columns.start
        if len(cell.rows) * len(cell.columns) > 1:
            out.sheet.merge_range(*place, cell.rows.stop - 1, cell.columns.stop - 1, None, None)
        if cell.block is None:
            out.write(*place, ", ".join(map(grid.title, cell.titled)), bold=True)
            continue
        marks, index = grid.marks[cell.block], cell.marks[0]
        shown, is_total = (
            marks.text or leading(marks.block),
            bool(marks.values.placed.tuples.is_total[index]),
        )
        if marks.block.layout == "inline" and marks.block.dimensions:
            out.write(*place, f"See “{sheets[cell.block]}”")
        elif shown and (
            shown.function or (not shown.period and marks.values.value(shown, index) is not None)
        ):
            name = grid.title(cell.block) * (cell.block in grid.named_in_cells)
            _write_value(out, place, marks.values, shown, index, name)
        else:
            out.write(*place, marks.words(cell.marks), bold=is_total)
    for column, pixels in enumerate(
        (grid.edges["columns"][1:] - grid.edges["columns"][:-1]).tolist()
    ):
        out.sheet.set_column_pixels(column, column, max(90, pixels))
    out.sheet.freeze_panes(grid.frozen["rows"], grid.frozen["columns"])


def _write_tuples(out: CellWriter, values: Values) -> None:
    slots, measures = list(values.placed.tuples.codes), list(values.placed.block.measures)
    measures = list({values.title(measure): measure for measure in measures}.values())
    out.check_room(len(values.placed.tuples))
    for column, title in enumerate(
        [*(slot[1].column for slot in slots), *map(values.title, measures)]
    ):
        out.write(0, column, title, bold=True)
    for index in range(len(values.placed.tuples)):
        members = [
            (values.slot_label if values.is_rolled(slot, index) else values.member)(slot, index)
            for slot in slots
        ]
        for column, member in enumerate(members):
            out.write(index + 1, column, member)
        for column, measure in enumerate(measures, len(slots)):
            _write_value(out, (index + 1, column), values, measure, index)
    out.sheet.set_column(0, len(slots) + len(measures), 18)
