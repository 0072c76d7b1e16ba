import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from dashboard.errors import InputError
from dashboard.exporting.workbook import patched
from dashboard.expressions.number_formats import formatted
from dashboard.reading.book import Book, BookSheet
from dashboard.reading.formats.book_xml import read_book
from dashboard.settings import bundled
from dashboard.view import parse_view
from dashboard.workbook import engine
from dashboard.workbook.addresses import address, cell_at, local_address, quoted_sheet
from dashboard.workbook.audit import audit_of
from dashboard.workbook.graph import Graph
from dashboard.workbook.model import Model
from dashboard.workbook.patterns import pattern_of, text_at
from dashboard.workbook.reporting import cell_sections
from dashboard.workbook.resolving import Resolver
from dashboard.workbook.workbook import Workbook
from tests.editing import Editor, write_book

BUDGET = bundled("data") / "budget.xlsx"


def opened(path):
    return Workbook(Model(read_book(path)))


def ask(workbook, **view):
    return cell_sections(workbook, parse_view(view))


def findings(workbook):
    found = audit_of(workbook).findings.items()
    return {
        kind: sorted(address(workbook.book, c) for c in cells) for kind, cells in found if cells
    }


def rewritten(path, old, new):
    """For what the writer of the test files cannot write."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old.encode() in parts["xl/worksheets/sheet1.xml"]
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(old.encode(), new.encode()))


def test_a_copied_formula_moves_its_references_and_nothing_else():
    text = """SUM($A1:B$2,C:C,3:4)&"A1"&'It''s A1'!D4+LOG10(1E5)+T[[#This Row],[A1]]+TAX2024000"""
    moved = """SUM($A2:C$2,D:D,4:5)&"A1"&'It''s A1'!E5+LOG10(1E5)+T[[#This Row],[A1]]+TAX2024000"""
    assert text_at(pattern_of(text, 5, 5), 6, 6) == moved


def test_sheet_names_are_quoted_as_excel_does():
    names = ["Sheet1", "My sheet", "2024", "Q1", "It's", "Übersicht", "R"]
    assert list(map(quoted_sheet, names)) == [
        "Sheet1",
        "'My sheet'",
        "'2024'",
        "'Q1'",
        "'It''s'",
        "Übersicht",
        "'R'",
    ]


def test_references_through_names_tables_and_several_sheets(tmp_path):
    def table(book):
        columns = [{"header": "a b"}, {"header": "c", "formula": "=[@[a b]]*Rate"}]
        book.get_worksheet_by_name("T").add_table("A1:B3", {"name": "Items", "columns": columns})

    sheets = {
        "T": {"A2": 1, "A3": 2, "D1": "=SUM(Items[c])+SUM(Jan:Feb!A1)", "D2": "=Gone+1"},
        "Jan": {"A1": 10, "A2": 3},
        "Feb": {"A1": 20},
    }
    workbook = opened(
        write_book(tmp_path / "b.xlsx", sheets, {"Rate": "=Jan!$A$2", "Gone": "=Jan!#REF!"}, table)
    )
    answer = ask(
        workbook, what_if={"Jan!A2": 5}, cells=["T!D1", "T!D2"], lift={"cell": "T!D1", "height": 3}
    )
    assert answer["cells"] == {"T!D1": 45, "T!D2": "#REF!"}
    assert answer["lift"]["heights"] == {
        "T!D1": 3, **dict.fromkeys(["T!B2", "T!B3", "Jan!A1", "Feb!A1"], 2),
        **dict.fromkeys(["T!A2", "T!A3", "Jan!A2"], 1),
    }  # fmt: skip
    assert findings(workbook) == {"error": ["T!D2"], "untraced": ["T!D2"]}


def test_what_the_engine_gets_wrong_keeps_excels_value_and_is_marked(tmp_path):
    cells = {
        "A1": 2,
        "B1": ("=A1*2", 5),
        "B2": ("=B1+A1", 7),
        "C1": ("=IFERROR(NOSUCH(A1),0)", 0),
        "D1": ("=[1]Other!A1", 9),
        "E1": ('=INDIRECT("A"&1)', 2),
    }
    workbook = opened(write_book(tmp_path / "b.xlsx", {"S": cells}))
    answer = ask(workbook, what_if={"S!A1": 3}, cells=["S!B1", "S!B2", "S!D1", "S!E1"])
    assert answer["cells"] == {"S!B1": 5, "S!B2": 8, "S!D1": 9, "S!E1": 3}
    assert answer["not_recalculated"] == ["S!B1", "S!B2", "S!D1"]
    assert findings(workbook) == {"kept": ["S!B1", "S!C1", "S!D1"], "untraced": ["S!D1", "S!E1"]}


def test_array_formulas_data_tables_and_formula_text_recalculate(tmp_path):
    def arrays(book):
        book.worksheets()[0].write_array_formula("G1:G2", "{=C2:C3*A1}")

    cells = {
        "A1": 2,
        "A2": 10,
        "D1": "=A1*A2",
        "C2": 3,
        "C3": 4,
        "D2": "=7",
        "F1": "=_xlfn.FORMULATEXT(D1)",
    }
    path = write_book(tmp_path / "b.xlsx", {"S": cells}, more=arrays)
    rewritten(path, "<f>7</f>", '<f t="dataTable" ref="D2:D3" r1="A1"/>')
    names = ["S!D1", "S!D2", "S!D3", "S!G2", "S!F1"]
    answer = ask(opened(path), what_if={"S!D1": "=A1+A2*2"}, cells=names)
    assert list(answer["cells"].values()) == [22, 23, 24, 8, "=A1+A2*2"]
    with pytest.raises(InputError, match="part of an array formula"):
        ask(opened(path), what_if={"S!G2": 1})


def test_the_audit_finds_the_samples_four_mistakes_and_a_new_cycle(tmp_path):
    assert findings(opened(BUDGET)) == {
        "error": ["Summary!B9"],
        "blank": ["Summary!B4"],
        "pattern": ["Costs!J6", "Sales!H4"],
    }
    editor = Editor(tmp_path / "home", BUDGET)
    editor.enter("Summary!B4", "=B5*0.1")
    assert findings(editor.source.origin.workbook())["cycle"] == ["Summary!B4", "Summary!B5"]


def test_a_calculation_past_its_time_is_stopped_and_the_next_one_works(monkeypatch):
    workbook = opened(BUDGET)
    monkeypatch.setattr(engine, "TIME_LIMIT", 0)
    with pytest.raises(InputError, match="was stopped"):
        ask(workbook, what_if={"Summary!D1": "=SUMPRODUCT(SQRT(SEQUENCE(1000,1000)))"})
    monkeypatch.undo()
    assert ask(workbook, what_if={"Summary!B2": 7}, cells=["Summary!B2"])["cells"] == {
        "Summary!B2": 7
    }


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("=SUM(", "not a complete"),
        ("=NOSUCH(1)", "no function NOSUCH"),
        ("=Nowhere!A1", "Nowhere is not in"),
    ],
)
def test_a_bad_formula_is_refused(tmp_path, typed, message):
    with pytest.raises(InputError, match=message):
        Editor(tmp_path / "home", BUDGET).enter("Summary!D1", typed)


