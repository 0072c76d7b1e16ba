from datetime import date, datetime

import formualizer
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.errors import InputError
from dashboard.expressions.evaluation import calculate

COLUMNS = {
    "n": pa.array([5, None, 0]),
    "id": pa.array([2**53 + 1, 2, 3]),
    "t": pa.array([" Ab  c", "12", None], pa.large_string()),
    "d": pa.array([date(2024, 1, 31), date(2023, 12, 1), None]),
    "m": pa.array([datetime(2024, 3, 1, 14, 5), None, None], pa.timestamp("us", "UTC")),
}


def results(formula, columns=COLUMNS):
    stored = calculate(formula, columns.get, len(next(iter(columns.values()))))
    odd = stored.odd.to_pylist() if stored.odd else [None] * len(stored.values)
    return [error or value for error, value in zip(odd, stored.values.to_pylist(), strict=True)]


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ("=[@n]*2+1", [11, 1, 1]),
        ("=10/[@n]", [2, "#DIV/0!", "#DIV/0!"]),
        ('=IFERROR(10/[@n],"")', [2, None, None]),
        ('=IF(ISBLANK([@n]),"",[@n]/2)', [2.5, None, 0]),
        ('=IF([@n]=0,"none",10/[@n])', ["2", "none", "none"]),
        ('=IFS([@n]>1,"big",[@t]="12","twelve")', ["big", "twelve", "#N/A"]),
        ('=[@n]=""', [False, True, False]),
        ("=[@n]=0", [False, True, True]),
        ("=DAYS(DATE(2024,2,1),[@d])", [1, 62, None]),
        ("=[@t]+1", ["#VALUE!", 13, 1]),
        ('=[@id]&"-"&[@n]', ["9007199254740993-5", "2-", "3-0"]),
        ("=UPPER(TRIM([@t]))&LEN([@t])", ["AB C6", "122", "0"]),
        ("=LEFT([@t],2)&RIGHT([@t])&MID([@t],3,1)", [" Acb", "122", None]),
        ('=SEARCH("a*C",[@t])', [2, "#VALUE!", "#VALUE!"]),
        ('=FIND("2",SUBSTITUTE([@t],"b","2"))', [3, 2, "#VALUE!"]),
        ("=0.1+0.2=0.3", [True] * 3),
        ('=[@t]>"AB"', [False, False, False]),
        ("=ROUND(2.675,2)+ROUND(-1250,-2)", [-1297.32] * 3),
        ("=AVERAGE([@n],3)", [4, 3, 1.5]),
        ("=YEAR([@d])*100+MONTH([@d])", [202401, 202312, 0]),
        ("=EDATE([@d],1)", [date(2024, 2, 29), date(2024, 1, 1), None]),
        ("=EOMONTH([@d],-1)", [date(2023, 12, 31), date(2023, 11, 30), None]),
        ("=WEEKDAY([@d],2)", [3, 5, None]),
        ("=DATE(2024,14,[@n])", [date(2025, 2, 5), date(2025, 1, 31), date(2025, 1, 31)]),
        ("=[@d]+1", [date(2024, 2, 1), date(2023, 12, 2), None]),
        ("=DATE(2024,2,1)-[@d]", [1, 62, None]),
        ('=TEXT([@d],"ddd d mmm")', ["Wed 31 Jan", "Fri 1 Dec", None]),
        ("=HOUR([@m])", [14, None, None]),
        ('=[@d]>="2024-01-01"', [True, False, False]),
    ],
)
def test_formulas(formula, wanted):
    assert results(formula) == wanted


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("=price*2", "“price” is not a column"),
        ("=VLOOKUP(1,2)", "no function VLOOKUP"),
        ("=LEFT()", r"LEFT\(text, \[length\]\)"),
        ("=(1+", "not a complete formula"),
        ("=" + "(" * 99 + "1" + ")" * 99, "too long"),
    ],
)
def test_refusals(formula, message):
    with pytest.raises(InputError, match=message):
        results(formula)


SHAPES = [
    "({}+{})",
    "({}-{})",
    "({}*{})",
    "({}/{})",
    "IF({}>{},1,2)",
    "MAX({}+0,{}+0)",
    "MOD({},{})",
    "IFERROR({}+0,{}+0)",
    "ROUND({}/4,0)+ABS({})",
]
FORMULAS = st.recursive(
    st.sampled_from(["[@a]", "[@b]", "2", "0.5", "-3"]),
    lambda inner: st.builds(str.format, st.sampled_from(SHAPES), inner, inner),
    max_leaves=5,
)
CELLS = st.sampled_from([None, 0.0, 1.0, -2.0, 8.0])


@settings(max_examples=150)
@given(FORMULAS, st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=4))
def test_a_column_equals_the_workbook_engine_row_by_row(formula, rows):
    book = formualizer.Workbook()
    book.add_sheet("S")
    for row, cells in enumerate(rows, 1):
        for column, value in enumerate(cells, 1):
            book.set_value("S", row, column, value)
        book.set_formula(
            "S", row, 3, "=0+" + formula.replace("[@a]", f"A{row}").replace("[@b]", f"B{row}")
        )
    book.evaluate_all()
    wanted = [book.get_value("S", row + 1, 3) for row in range(len(rows))]
    columns = {
        name: pa.array(cells, pa.float64())
        for name, cells in zip("ab", zip(*rows, strict=True), strict=True)
    }
    assert results(f"=0+{formula}", columns) == [
        "#DIV/0!" if isinstance(v, dict) else pytest.approx(v) for v in wanted
    ]
