"""Sheetlens. Every Python module is internal: docs/reference.md lists what is promised."""
