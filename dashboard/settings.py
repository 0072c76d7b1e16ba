"""What the environment sets, and where Sheetlens finds what it ships."""

import os
import re
from dataclasses import dataclass, fields
from pathlib import Path

import platformdirs

from dashboard.errors import InputError

CONNECTIONS = "SHEETLENS_CONNECTIONS"
_MULTIPLES = {"": 1, "K": 10**3, "M": 10**6, "G": 10**9}
_COUNTED = {
    "bytes": "it has more than {:,} bytes",
    "unpacked_bytes": "it unpacks to more than {:,} bytes",
    "rows": "it has more than {:,} rows",
    "columns": "it has more than {:,} columns",
    "cells": "its rows times its columns come to more than {:,} cells",
    "cell_length": "a cell has more than {:,} characters",
    "storage": "your files would take more than {:,} bytes",
}


@dataclass(frozen=True)
class Limits:
    """The most that a file may hold."""

    bytes: int = 4 * 10**9
    unpacked_bytes: int = 16 * 10**9
    rows: int = 50 * 10**6
    columns: int = 20_000
    cells: int = 2 * 10**9
    cell_length: int = 10**6
    storage: int = 50 * 10**9
    """For all the files of one person, where people sign in."""

    @staticmethod
    def variable(name: str) -> str:
        return f"SHEETLENS_MAX_{name.upper()}"

    @classmethod
    def from_environment(cls) -> "Limits":
        variables = {field.name: cls.variable(field.name) for field in fields(cls)}
        return cls(**{name: _count(v) for name, v in variables.items() if os.environ.get(v)})

    def refusal(self, name: str) -> str:
        return f"{_COUNTED[name].format(getattr(self, name))}, the limit ({self.variable(name)})."

    def check(self, **amounts: int) -> None:
        for name, amount in amounts.items():
            if amount > getattr(self, name):
                raise InputError(self.refusal(name))

    def check_shape(self, rows: int, columns: int) -> None:
        self.check(rows=rows, columns=columns, cells=rows * columns)


def _count(variable: str) -> int:
    given = os.environ[variable]
    found = re.fullmatch(r"([1-9][0-9]{0,17}) ?([KMG]?)B?", given.strip().upper())
    if not found:
        raise InputError(f"{variable} must be a whole number such as 5000 or 20M, not “{given}”.")
    return int(found[1]) * _MULTIPLES[found[2]]


def variables() -> set[str]:
    """Those that are not about settings."""
    return {
        "SHEETLENS_HOME",
        CONNECTIONS,
        *(Limits.variable(field.name) for field in fields(Limits)),
    }


def home() -> Path:
    chosen = os.environ.get("SHEETLENS_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("sheetlens", False)


def bundled(folder: str) -> Path:
    """A wheel holds `assets`, `callbacks` and `data` in this package, and a checkout beside it."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
