"""Times an edit, opening a large workbook, and a lift, in Chromium."""

from pathlib import Path

import xlsxwriter
from selenium.webdriver import Keys

from benchmarks.harness import Figure, browser, click_to_paint, server, to_paint
from tests.browser.page import Page

ROWS, FORMULAS_A_ROW = 20_000, 5


def write_model(path: Path) -> None:
    """Each formula is written out, with its value, as most programs save them."""
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet, balance = book.add_worksheet("Orders"), 0.0
        sheet.write_row(0, 0, ["units", "price", "sales", "tax", "total", "size", "balance"])
        for row in range(2, ROWS + 2):
            units, price = row % 17 + 1, row % 23 + 0.5
            sales = units * price
            balance += sales * 1.25
            sheet.write_row(row - 1, 0, [units, price])
            formulas = {
                f"=A{row}*B{row}": sales,
                f"=C{row}*0.25": sales / 4,
                f"=SUM(C{row}:D{row})": sales * 1.25,
                f'=IF(E{row}>100,"large","small")': "large" if sales > 80 else "small",
                f"=N(G{row - 1})+E{row}": balance,
            }
            for column, (formula, value) in enumerate(formulas.items(), 2):
                sheet.write_formula(row - 1, column, formula, None, value)


def _enter(page: Page, cell, text: str) -> float:
    page.click(cell).press(text)
    return to_paint(page, "keydown", page.pointer().send_keys(Keys.ENTER).perform)


def figures(file: Path) -> list[Figure]:
    model = file.with_name("model.xlsx")
    write_model(model)
    edits, opening, lifts, recalculations = [], [], [], []
    with browser() as driver:
        with server(file.with_name("edited"), file) as (_, address):
            page = Page(driver, address).open()
            page.add_summary("MAX", column="dep_delay")
            for turn in range(20):
                edits.append(_enter(page, page.cell(turn % 9 + 1, "dep_delay"), str(2000 + turn)))
        for run in range(3):
            with server(file.with_name(f"model {run}"), model) as (_, address):
                page = Page(driver, address).open()
                opening.append(click_to_paint(page, page.one(".page-tab", "Formulas")) / 1000)
                assert page.texts(".agreement")[0].startswith(f"{ROWS * FORMULAS_A_ROW:,} of")
                page.type(".name-box", "G15" + Keys.ENTER).click("#lift-handle")
                for key in [Keys.UP] * 4 + [Keys.DOWN] * 4:
                    lifts.append(to_paint(page, "keydown", page.pointer().send_keys(key).perform))
                cell = page.one('#cell-grid [row-index="9"] [col-id="A"]')
                recalculations.append(_enter(page, cell, "99") / 1000)
    return [
        ("an edit, to every panel painted, ms", edits, 95, 300),
        ("100,000 formulas open, s", opening, 50, 5),
        ("  a lift, ms", lifts, 95, 200),
        ("  an edit that changes 20,000 of them, s", recalculations, 50, None),
    ]
