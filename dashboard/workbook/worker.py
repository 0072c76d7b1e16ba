"""The process that holds the formula engine. It answers each line of JSON with one."""

import io
import math
import sys
import zipfile
from collections.abc import Iterator
from itertools import groupby
from typing import Any
from xml.sax.saxutils import escape

import formualizer
import orjson

from dashboard.workbook.package import MAIN, workbook_parts

_ERRORS = {
    "Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Null": "#NULL!", "Num": "#NUM!",
    "Ref": "#REF!", "Value": "#VALUE!", "Spill": "#SPILL!", "Calc": "#CALC!", "Circ": "#CIRC!",
}  # fmt: skip
_KINDS = {text: kind for kind, text in _ERRORS.items()}
CANNOT = "#CANNOT!"


def _package(sheets: list[str], cells: list[list[Any]]) -> bytes:
    """An xlsx file of the values, which the engine loads many times faster than one by one."""
    parts = {f"xl/s{at}.xml": "" for at in range(len(sheets))}
    for sheet, own in groupby(sorted(cells, key=lambda cell: cell[:3]), lambda cell: cell[0]):
        parts[f"xl/s{sheet}.xml"] = "".join(_rows(own))
    parts = {
        p: f"<worksheet {MAIN}><sheetData>{x}</sheetData></worksheet>" for p, x in parts.items()
    }
    parts |= workbook_parts(sheets)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for part, text in parts.items():
            archive.writestr(part, text)
    return packed.getvalue()


def _rows(cells: Iterator[list[Any]]) -> Iterator[str]:
    for row, own in groupby(cells, lambda cell: cell[1]):
        yield f'<row r="{row + 1}">'
        for _, _, _, letters, value in own:
            kind = "b" if isinstance(value, bool) else "str" if isinstance(value, str) else "n"
            text = escape(value) if kind == "str" else value + 0
            yield f'<c r="{letters}{row + 1}" t="{kind}"><v>{text}</v></c>'
        yield "</row>"


def _load(given: dict[str, Any]) -> Any:
    config = formualizer.EvaluationConfig()
    config.date_system = "1904" if given["since_1904"] else "1900"
    config.cycle_detection = "runtime"
    config.cycle_policy = "iterate" if given["iterates"] else "error"
    book = formualizer.Workbook.from_bytes(
        _package(given["sheets"], given["values"]),
        config=formualizer.WorkbookConfig(eval_config=config),
    )
    book.set_temporal_egress("serial")
    book.set_changelog_enabled(False)
    return book


def _unknown(functions: list[str]) -> list[str]:
    probe = formualizer.Workbook()
    probe.add_sheet("S")
    for row, name in enumerate(functions, 1):
        probe.set_formula("S", row, 1, f"={name}(1)")
    probe.evaluate_all()
    found = (_plain(probe.get_value("S", row + 1, 1)) for row in range(len(functions)))
    return [name for name, value in zip(functions, found, strict=True) if value == ["#NAME?"]]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return [_ERRORS.get(value.get("kind", ""), CANNOT)]
    if isinstance(value, bool | str) or value is None:
        return value
    if isinstance(value, int | float):
        return value + 0.0 if math.isfinite(value) else ["#NUM!"]
    return [CANNOT]


def _fill_data_tables(book: Any, sheets: list[str], trials: list[Any]) -> None:
    """Sets each data table's cell to its formula's result for the inputs at the table's edges."""

    def place(cell: list[int]) -> tuple[str, int, int]:
        return sheets[cell[0]], cell[1] + 1, cell[2] + 1

    planned = [
        (
            place(cell),
            place(result),
            [(place(to), book.get_value(*place(edge))) for to, edge in swaps],
        )
        for cell, result, swaps in trials
    ]
    found = []
    for cell, result, swaps in planned:
        before = [(to, book.get_formula(*to), book.get_value(*to)) for to, _ in swaps]
        for to, value in swaps:
            book.set_value(*to, value)
        book.evaluate_all()
        found.append((cell, book.get_value(*result)))
        for to, formula, value in before:
            book.set_formula(*to, formula) if formula else book.set_value(*to, value)
    for cell, value in found:
        book.set_value(*cell, value)
    book.evaluate_all()


def main() -> None:
    book: Any = None
    sheets: list[str] = []
    for line in sys.stdin.buffer:
        asked = orjson.loads(line)
        if "load" in asked:
            book, sheets = _load(asked["load"]), asked["load"]["sheets"]
        for sheet, row, column, value, formula in asked.get("set", ()):
            if formula is not None:
                book.set_formula(sheets[sheet], row + 1, column + 1, f"={formula}")
            elif isinstance(value, list):
                error = {"type": "Error", "kind": _KINDS.get(value[0], "Value")}
                book.set_value(sheets[sheet], row + 1, column + 1, error)
            else:
                book.set_value(sheets[sheet], row + 1, column + 1, value)
        if "functions" in asked:
            answer = _unknown(asked["functions"])
        else:
            book.evaluate_all()
            if asked["trials"]:
                _fill_data_tables(book, sheets, asked["trials"])
            answer = [_plain(book.get_value(sheets[s], r + 1, c + 1)) for s, r, c in asked["read"]]
        sys.stdout.buffer.write(orjson.dumps(answer) + b"\n")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
