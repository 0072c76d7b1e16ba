"""The sheet: its columns, and windows of its rows."""
