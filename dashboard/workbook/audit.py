"""Cells that deserve a second look."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from dashboard.reading.book import Cell
from dashboard.workbook.addresses import address, local_address
from dashboard.workbook.workbook import Workbook

Kind = Literal["cycle", "error", "blank", "pattern", "kept", "untraced"]
TITLES: dict[Kind, str] = {
    "cycle": "Circular references",
    "error": "Error values",
    "blank": "References to blank cells",
    "pattern": "Unlike their neighbours",
    "kept": "Not recalculated",
    "untraced": "References that cannot be traced",
}
IN_DOUBT = "It depends on a cell that is not recalculated, so it may be out of date after a change."


@dataclass(frozen=True)
class Audit:
    """The cells that deserve a second look, by kind of problem, each with its reason."""

    findings: dict[Kind, dict[Cell, str]]

    def about(self, cell: Cell) -> dict[Kind, str]:
        return {kind: found[cell] for kind, found in self.findings.items() if cell in found}

    def __len__(self) -> int:
        return sum(map(len, self.findings.values()))


def audit_of(workbook: Workbook) -> Audit:
    return workbook.once("audit", lambda: _audit(workbook))


def _audit(workbook: Workbook) -> Audit:
    book, formulas = workbook.book, workbook.formulas

    def near(cell: Cell, other: Cell) -> str:
        return local_address(other) if other[0] == cell[0] else address(book, other)

    values = workbook.model.calculated | book.values | dict(workbook.results)
    return Audit(
        {
            "cycle": dict.fromkeys(workbook.graph.circular, "It depends on itself."),
            "error": {c: f"Its value is {v[0]}." for c, v in values.items() if type(v) is tuple},
            "blank": {
                cell: f"It uses {near(cell, blank)}, which is blank."
                for cell, blank in workbook.blank_references.items()
            },
            "pattern": dict(_odd_ones(workbook)),
            "kept": {
                cell: f"{why} It shows the value that Excel saved, whatever you change."
                for cell, why in workbook.kept.items()
            },
            "untraced": {cell: one.untraced for cell, one in formulas.items() if one.untraced},
        }
    )


def _odd_ones(workbook: Workbook) -> Iterator[tuple[Cell, str]]:
    """Each formula or typed number between two copies of another formula, with a message."""
    at = workbook.formulas.get
    for (sheet, row, column), usual in workbook.formulas.items():
        for down, across in ((1, 0), (0, 1)):
            cell = sheet, row + down, column + across
            if (own := at(cell)) is usual or not usual.targets:
                continue
            after = sheet, row + 2 * down, column + 2 * across
            if at(after) is not usual:
                continue
            sides = [(sheet, cell[1] + way * across, cell[2] + way * down) for way in (-1, 1)]
            # A row of subtotals between rows of details is a pattern of its own.
            if own is not None and own in map(at, sides):
                continue
            ends = f"{local_address((sheet, row, column))} and {local_address(after)}"
            if own is not None:
                yield cell, f"{ends} share a formula, and this one differs."
            elif type(workbook.value(cell)) is float and not _are_inputs(workbook, sides):
                yield cell, f"{ends} share a formula, and this is a typed number."


def _are_inputs(workbook: Workbook, cells: list[Cell]) -> bool:
    """Whether any cell is a typed number. A line of those may stand between two of formulas."""
    return any(type(workbook.value(c)) is float and c not in workbook.formulas for c in cells)