def test_tables_and_cells_follow_each_other_and_undo(tmp_path):
    cells = {"A1": "item", "B1": "n", "C1": "twice"}
    for row in (2, 3, 5):
        cells |= {f"A{row}": f"i{row}", f"B{row}": row * 10, f"C{row}": (f"=B{row}*2", row * 20)}
    editor = Editor(tmp_path / "home", write_book(tmp_path / "b.xlsx", {"S": cells}))
    first = editor.type(2, "n", "7")
    editor.enter("S!C2", "=1/0")
    assert (editor.value("S!C5"), editor.columns()["twice"]) == (14, ["#DIV/0!", 60, 14])
    editor.do("undo_edit", number=first.number)
    assert Editor(tmp_path / "home").columns()["twice"] == ["#DIV/0!", 60, 100]


def test_the_download_has_the_edits_and_every_other_part_as_it_was(tmp_path):
    editor = Editor(tmp_path / "home", BUDGET)
    for cell, text in (
        ("Assumptions!B11", "1000"),
        ("Summary!C1", "'=<b> & _x0041_"),
        ("Summary!B12", "=IFS(B4>1,B4*2)"),
    ):
        editor.enter(cell, text)
    (tmp_path / "out.xlsx").write_bytes(data := patched(BUDGET, editor.source.origin.workbook()))
    rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name("Summary").to_python()
    assert (rows[0][2], rows[3][1], rows[11][1]) == (
        "=<b> & _x0041_",
        pytest.approx(70),
        pytest.approx(140),
    )
    again = opened(tmp_path / "out.xlsx")
    assert again.model.matching == len(again.formulas)
    assert again.book.formulas[cell_at(again.book, "Summary!B12")].text == "_xlfn.IFS(B4>1,B4*2)"
    with zipfile.ZipFile(BUDGET) as old, zipfile.ZipFile(tmp_path / "out.xlsx") as new:
        for part in ("xl/charts/chart1.xml", "xl/styles.xml", "xl/worksheets/sheet3.xml"):
            assert new.read(part) == old.read(part)


