"""What is kept under SHEETLENS_HOME: the catalogue, each table's columns, and the cache."""

from dashboard.store.catalogue import Dataset
from dashboard.store.store import Store

__all__ = ["Dataset", "Store"]
