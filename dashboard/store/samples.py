"""The tables that ship with Sheetlens."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from dashboard.analysis.source import Source
from dashboard.analysis.views import checked_view, first_view
from dashboard.errors import InputError
from dashboard.settings import bundled
from dashboard.store.datasets import SAMPLE, Dataset, Entry
from dashboard.store.store import Store
from dashboard.view import View


@dataclass(frozen=True)
class Sample:
    name: str
    about: str
    view: Mapping[str, object]
    """The parts that differ from any table's first view."""


_OPEN = {"findings": True, "filter_panel": {"open": True}}
_FLIGHTS = _OPEN | {
    "overview": {
        "by": ["carrier"],
        "flat": "auto",
        "aggregates": [{"function": "AVERAGE", "column": "dep_delay"}],
        "charts": True,
    },
    "sheet": {
        "pinned": ["carrier"],
        "order": ["origin", "dest", "dep_delay", "arr_delay", "distance", "time_hour"],
    },
    "widgets": [
        {"column": "dep_delay", "log": True, "round": True},
        {"column": "origin"},
        {"column": "time_hour", "round": True},
        {"column": "distance", "round": True},
    ],
}
_WINES = _OPEN | {
    "overview": {
        "by": ["class"],
        "flat": "auto",
        "aggregates": [{"function": "AVERAGE", "column": "Alcohol"}],
        "charts": True,
    },
    "sheet": {"pinned": ["class"], "order": ["Alcohol", "Flavanoids", "Color intensity"]},
    "widgets": [{"column": "Alcohol"}, {"column": "Flavanoids"}, {"column": "Proline"}],
    "filter_panel": {"open": True, "scatter": {"x": "Flavanoids", "y": "Color intensity"}},
}
_BUDGET = {
    "tab": "formulas",
    "formulas": {"listing": "audit"},
    "filter_panel": {},
    "findings": False,
}
SAMPLES = {
    "flights.parquet": Sample(
        "New York flights, 2013",
        "Every departure of a year, with its delays and destination.",
        _FLIGHTS,
    ),
    "wine.csv": Sample(
        "Italian wines", "Thirteen measurements of wines from three growers.", _WINES
    ),
    "budget.xlsx": Sample(
        "A café’s budget", "A workbook of formulas, with four mistakes to find.", _BUDGET
    ),
}


def prepared_view(entry: Entry, source: Source) -> View | None:
    """The view that a sample's main table opens with. None for others, or if edits broke it."""
    dataset = entry.dataset
    if dataset.is_sample and entry == dataset.main_entry and dataset.file_name in SAMPLES:
        with suppress(InputError):
            return checked_view(
                source, first_view(source).to_json() | dict(SAMPLES[dataset.file_name].view)
            )
    return None


def add_sample(store: Store, file: str = next(iter(SAMPLES)), owner: str | None = None) -> Dataset:
    """Imports a sample. Each person gets a copy of their own, since it can be edited."""
    if file not in SAMPLES:
        raise InputError(f"There is no sample “{file}”.")
    origin = SAMPLE + file + (f" {owner}" if owner else "")
    return store.importer.add(bundled("data") / file, origin, SAMPLES[file].name, owner).dataset
