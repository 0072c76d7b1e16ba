"""Edits and newer files, and what each must do to the table."""

import pandas as pd

from tests.walks.answers import in_sheet_order, is_numeric, value_in
from tests.walks.markup import offered

_SUMMARIES = {"amount": "Sum of", "rate": "Average", "level": "Max"}
_FORMULAS = {
    "=[@[{}]]*[@[{}]]": lambda a, b: a.fillna(0) * b.fillna(0),
    "=[{}]-[{}]": lambda a, b: a.fillna(0) - b.fillna(0),
    "=SUM([@[{}]],[@[{}]])": lambda a, b: a.fillna(0) + b.fillna(0),
    "=SUM([{}])+SUM([{}])": lambda a, b: a * 0 + a.sum() + b.sum(),
}


def _cells(walk, rows, position, count):
    shown = [one["name"] for one in walk.page.panels["sheet"]["columns"] if not one["hidden"]]
    column = walk.chance.choice(shown)
    return {
        "type": "set_cells",
        "row": int(rows.index[position]),
        "position": position,
        "column": column,
        "texts": [[walk.typed(column)] for _ in range(count)],
        "seen": walk.page.revision,
    }


def gestures(walk):
    chance, rows, seen = walk.chance, in_sheet_order(walk.table, walk.page.view), walk.page.revision
    if not len(rows):
        return []
    position = chance.randrange(len(rows))
    typing = _cells(walk, rows, position, chance.choice([1, 1, 4]))
    if walk.book is not None:  # Rows and columns that are added do not reach a workbook.
        return [_cells(walk, rows, position, 1)]
    numbers = [name for name in walk.table if is_numeric(walk.table[name])]
    formula = chance.choice(list(_FORMULAS)).format(*chance.choices(numbers, k=2))
    name = f"own {walk.steps}"
    return [
        typing,
        chance.choice(list(offered(walk.page.ask("roles", column=walk.column()), chance, ()))),
        {"type": "add_row", "position": position},
        {"type": "delete_rows", "spans": [[position, position + 2]], "seen": seen},
        {"type": "save_column", "form": {"name": name, "kind": "formula", "formula": formula}},
        {
            "type": "save_column",
            "column": chance.choice(walk.own),
            "form": {"name": name},
            "seen": seen,
        },
    ]


def paste_after(walk, answer):
    """A new row is there to be filled."""
    position = answer["saved"]["position"]
    rows = in_sheet_order(walk.table, walk.page.view)
    return None if position is None else _cells(walk, rows, position, 3)


def recalculate(walk):
    for name, (formula, *used) in walk.formulas.items():
        walk.table[name] = formula(*(walk.table[one] for one in used))


def _add_row(walk, like, view):
    """With the grouped and filtered values of a row."""
    filters = [f for f in view.get("filters", ()) if not f.get("paused") and len(f) > 1]
    kept = {*view.get("overview", {}).get("by", ()), *(one["column"] for one in filters)}
    walk.table = walk.table.reindex([*walk.table.index, walk.next_id])
    for name in kept:
        walk.table.loc[walk.next_id, name] = walk.table.loc[like, name]
    walk.added.add(walk.next_id)
    walk.next_id += 1
    return walk.next_id - 1


def _rename(walk, old, new):
    def now(name):
        return new if name == old else name

    walk.table, walk.own = walk.table.rename(columns=now), list(map(now, walk.own))
    walk.formulas = {n: (how, *map(now, used)) for n, (how, *used) in walk.formulas.items()}
    walk.roles.pop(old, None)


def _paste(walk, gesture, view, ids):
    first, column = gesture["row"], gesture["column"]
    following = iter(ids[gesture["position"] :])
    by = view.get("overview", {}).get("by", [])
    group, targets = walk.table.loc[first, by], []
    for _ in gesture["texts"]:
        row = next(following, None)
        is_new_too = row in walk.added and row >= first and walk.table.loc[row, by].equals(group)
        if row is None or (first in walk.added and not is_new_too):
            row, following = _add_row(walk, targets[-1], view), iter(())
        targets.append(row)
    for row, [text] in zip(targets, gesture["texts"], strict=True):
        value = value_in(walk.table[column], text) if text else None
        for table in (walk.table, *([] if walk.book is None else [walk.book])):
            if is_numeric(table[column]):
                table[column] = table[column].astype(float)
            table.loc[row, column] = value


def follow(walk, gesture, view):
    """Makes an edit that the page has saved in the pandas table too."""
    kind, ids = gesture["type"], in_sheet_order(walk.table, view).index.tolist()
    if kind == "set_cells":
        _paste(walk, gesture, view, ids)
    elif kind == "add_row":
        _add_row(walk, ids[gesture["position"]], view)
    elif kind == "set_role":
        walk.roles[gesture["column"]] = _SUMMARIES.get(gesture["role"])
    elif kind == "delete_rows":
        walk.table = walk.table.drop(ids[slice(*gesture["spans"][0])])
    elif kind == "save_column" and "column" in gesture:
        _rename(walk, gesture["column"], gesture["form"]["name"])
    elif kind == "save_column":
        for template, how in _FORMULAS.items():
            for used in pd.MultiIndex.from_product([walk.table.columns] * 2):
                if template.format(*used) == gesture["form"]["formula"]:
                    walk.formulas[gesture["form"]["name"]] = how, *used
    recalculate(walk)
