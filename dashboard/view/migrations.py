"""Brings the JSON of an older view up to date, whether it was stored or is in an address."""

from collections.abc import Callable
from typing import Any

from dashboard.errors import InputError

Json = dict[str, Any]

MIGRATIONS: dict[int, Callable[[Json], Json]] = {}
"""The migrations, by the version that each one makes. A new optional key needs none."""


def latest_version() -> int:
    return max(MIGRATIONS, default=1)


def migrated(view: Json) -> Json:
    found, latest = view.get("version", 1), latest_version()
    if found not in range(1, latest + 1):
        raise InputError(f"The view has version {found}; this Sheetlens reads version {latest}.")
    for version in range(int(found) + 1, latest + 1):
        view = MIGRATIONS[version](view) | {"version": version}
    return view
