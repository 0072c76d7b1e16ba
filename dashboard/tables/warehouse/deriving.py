"""Tables made from a table: a part of it, one with row numbers, and one with another column."""

import operator
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import ibis
import ibis.expr.datatypes as dt
import numpy as np
import pyarrow as pa

from dashboard.columns import Value
from dashboard.errors import InputError
from dashboard.tables.arrow_values import to_values
from dashboard.tables.cache import fingerprint
from dashboard.tables.questions import Groups, Where
from dashboard.tables.warehouse.fields import Field, written
from dashboard.tables.warehouse.functions import Expr, folded
from dashboard.tables.warehouse.grouping import by_ranges
from dashboard.tables.warehouse.paging import in_order, whole_order
from dashboard.tables.warehouse.scans import Scans

HIDDEN = "\0"
"""Starts the name of a field that only orders rows. No column's name can."""
NUMBER = f"{HIDDEN}number"
_MOST_GIVEN = 20_000


def part_of(scans: Scans, where: Where, columns: Sequence[str]) -> Scans:
    tests = [*map(scans.passes, where), *([] if scans.limit is None else [scans.limit])]
    names = {name: HIDDEN + name for name in scans.ties} | {name: name for name in columns}
    return replace(
        scans,
        version=fingerprint((scans.version, "only", where, columns)),
        fields={names[name]: scans.fields[name] for name in (*columns, *scans.ties)},
        ties=tuple(names[name] for name in scans.ties),
        limit=folded(tests, operator.and_) if tests else None,
    )


def numbered(scans: Scans) -> Scans:
    """The table with a field of row numbers. Every query then sorts it, so it must be small."""
    if NUMBER in scans.fields:
        return scans
    if (count := scans.count(())) > scans.most_values * 2:
        raise InputError(
            f"{count:,} rows are too many to bring from the warehouse one by one "
            f"({scans.most_values * 2:,} at most). Group them."
        )
    rows = in_order(scans, (), whole_order(scans, ()), _values(scans))
    wider = _moved(scans, rows, "numbered", Field.of(NUMBER, rows.at))
    return replace(wider, ties=(NUMBER,))


def with_column(scans: Scans, name: str, keys: Groups, values: pa.Array, identity: str) -> Scans:
    """The table with one more column, written into each query since we may not make tables."""
    if len(keys) > _MOST_GIVEN:
        raise InputError(
            f"A warehouse’s table can get a column for at most {_MOST_GIVEN:,} rows or groups."
        )
    kind, key = dt.dtype(values.type), scans.fields[keys.column]
    if keys.firsts.equals(keys.lasts):
        rows = scans.select((), **_values(scans), key=key.value)
        known = to_values(keys.firsts)
    else:
        ranges = by_ranges(scans, keys, np.arange(len(keys)))
        rows = scans.select((), **_values(scans), key=ranges.inputs()[0])
        rows, known = rows.mutate(key=ranges.keys([rows.key])[0]), list(range(len(keys)))
    pairs = dict(zip(known, to_values(values), strict=True))
    for_blanks = _typed(ibis.literal(_text(pairs.pop(None, None))), kind)
    if pairs:
        given = _as_relation(pairs, rows.key.type(), kind)
        rows = rows.left_join(given, rows.key == given.given_key)
    value = rows.key.isnull().ifelse(for_blanks, rows.given if pairs else ibis.null(kind))
    rows = rows.select(*_values(scans), added=value)
    return _moved(scans, rows, identity, Field.of(name, rows.added))


def _text(value: Value | None) -> str:
    return "" if value is None else written(value)


def _as_relation(pairs: dict[Any, Any], key_kind: dt.DataType, kind: dt.DataType) -> Expr:
    """The pairs as a relation, from one array of texts: the key's length, the key, the value."""
    entries = [f"{len(_text(key)):08}{_text(key)}{_text(value)}" for key, value in pairs.items()]
    rows = ibis.literal(entries).unnest().name("entry").as_table()
    length = rows.entry.substr(0, 8).cast("int32")
    return rows.select(
        given_key=_typed(rows.entry.substr(8, length), key_kind),
        given=_typed(rows.entry.substr(8 + length), kind),
    )


def _typed(text: Expr, kind: dt.DataType) -> Expr:
    return text.nullif("").cast(kind)


def _values(scans: Scans) -> dict[str, Expr]:
    return {f"f{at}": one.value for at, one in enumerate(scans.fields.values())}


def _moved(scans: Scans, rows: Expr, identity: str, added: Field) -> Scans:
    fields = {
        name: one.moved(rows[f"f{at}"]) for at, (name, one) in enumerate(scans.fields.items())
    }
    return replace(
        scans,
        version=fingerprint((scans.version, identity)),
        relation=rows,
        fields=fields | {added.column.name: added},
        limit=None,
    )
