"""Writes budget.xlsx: a made-up café's year, with four mistakes for the audit to find.

Run it from the project's folder as `python -m data.make_budget`.
"""

from datetime import datetime
from pathlib import Path

import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from dashboard.reading.formats.book_xml import read_book
from dashboard.workbook.model import Model

MONEY, CENTS, COUNT, SHARE = '$#,##0;($#,##0);"-"', "$0.00", "#,##0", "0.0%"
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
ASSUMPTIONS = [
    ("Visitors in January", 5200, COUNT),
    ("Monthly growth", 0.025, SHARE),
    ("Coffee per visitor", 3.8, CENTS),
    ("Food per visitor", 4.6, CENTS),
    ("Ingredients, of sales", 0.31, SHARE),
    ("Monthly rent", 6400, MONEY),
    ("Hourly wage", 17.5, CENTS),
    ("Tax rate", 0.21, SHARE),
    ("Loan", 80_000, MONEY),
]
# {0} is the month's column, and {1} the one before it.
LINES = {
    "Sales": [
        ("Visitors", "={1}2*(1+Growth)", COUNT),
        ("Coffee", "={0}2*Assumptions!$B$4", MONEY),
        ("Food", "={0}2*Assumptions!$B$5", MONEY),
        ("All sales", "=SUM({0}3:{0}4)", MONEY),
    ],
    "Costs": [
        ("Ingredients", "=Sales!{0}5*Assumptions!$B$6", MONEY),
        ("Wages", "=ROUND(500+Sales!{0}2/12,0)*Assumptions!$B$8", MONEY),
        ("Rent", "=Assumptions!$B$7", MONEY),
        ("Energy", "=900+Sales!{0}2*0.11", MONEY),
        ("All costs", "=SUM({0}2:{0}5)", MONEY),
    ],
}
SUMMARY = [
    ("Sales", "=Sales!N5", MONEY),
    ("Costs", "=Costs!N6", MONEY),
    ("Interest", "=Assumptions!B11*0.07", MONEY),  # Mistake: B11 is blank.
    ("Profit before tax", "=B2-B3-B4", MONEY),
    ("Tax", "=MAX(0,B5)*TaxRate", MONEY),
    ("Profit", "=B5-B6", MONEY),
    ("Margin", "=B7/B2", SHARE),
    ("Times interest is covered", "=B5/B4", "0.0"),  # Mistake: so this divides by zero.
    ("Average visit", "=SUM(Sales!B3:M4)/Sales!N2", CENTS),
]
OVERRIDES = {
    ("Sales", "B2"): "=Assumptions!B2",
    ("Sales", "H4"): 21000,  # Mistake: typed over a formula.
    ("Costs", "J6"): "=SUM(J2:J4)",  # Mistake: it leaves out a row.
}


def cells():
    """For each sheet, its cells' contents and number formats."""
    sheets = {}
    for name, heading, lines in (
        ("Summary", "Year", SUMMARY),
        ("Assumptions", "Value", ASSUMPTIONS),
    ):
        sheets[name] = {"A1": ("Item", None), "B1": (heading, None)}
        for row, (label, content, style) in enumerate(lines, 2):
            sheets[name] |= {f"A{row}": (label, None), f"B{row}": (content, style)}
    for name, lines in LINES.items():
        names = ["Item", *MONTHS.split(), "Year"]
        sheet = sheets[name] = {
            f"{xl_col_to_name(at)}1": (text, None) for at, text in enumerate(names)
        }
        for row, (label, formula, style) in enumerate(lines, 2):
            sheet |= {f"A{row}": (label, None), f"N{row}": (f"=SUM(B{row}:M{row})", style)}
            for at in range(1, 13):
                place = f"{xl_col_to_name(at)}{row}"
                usual = formula.format(xl_col_to_name(at), xl_col_to_name(at - 1))
                sheet[place] = OVERRIDES.get((name, place), usual), style
    return sheets


def write(path, values):
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        book.define_name("Growth", "=Assumptions!$B$3")
        book.define_name("TaxRate", "=Assumptions!$B$9")
        for index, (name, contents) in enumerate(cells().items()):
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 23 if name not in LINES else 12)
            sheet.set_column(1, 13, 11)
            for place, (content, number_format) in contents.items():
                row, column = xl_cell_to_rowcol(place)
                style = book.add_format({"num_format": number_format or "General", "bold": not row})
                value = values.get((index, row, column), 0)
                if str(content).startswith("="):
                    sheet.write_formula(
                        place, content, style, value[0] if isinstance(value, tuple) else value
                    )
                else:
                    sheet.write(place, content, style)
        chart = book.add_chart({"type": "column"})
        chart.add_series(
            {"name": "Sales", "categories": "=Sales!$B$1:$M$1", "values": "=Sales!$B$5:$M$5"}
        )
        book.get_worksheet_by_name("Summary").insert_chart("D2", chart)


if __name__ == "__main__":
    target = Path(__file__).with_name("budget.xlsx")
    write(target, {})
    write(target, Model(read_book(target)).calculated)
