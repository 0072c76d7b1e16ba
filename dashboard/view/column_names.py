"""The one walk over the places where a view names a column.

A field says by its type that it does. Checking, renaming, pruning and limiting a link use it.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from dashboard.errors import InputError
from dashboard.view.base import Frozen

Part = TypeVar("Part", bound=Frozen)


@dataclass(frozen=True)
class NamesColumn:
    """An annotation for a field that holds column names."""

    when: Callable[[Any, Any], bool] = lambda part, parent: True
    """Whether the field names a column this time, given its model and that model's parent."""


ColumnName = Annotated[str, NamesColumn()]

ALL_OR_NOTHING = "all or nothing"
"""Marks a field without any part of which the model that holds it would mean something else."""
MAY_BE_STALE = "may be stale"
"""Marks a field whose columns need not exist for the view to be shown."""


@dataclass(frozen=True)
class _Field:
    name: str
    names_column: NamesColumn | None
    info: FieldInfo


def _inside(annotation: Any) -> Iterator[Any]:
    yield annotation
    for inner in get_args(annotation):
        yield from _inside(inner)


@cache
def fields_to_walk(model: type[Frozen]) -> list[_Field]:
    """The model's fields that name columns or hold other models."""
    found = []
    for name, info in model.model_fields.items():
        parts = [*info.metadata, *_inside(info.annotation)]
        mark = next((part for part in parts if isinstance(part, NamesColumn)), None)
        if mark or any(isinstance(part, type) and issubclass(part, Frozen) for part in parts):
            found.append(_Field(name, mark, info))
    return found


def column_names(
    part: Frozen, stale_too: bool = True, parent: Frozen | None = None
) -> Iterator[str]:
    """Every column that a view or a part of one names, with repeats."""
    for field in fields_to_walk(type(part)):
        value = getattr(part, field.name)
        if value is None or (not stale_too and MAY_BE_STALE in field.info.metadata):
            continue
        values = value if isinstance(value, tuple | dict) else (value,)
        if field.names_column is None:
            for inner in values:
                yield from column_names(inner, stale_too, part)
        elif field.names_column.when(part, parent):
            yield from values


def renamed(view: Part, names: Mapping[str, str]) -> Part:
    """A copy of the view with each column in `names` under its new name."""
    changed = _rewritten(view, lambda name: names.get(name, name), None) if names else view
    if changed is None:
        raise InputError("The view names one column twice, by its old and its new name.")
    return changed


def without_columns(part: Part, has: Callable[[str], bool]) -> Part | None:
    """A copy without whatever names a missing column, or None if the part itself cannot stand.

    An entry leaves its list and an optional part returns to its default. A part goes whole if a
    single name in it has gone, or if what is left of it is not valid.
    """
    return _rewritten(part, lambda name: name if has(name) else None, None, prunes=True)


def _rewritten(
    part: Part, change: Callable[[str], str | None], parent: Frozen | None, prunes: bool = False
) -> Part | None:
    def rewrite(value: Any) -> Any:
        return change(value) if isinstance(value, str) else _rewritten(value, change, part, prunes)

    changes = {}
    for field in fields_to_walk(type(part)):
        old, mark = getattr(part, field.name), field.names_column
        if old is None or (mark and not mark.when(part, parent)):
            continue
        is_essential = not prunes or ALL_OR_NOTHING in field.info.metadata
        if isinstance(old, dict):
            new: Any = {now: old[name] for name in old if (now := change(name)) is not None}
        elif isinstance(old, tuple):
            new = tuple(one for one in map(rewrite, old) if one is not None)
            if len(new) < len(old) and is_essential:
                return None
        elif (new := rewrite(old)) is None:
            if mark or is_essential or field.info.is_required():
                return None
            new = field.info.get_default(call_default_factory=True)
        if new != old:
            changes[field.name] = new
    try:
        return part.but(**changes) if changes else part
    except ValidationError:
        return None
