"""Each sheet is written on one line, with | for a line end."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.errors import InputError
from dashboard.reading.choices import Choices
from tests.reading.files import read, read_all, values

BODY = "North,10,1.5|South,20,2.5|East,40,3.5"


def sheet(folder, lines, **choices):
    chosen = Choices(tables={"#1": choices})
    return read_all(folder, lines.replace("|", "\n"), choices=chosen).tables


@pytest.mark.parametrize(
    ("above", "names"),
    [
        ("a,a,a (2)", "a;a (3);a (2)"),
        (',b," c\n d"', "Column A;b;c d"),
        ("Sales|In thousands||a,b,c", "a;b;c"),
        ("Printed:,2024-01-31|Account,12345|a,b,c", "a;b;c"),
        ("Report,Sales|Made by,Finance|Year,2024||a,b,c", "a;b;c"),
        ("some,,notes|up,here,|a,b,c", "a;b;c"),
        ("Region,2023,2024", "Region;2023;2024"),
        ("Title|Region,2024,Change", "Region;2024;Change"),
        ("Region,Jan 2024,Feb 2024", "Region;Jan 2024;Feb 2024"),
        (",0,1", "Column A;0;1"),
        (",Sales,|Region,Units,Price", "Region;Sales / Units;Sales / Price"),
        ("Region,Sales,|,Units,Price", "Region;Sales / Units;Sales / Price"),
        ("Place,Sales,Sales|Name,Units,Price", "Place / Name;Sales / Units;Sales / Price"),
        (",Sales,|Region,2023,2024", "Region;Sales / 2023;Sales / 2024"),
        ("Region,Mass,Length|,kg,cm", "Region;Mass / kg;Length / cm"),
        ("Region,Units,Price|-,-,$", "Region;Units;Price / $"),
        ("a,b,c|#place,#count,#price", "a;b;c"),
        (",sales,sales|,sum,mean|region,,", "region;sales / sum;sales / mean"),
        ("a,b,c|--,----,---", "a;b;c"),
        ("b,c", "Column A;b;c"),
        ("", "Column A;Column B;Column C"),
        ("Title", "Column A;Column B;Column C"),
    ],
)
def test_names(tmp_path, above, names):
    [found] = sheet(tmp_path, f"{above}|{BODY}")
    assert found.data.column_names == names.split(";")
    assert list(values(found).values())[1] == [10, 20, 40]


@pytest.mark.parametrize(
    ("below", "note"),
    [
        ("Total,70,7.5", "Row 5 is left out, as the total"),
        ("|Grand Total,71,", "Row 6 is left out, as the total"),
        (",70,7.5", "total"),
        ("Total,70,7.5|Average,23.3,2.5", "Rows 5–6 are left out"),
        ("Total,70,7.5||Source: the ledger|* Provisional", "Rows 7–8 are left out"),
        ("Note: in thousands", "Row 5 is left out"),
        ("(3 rows)", "Row 5 is left out"),
        ("|Checked by Finance", "Row 6 is left out"),
        ("|Printed:,2024-01-31|Page:,1", "Rows 6–7 are left out"),
        ("Some|,scattered|,,words", "Rows 5–7 are left out"),
    ],
)
def test_what_is_under_the_data_is_left_out_and_named(tmp_path, below, note):
    [found] = sheet(tmp_path, f"a,b,c|{BODY}|{below}")
    assert (str(found.area), values(found)["b"]) == ("A1:C4", [10, 20, 40])
    assert note in " ".join(found.notes)


@pytest.mark.parametrize(
    "lines",
    [
        f"a,b,c|{BODY}|West,,",
        f"a,b,c|West,,|{BODY}",
        f"a,b,c|West,unknown,1|{BODY}",
        f"a,b,c|{BODY}|West,70,1",
        f"a,b,c|{BODY}||West,1,1",
        f"a,b,c|{BODY}||West,,|Home,,",
        "name,city||Ann,Rome||Bob,Oslo||Cy,",
        "name,city,n|Ann,Rome,2|Bob,Oslo,4||Cy,Bern,late|Di,Riga,6|Ed,Kyiv,9",
        "day,amount,memo|Pending,Pending,tea|2024-01-02,7,a|2024-01-03,8,b|2024-01-04,9,c",
        "firm,sales|BP,300|Shell,380|Total,240",
        "name,units|Ann,pending|Bob,1|Cy,2",
        "name,from,to|Ann,2020,2021|Bob,2019,2020",
        "name,code|Ann,X1|Bob,X2|Cy,33",
        "name,team|Ann,Sales|Bob,|Cy,",
        "sex,n|Total,30|Men,10|Women,20|Total,7|Men,3|Women,4",
    ],
)
def test_what_only_resembles_a_title_or_a_total_is_data(tmp_path, lines):
    [found] = sheet(tmp_path, lines)
    names, *rows = filter(None, lines.split("|"))
    assert (found.data.column_names, found.data.num_rows) == (names.split(","), len(rows))


def test_a_total_is_known_by_its_sums_above_or_below(tmp_path):
    rows, total = "Kent,1204,31|Fife,377,12|Avon,58,4", "Britain,1639,47"
    for lines in (f"a,b,c|{rows}|{total}", f"a,b,c|{total}|{rows}"):
        assert values(sheet(tmp_path, lines)[0])["a"] == ["Kent", "Fife", "Avon"]


def test_a_total_does_not_spoil_the_column_of_its_label(tmp_path):
    assert values(sheet(tmp_path, "year,n|2023,1|2024,2|Total,3")[0])["year"] == [2023, 2024]


def test_subtotals_stay_with_a_note(tmp_path):
    [found] = sheet(tmp_path, "a,b|q,1|r,2|North total,3|s,4|South total,4|Grand total,7")
    assert values(found)["b"] == [1, 2, 3, 4, 4]
    assert "Rows 4 and 6 may hold subtotals" in found.notes[0]


def test_details_between_the_names_and_the_data(tmp_path):
    details = "Unit,Index,Percent|Count,4,4|Series,A1,A2"
    rows = "|".join(f"2024-01-0{day},{day}.5,2" for day in range(1, 6))
    [found] = sheet(tmp_path, f",Prices,Change|{details}|{rows}")
    assert (found.data.column_names[1:], found.data.num_rows) == (["Prices", "Change"], 5)


def test_answers_named_under_their_question(tmp_path):
    [found] = sheet(tmp_path, "id,Fruit?,,Age|,Apple,Pear,Band|11,Apple,,young|12,,Pear,old")
    assert found.data.column_names == ["id", "Fruit? / Apple", "Fruit? / Pear", "Age / Band"]


def test_names_on_every_page_are_left_out(tmp_path):
    [found] = sheet(tmp_path, "a,b|q,1|a,b|r,2||a,b|s,4")
    assert values(found)["b"] == [1, 2, 4]


@pytest.mark.parametrize(
    ("lines", "ranges"),
    [
        (f"One|a,b,c|{BODY}||Two|a,b,c|{BODY}", "A2:C5 A8:C11"),
        (f"a,b,c|{BODY}|Source: a||item,n|q,1|r,2", "A1:C4 A7:B9"),
        ("Staff|name,team|Ann,Sales||Rooms|room,floor,wing|Oak,top,east", "A2:B3 A6:C7"),
        ("a,b,,c,d|q,1,,r,5|s,2,,t,6|u,3|v,4", "A1:B5 D1:E3"),
        ("a,b,,c,d|q,1,,5,5|s,2,,6,6", "A1:E3"),
        ("Report,,Page 1|a,b,c|q,1,2|r,3,4||Report,,Page 2|a,b,c|s,5,6", "A2:C8"),
        ("|".join(f"Account {n}|a,b|q,1|" for n in range(40)), "A2:B159"),
        ("Device,UV|Operator,Ann|Day,2024-01-01|nm,abs|400,0.1|410,0.2|430,0.3", "A4:B7"),
        ("Customer,Acme,Day,2024-01-01|item,n,price,sum|q,1,2,2|r,2,4,8", "A2:D4"),
        ("a,b|q,1||r,2||s,4|t,8", "A1:B7"),
    ],
)
def test_tables_on_one_sheet(tmp_path, lines, ranges):
    assert [str(found.area) for found in sheet(tmp_path, lines)] == ranges.split()


@pytest.mark.parametrize(
    ("choices", "wanted"),
    [
        ({"range": "A2:B"}, {"a": ["North", "South", "East"], "b": [10, 20, 40]}),
        ({"range": "B2:B6"}, {"b": [10, 20, 40, 70]}),
        ({"range": "B2:B4", "header_rows": 0}, {"Column B": ["b", "10", "20"]}),
        ({"range": "A2:A4", "header_rows": 2}, {"a / North": ["South"]}),
        ({"range": "B2:B5", "skipped_rows": 2}, {"b": [40]}),
    ],
)
def test_a_chosen_range_and_header_win(tmp_path, choices, wanted):
    [found] = sheet(tmp_path, f"Title|a,b,c|{BODY}|Total,70,7.5", **choices)
    assert values(found) == wanted


@pytest.mark.parametrize("written", ["A0:B2", "B2:A5", "A5:B2", "everything", "F1:G9", "A90:B"])
def test_a_range_of_nothing_is_refused(tmp_path, written):
    with pytest.raises(InputError, match="range"):
        sheet(tmp_path, f"a,b,c|{BODY}", range=written)


cells = st.sampled_from(["", "", "word", "Total", "7", "2020", "2021", "2024-01-31", "-", "Note:"])


@given(st.lists(st.lists(cells, max_size=5), max_size=9))
def test_any_sheet_is_read_or_called_empty(tmp_path_factory, rows):
    text = "\n".join(map(",".join, rows))
    try:
        tables = read_all(
            tmp_path_factory.getbasetemp(), text, choices=Choices(separator=",")
        ).tables
    except InputError:
        assert not any(map(any, rows))
        return
    for number, row in enumerate(rows):
        is_read = any(table.area.top <= number < table.area.bottom for table in tables)
        assert is_read or not any(row) or any("left out" in " ".join(t.notes) for t in tables)


columns = st.sampled_from(
    [st.sampled_from(["red", "dark green", "blue"]), st.integers(-99, 999), st.dates()]
)


@given(st.lists(columns, min_size=2, max_size=5), st.integers(1, 8), st.data())
def test_a_plain_table_with_blanks_loses_nothing(tmp_path_factory, kinds, height, data):
    rows = [
        [f"row {number}", *(data.draw(st.none() | kind) for kind in kinds)]
        for number in range(height)
    ]
    lines = [[f"name {place}" for place in range(len(kinds) + 1)], *rows]
    text = "\n".join(",".join("" if c is None else str(c) for c in line) for line in lines)
    found = values(read(tmp_path_factory.getbasetemp(), text))
    assert [list(found), *map(list, zip(*found.values(), strict=True))] == lines
