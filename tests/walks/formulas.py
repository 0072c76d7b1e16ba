"""The Formulas tab, on a workbook whose second sheet adds up the table on its first."""

import io

import pandas as pd
import xlsxwriter

from tests.walks.answers import expect

PANELS = ("formulas",)
_INPUTS = {"E": "sales", "F": "quantity", "G": "price"}
_MODEL = {
    "=SUM(Data!E2:E99)": lambda t: t.sales.sum(),
    "=AVERAGE(Data!G2:G99)": lambda t: t.price.mean(),
    '=SUMIF(Data!B2:B99,"east",Data!F2:F99)': lambda t: t.quantity[t.region == "east"].sum(),
    "=A1/SUM(Data!F2:F99)": lambda t: t.sales.sum() / t.quantity.sum(),
    "=A4-A2": lambda t: t.sales.sum() / t.quantity.sum() - t.price.mean(),
}


def as_workbook(table):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"default_date_format": "yyyy-mm-dd"}) as book:
        data, model = book.add_worksheet("Data"), book.add_worksheet("Model")
        for at, name in enumerate(table):
            data.write_column(0, at, [name, *(None if pd.isna(v) else v for v in table[name])])
        for row, (formula, answer) in enumerate(_MODEL.items()):
            model.write_formula(row, 0, formula, None, float(answer(table)))
    return packed.getvalue()


def gestures(walk):
    if walk.book is None:
        return []
    chance = walk.chance
    cell = f"Data!{chance.choice(list(_INPUTS))}{chance.randint(2, len(walk.book) + 1)}"
    typed = {"cell": cell, "texts": [[str(chance.randint(1, 500))]]}
    is_trying = walk.page.view.get("formulas", {}).get("trying")
    return [
        {"type": "try_values", **typed}
        if is_trying
        else {"type": "set_contents", **typed, "seen": walk.page.revision},
        {"type": "pick_cell", "text": f"Model!A{chance.randint(1, len(_MODEL))}"},
    ] * 3


def put(table, cell, text):
    column = _INPUTS[cell[5]]
    table[column] = table[column].astype(float)
    table.loc[int(cell[6:]) - 2, column] = float(text)


def check(walk):
    page, drawing = walk.page, walk.page.panels["formulas"]
    if walk.book is None:
        assert drawing["message"]
        return
    table, rows = walk.book.copy(), page.ask("cells", start=0)
    for cell, text in page.view.get("what_if", {}).items():
        put(table, cell, text)
    if drawing["grid"]["prefix"] == "Model!":
        for row, (formula, answer) in zip(rows, _MODEL.items(), strict=False):
            expect(row["A"]["text"], answer(table), formula)
        return
    for letter, name in _INPUTS.items():
        for row, value in zip(rows[1:], table[name], strict=False):
            expect(row.get(letter, {}).get("text"), value, name)
