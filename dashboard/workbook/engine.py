"""Asks the formula engine, which runs in its own process so that it can be stopped or crash."""

import subprocess
import sys
import threading
import weakref
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import orjson

from dashboard.errors import InputError
from dashboard.reading.book import Book, Cell, CellValue
from dashboard.workbook.addresses import letters

TIME_LIMIT = 60
Input = tuple[CellValue, str | None]
"""A value, or a formula with plain references."""


Trial = tuple[Cell, Cell, list[tuple[Cell, Cell]]]
"""A data table's cell, the formula that it shows, and each input with the cell to set it to."""


class Engine:
    """The formula engine's process. Each calculation names all changes from the saved workbook."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._formulas: dict[Cell, str | None] = {}
        self._trials: list[Trial] = []
        self._applied: Mapping[Cell, Input] | None = None
        self._lock = threading.Lock()
        self._process = self._start()

    def use(self, formulas: dict[Cell, str | None], trials: list[Trial]) -> None:
        """Sets the formulas and data tables. None marks a cell that an array or table fills."""
        self._formulas, self._trials = formulas, trials

    def unknown(self, functions: Iterable[str]) -> set[str]:
        with self._lock:
            return set(self._ask({"functions": sorted(functions)}))

    def calculate(self, changes: Mapping[Cell, Input], cells: Sequence[Cell]) -> list[CellValue]:
        with self._lock:
            request: dict[str, Any] = {
                "read": cells,
                "trials": [t for t in self._trials if t[0] not in changes],
            }
            if self._applied is None:
                request["load"], inputs = self._beginning()
            else:
                inputs = {cell: self._original(cell) for cell in self._applied.keys() - changes}
            applied = self._applied or {}
            # TRUE equals 1 in Python, so the spellings are compared.
            inputs |= {c: new for c, new in changes.items() if repr(applied.get(c)) != repr(new)}
            request["set"] = [(*cell, *given) for cell, given in inputs.items()]
            values = self._ask(request)
            self._applied = dict(changes)
        return [(value[0],) if type(value) is list else value for value in values]

    def _original(self, cell: Cell) -> Input:
        if cell in self._formulas:
            return None, self._formulas[cell]
        return self._book.values.get(cell), None

    def _beginning(self) -> tuple[dict[str, Any], dict[Cell, Input]]:
        book, values = self._book, []
        inputs: dict[Cell, Input] = {c: (None, text) for c, text in self._formulas.items() if text}
        for cell, value in book.values.items():
            if cell in self._formulas:
                continue
            # XML would not keep control characters, an empty text or the spaces around one.
            is_plain = (
                type(value) is str and value.isprintable() and value == (value.strip() or None)
            )
            if is_plain or isinstance(value, bool | float):
                values.append((*cell, letters(cell[2]), value))
            else:
                inputs[cell] = value, None
        sheets = [sheet.name for sheet in book.sheets]
        options = {"since_1904": book.since_1904, "iterates": book.iterates}
        return {"sheets": sheets, "values": values, **options}, inputs

    def _start(self) -> "subprocess.Popen[bytes]":
        command = [sys.executable, "-P", "-m", f"{__package__}.worker"]
        pipe = subprocess.PIPE
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        self._stop = weakref.finalize(self, _end, process)
        return process

    def _ask(self, request: dict[str, Any]) -> list[Any]:
        process, line = self._process, b""
        assert process.stdin
        assert process.stdout
        alarm = threading.Timer(TIME_LIMIT, process.kill)
        alarm.start()
        with suppress(OSError):
            process.stdin.write(orjson.dumps(request) + b"\n")
            process.stdin.flush()
            line = process.stdout.readline()
        is_late = not alarm.is_alive()
        alarm.cancel()
        if line.endswith(b"\n"):
            return list(orjson.loads(line))
        self._stop()
        self._process, self._applied = self._start(), None
        cause = f"took more than {TIME_LIMIT} seconds" if is_late else "failed"
        raise InputError(f"The calculation {cause} and was stopped.")


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:
        pass
