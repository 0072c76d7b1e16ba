"""Filters that guide: where the rows are, what a click would do, and what to click."""
