"""Parses the text of a column into values of one type."""
