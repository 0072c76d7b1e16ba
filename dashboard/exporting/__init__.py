"""Rows and groups as files, written a batch at a time."""

ROWS_A_SHEET = 1_048_575
"""What a sheet of Excel holds under a row of names."""
