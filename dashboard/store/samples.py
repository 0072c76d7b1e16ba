"""The tables that ship with Sheetlens."""

from dashboard.settings import bundled
from dashboard.store.catalogue import Dataset
from dashboard.store.store import Store

SAMPLES = {"flights.parquet": "New York flights, 2013", "wine.csv": "Italian wines"}


def add_samples(store: Store) -> list[Dataset]:
    return [
        dataset
        for file, name in SAMPLES.items()
        for dataset in store.add(bundled("data") / file, origin=f"sample:{file}", name=name)
    ]
