"""What is kept under SHEETLENS_HOME: the catalogue, each file with its tables, and the cache."""

from dashboard.store.datasets import Dataset, Entry
from dashboard.store.store import Store

__all__ = ["Dataset", "Entry", "Store"]
