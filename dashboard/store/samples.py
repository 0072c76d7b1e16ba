"""The tables that ship with Sheetlens."""

from dataclasses import dataclass

from dashboard.errors import InputError
from dashboard.settings import bundled
from dashboard.store.datasets import SAMPLE, Dataset
from dashboard.store.store import Store


@dataclass(frozen=True)
class Sample:
    name: str
    about: str


SAMPLES = {
    "flights.parquet": Sample(
        "New York flights, 2013", "Every departure of a year, with its delays and destination."
    ),
    "wine.csv": Sample("Italian wines", "Thirteen measurements of wines from three growers."),
    "budget.xlsx": Sample("A café’s budget", "A workbook of formulas, with four mistakes to find."),
}


def add_sample(store: Store, file: str = next(iter(SAMPLES)), owner: str | None = None) -> Dataset:
    """Each person gets a copy of their own, since it can be edited."""
    if file not in SAMPLES:
        raise InputError(f"There is no sample “{file}”.")
    origin = SAMPLE + file + (f" {owner}" if owner else "")
    return store.intake.add(bundled("data") / file, origin, SAMPLES[file].name, owner).dataset
