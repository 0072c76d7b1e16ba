"""The text of a column, to values of one type."""