def test_overwriting_the_first_of_a_shared_formula_keeps_its_copies(tmp_path):
    path = write_book(
        tmp_path / "b.xlsx", {"S": {"A1": 1, "A2": 2, "B1": ("=A1*2", 2), "B2": ("=A2*2", 4)}}
    )
    rewritten(path, "<f>A1*2</f>", '<f t="shared" ref="B1:B2" si="0">A1*2</f>')
    rewritten(path, "<f>A2*2</f>", '<f t="shared" si="0"/>')
    editor = Editor(tmp_path / "home", path)
    editor.enter("S!B1", "9")
    (tmp_path / "out.xlsx").write_bytes(patched(path, editor.source.origin.workbook()))
    assert ask(opened(tmp_path / "out.xlsx"), what_if={"S!A2": 5}, cells=["S!B1", "S!B2"])[
        "cells"
    ] == {"S!B1": 9, "S!B2": 10}


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (1234.5, "General", "1234.5"),
        (-1234.565, "#,##0.00;[Red](#,##0.00)", "(1,234.57)"),
        (0.0, '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"??_);_(@_)', "$ -"),
        (-5.0, "[$€-407]#,##0", "-€5"),
        (0.1234, "0.0%", "12.3%"),
        (0.5, "#.##", ".5"),
        (2_500_000.0, '0.0,,"M"', "2.5M"),
        (12345.0, "0.00E+00", "1.23E+04"),
        (5551234.0, "000-0000", "555-1234"),
        (42.0, "00000", "00042"),
        (1.75, "# ?/?", "1 3/4"),
        (45000.75, "ddd d mmmm yy h:mm AM/PM", "Wed 15 March 23 6:00 PM"),
        (1.5, "[h]:mm:ss", "36:00:00"),
        (1.0, "yyyy-mm-dd", "1900-01-01"),
        (150.0, '[>100]"big";0', "big"),
    ],
)
def test_number_formats(value, number_format, text):
    assert formatted(value, number_format) == text


PLACES = st.tuples(st.just(0), st.integers(0, 4), st.integers(0, 2))


@settings(max_examples=150)
@given(
    st.dictionaries(PLACES, st.lists(st.tuples(PLACES, PLACES), max_size=2), min_size=1, max_size=9)
)
def test_the_graph_equals_brute_force(ranges):
    resolver = Resolver(Book([BookSheet("S", "", False)]))
    texts = {
        c: ",".join(":".join(map(local_address, ends)) for ends in own) for c, own in ranges.items()
    }
    graph = Graph({cell: resolver.formula(f"SUM({text})", cell) for cell, text in texts.items()})

    def users(cell):
        def holds(ends):
            return all(min(a, b) <= at <= max(a, b) for at, a, b in zip(cell, *ends, strict=True))

        return {user for user, own in ranges.items() if any(map(holds, own))}

    reach = {cell: users(cell) for cell in ranges}
    for _ in ranges:
        reach = {cell: found.union(*map(users, found)) for cell, found in reach.items()}
    for cell in ranges:
        assert (set(graph.dependents(cell)), graph.downstream([cell])) == (users(cell), reach[cell])
    assert graph.circular == {cell for cell in ranges if cell in reach[cell]}
