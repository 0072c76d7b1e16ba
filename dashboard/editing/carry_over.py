"""Which edits hold for a newer file: those to its columns, but none to its rows or cells."""

from dataclasses import dataclass, field
from itertools import count

import pyarrow as pa

from dashboard.columns import Column
from dashboard.editing.changes import ColumnDefinition, Edit, SetColumn
from dashboard.editing.ledger import Ledger
from dashboard.expressions import references
from dashboard.reading.text import quoted
from dashboard.tables.arrow_values import column_of


def lasting_key(key: str, edition: str) -> str:
    """An added column's key in every later edition. No other column is ever given it."""
    return key if "x" in key else f"{key}x{edition}"


@dataclass
class Carried:
    """The edits that carry over to a newer file, and what is lost on the way."""

    edits: list[Edit] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)
    """The file's own columns that the newer one lacks, by their names on the page."""
    lost: set[str] = field(default_factory=set)
    """Every name that those, and the added columns that cannot be made again, have had."""
    warnings: list[str] = field(default_factory=list)


def carry_over(ledger: Ledger, edition: str, table: int, old: pa.Schema, new: pa.Schema) -> Carried:
    own, carried = ledger.of_table(table), Carried()
    in_file = {f"c{at}": one for at, one in enumerate(old)}
    headings = {key: ColumnDefinition(name=one.name) for key, one in in_file.items()} | dict(
        own.headings
    )
    places = {name: at for at, name in enumerate(new.names)}
    keys: dict[str, str] = {}
    changes: dict[str, tuple[ColumnDefinition, ColumnDefinition]] = {}

    for key, one in in_file.items():
        heading = headings[key]
        # The newer file may have taken up the name that a person gave.
        name = one.name if one.name in places or heading.name in old.names else heading.name
        if name not in places:
            carried.gone += [heading.name] * heading.present
            continue
        keys[key] = f"c{places[name]}"
        if heading != ColumnDefinition(name=name):
            changes[key] = ColumnDefinition(name=name), heading
        was, now = (_kind(column_of(either)) for either in (one, new.field(places[name])))
        if was != now and heading.present:
            carried.warnings.append(f"{quoted(heading.name)} had {was}, and now has {now}.")
    if sum(not after.present for _, after in changes.values()) == len(new):
        changes.clear()  # A table needs a column.

    waiting = {key: one for key, one in headings.items() if key not in in_file and one.present}
    while ready := [
        key
        for key, one in waiting.items()
        if one.formula and keys.keys() >= set(references.keys_in(one.formula))
    ]:
        for key in ready:
            heading, keys[key] = waiting.pop(key), lasting_key(key, edition)
            formula = references.keyed(str(heading.formula), keys.__getitem__)
            changes[key] = (
                ColumnDefinition(name=heading.name, present=False),
                heading.but(formula=formula),
            )
    for heading in waiting.values():
        carried.warnings.append(_why_dropped(heading, headings, keys))
    named = (*own.former_names.items(), *((one.name, key) for key, one in headings.items()))
    carried.lost = {name for name, key in named if key not in keys and headings[key].present}

    for key, (before, after) in changes.items():
        last = next(edit for edit in reversed(ledger.edits) if _touches(edit, table, key))
        formerly = [name for name, whose in own.former_names.items() if whose == key]
        change = SetColumn(
            table=table, key=keys[key], before=before, after=after, formerly=formerly
        )
        carried.edits.append(_as_edit(last, f"Carried over: {_about(before, after)}", change))
    _make_room(carried, table, new, set(keys.values()))
    return carried


def _as_edit(original: Edit, summary: str, change: SetColumn) -> Edit:
    return original.but(summary=summary, changes=(change,), undoes=None)


def _make_room(carried: Carried, table: int, new: pa.Schema, known: set[str]) -> None:
    """Renames any new column of the file whose name a carried-over column has.

    Links and formulas mean the person's column, so that one keeps the name.
    """
    taken = {
        change.after.name: edit
        for edit in carried.edits
        for change in edit.changes
        if isinstance(change, SetColumn) and change.after.present
    }
    for at, name in enumerate(new.names):
        if name in taken and f"c{at}" not in known:
            others = (f"{name} ({number})" for number in count(2))
            free = next(other for other in others if other not in (*new.names, *taken))
            before, after = ColumnDefinition(name=name), ColumnDefinition(name=free)
            change = SetColumn(table=table, key=f"c{at}", before=before, after=after)
            summary = f"The file’s new column {quoted(name)} is called {quoted(free)}"
            carried.edits.insert(0, _as_edit(taken[name], summary, change))
            carried.warnings.append(f"{summary}, because the table has one of that name.")


def _kind(column: Column) -> str:
    kinds = {"text": "text", "time": "times of day", "boolean": "TRUE and FALSE"}
    return kinds.get(column.type, "numbers" if column.is_numeric else "dates")


def _touches(edit: Edit, table: int, key: str) -> bool:
    return any(isinstance(c, SetColumn) and (c.table, c.key) == (table, key) for c in edit.changes)


def _about(before: ColumnDefinition, after: ColumnDefinition) -> str:
    if not before.present:
        return f"the calculated column {quoted(after.name)}"
    if not after.present:
        return f"the deletion of {quoted(after.name)}"
    if after.name != before.name:
        return f"the name {quoted(after.name)} for {quoted(before.name)}"
    return f"the role of {quoted(after.name)}"


def _why_dropped(
    heading: ColumnDefinition, headings: dict[str, ColumnDefinition], kept: dict[str, str]
) -> str:
    if not heading.formula:
        return f"The column {quoted(heading.name)} is dropped: its cells were typed for other rows."
    needed = next(key for key in references.keys_in(heading.formula) if key not in kept)
    return (
        f"The calculated column {quoted(heading.name)} is dropped: "
        f"it needs {quoted(headings[needed].name)}."
    )
