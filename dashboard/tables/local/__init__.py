"""The local engine: Arrow columns, ranked once into narrow codes that NumPy works on."""

from dashboard.tables.local.table import LocalTable

__all__ = ["LocalTable"]
