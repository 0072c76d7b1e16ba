"""A field that names a column must say so in its type, or a limited link would leak through it."""

from typing import get_args

from dashboard.view import View, parse_view
from dashboard.view.base import Frozen
from dashboard.view.column_names import column_names, fields_to_walk, renamed, without_columns

NAMES_NO_COLUMN = {
    "Added": "name",
    "Aggregate": "function criteria",
    "Block": "id parents",
    "ClusterName": "name label",
    "Cuts": "at",
    "Distributions": "search styling picked",
    "Encoding": "function criteria",
    "Filter": "values contains without criteria",
    "Held": "cell",
    "Lift": "cell opened",
    "Order": "by columns to metric method",
    "Overview": "search",
    "OwnLook": "name",
    "Range": "from_ below through",
    "Sheet": "find",
    "Spread": "name edges",
    "Step": "from_ below through",
    "View": "what_if cells",
    "Widget": "search",
}
"""Add a new field of text here, or give it the type `ColumnName`."""


def parts_of(annotation):
    return [annotation, *(part for inner in get_args(annotation) for part in parts_of(inner))]


def models_in(model):
    parts = (part for field in model.model_fields.values() for part in parts_of(field.annotation))
    inner = {part for part in parts if isinstance(part, type) and issubclass(part, Frozen)}
    return {model}.union(*map(models_in, inner))


def test_every_field_of_text_is_known_to_name_a_column_or_not():
    untyped = {}
    for model in models_in(View):
        typed = {field.name for field in fields_to_walk(model) if field.names_column}
        texts = {name for name, f in model.model_fields.items() if str in parts_of(f.annotation)}
        untyped[model.__name__] = texts - typed
    assert {name: fields for name, fields in untyped.items() if fields} == {
        name: set(fields.split()) for name, fields in NAMES_NO_COLUMN.items()
    }


FILTERS = [{"column": "kept", "values": ["gone"]}, {"column": "gone", "values": [1]}]
KEPT = {"name": "gone", "from_values": "kept"}
VIEW = parse_view(
    {
        "filters": FILTERS,
        "filter_panel": {"open": True, "scatter": {"x": "kept", "y": "gone"}},
        "sheet": {"order": ["gone", "kept"], "widths": {"gone": 90, "kept": 80}},
        "overview": {"aggregates": [{"function": "SUMIF", "column": "kept", "of": "gone"}]},
        "distributions": {
            "group_by": "kept",
            "columns": [KEPT, {"name": "b", "from_columns": ["kept", "gone"]}],
            "order": {"by": "mean", "column": "gone"},
            "sort": {"column": "gone"},
            "pins": [{"filters": FILTERS}, {"order": {"by": "column", "column": "gone"}}],
        },
    }
)


def test_a_rename_changes_names_of_columns_and_no_other_text():
    changed = renamed(VIEW, {"gone": "new"})
    assert list(column_names(changed)) == [
        name.replace("gone", "new") for name in column_names(VIEW)
    ]
    spec = changed.distributions
    others = changed.filters[0].values[0], spec.columns[0].name, spec.order.column, spec.sort.column
    assert set(others) == {"gone"}


def test_what_would_mean_something_else_without_a_column_goes_whole():
    assert without_columns(VIEW, "kept".__eq__).to_json() == {
        "version": 1,
        "filters": FILTERS[:1],
        "filter_panel": {"open": True},
        "sheet": {"order": ["kept"], "widths": {"kept": 80}},
        "distributions": {
            "group_by": "kept",
            "columns": [KEPT],
            "order": {"by": "mean", "column": "gone"},
            "sort": {"column": "gone"},
        },
    }
    assert without_columns(VIEW, "gone".__eq__).distributions is None
