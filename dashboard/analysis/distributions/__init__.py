"""Columns whose cells are distributions: how they are made, ordered and reduced to a picture."""
