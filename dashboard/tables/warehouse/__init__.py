"""The warehouse engine. Each question is an Ibis expression, and only its answer travels.

Ibis is an optional dependency, so nothing imports this package but through `connecting`.
"""
