import csv
import gzip
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.reading.choices import Choices
from dashboard.settings import bundled
from tests.reading.files import read, read_all, values, zipped

words = st.text('ab ,;\t|"\né日', min_size=1, max_size=6).map(lambda text: f"q{text}")
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@given(
    st.lists(st.tuples(words, st.integers(0, 10**30), words), min_size=1, max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(UNICODE),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    st.sampled_from([bytes, gzip.compress, lambda data: zipped({"t.txt": data})]),
    st.sampled_from([[], [["Report"], []], [["Report", "", ""]]]),
    st.sampled_from([[], [[], ["Source: the ledger"]], [["", "", ""]]]),
)
def test_what_was_written_is_read_back(
    tmp_path_factory, rows, separator, line_end, encoding, quoting, pack, above, below
):
    lines = []
    for row in [*above, ("a", "n", "b"), *rows, *below]:
        line = io.StringIO()
        csv.writer(line, delimiter=separator, quoting=quoting).writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n"))
    data = pack(line_end.join(lines).encode(encoding))
    found = values(read(tmp_path_factory.getbasetemp(), data))
    assert list(found) == ["a", "n", "b"]
    assert list(zip(*found.values(), strict=True)) == rows


@pytest.mark.parametrize(
    ("separator", "mark", "encoding"),
    [(";", ",", "cp1252"), ("\t", ".", "utf-16"), ("\t", ",", "utf-8"), (", ", ".", "utf-8-sig")],
)
def test_the_wines_saved_again_read_the_same(tmp_path, separator, mark, encoding):
    text = (bundled("data") / "wine.csv").read_text()
    names, rows = text.replace(",", separator).split("\n", 1)
    again = f"{names}\n{rows.replace('.', mark)}".encode(encoding)
    assert values(read(tmp_path, again)) == values(read(tmp_path, text))


@pytest.mark.parametrize(
    ("encoding", "places"),
    [
        ("cp1252", "Köln Fürth"),
        ("cp1252", "Ærø Tromsø £5 it’s"),
        ("cp1252", "José Muñoz Zoë"),
        ("mac-roman", "José Muñoz François"),
        ("cp1250", "Łódź Kraków Gdańsk"),
        ("cp1250", "Plzeň České Budějovice"),
        ("cp1254", "Işık İzmir Muğla"),
        ("cp1251", "Москва Казань"),
        ("cp1253", "Αθήνα Πάτρα"),
        ("cp932", "東京 大阪 ソウル"),
        ("gb18030", "北京 上海"),
        ("cp950", "台北 高雄"),
        ("cp949", "서울 부산"),
    ],
)
def test_code_pages(tmp_path, encoding, places):
    text = "place,n\n" + "".join(f"{place},1\n" for place in places.split())
    found = read(tmp_path, text.encode(encoding))
    assert values(found)["place"] == places.split()
    assert "The file does not say" in found.notes[0]


def test_an_accent_far_down_decides_the_encoding(tmp_path):
    found = read(tmp_path, b"a\n" + b"w\n" * 600_000 + "Köln\n".encode("cp1252"))
    assert values(found)["a"][-1] == "Köln"


def test_one_stray_byte_does_not_spoil_utf8(tmp_path):
    found = read(tmp_path, "a\nZürich\n東京\n".encode() + "Köln\n".encode("cp1252"))
    assert values(found)["a"] == ["Zürich", "東京", "Köln"]
    assert "first in line 4" in found.notes[0]


def test_a_chosen_encoding_and_separator_win(tmp_path):
    choices = Choices(encoding="cp1251", separator=":")
    found = read(tmp_path, "a:b,c\nЯ:1,x\n".encode("cp1251"), choices=choices)
    assert values(found) == {"a": ["Я"], "b,c": ["1,x"]}


@pytest.mark.parametrize(
    ("text", "wanted", "note"),
    [
        ("a,b", {"a": [], "b": []}, ""),
        ("sep=;\na;b\n1,5;x\n", {"a": [1.5], "b": ["x"]}, ""),
        ("a\n1,5\n22,25\n", {"a": [1.5, 22.25]}, ""),
        ("a\nLeeds, UK\nLyon, France\n", {"a": ["Leeds, UK", "Lyon, France"]}, ""),
        ("a   b\n 1  2.5\n10  3\n", {"a": [1, 10], "b": [2.5, 3]}, "spaces"),
        ('a, b\nq, "r, s"\n', {"a": ["q"], "b": ["r, s"]}, ""),
        ("a,b\r\r\n1,2\r\r\n3,4\r\r\n", {"a": [1, 3], "b": [2, 4]}, "Empty rows"),
        ("a,b\n1,2\n3\n4,5\n", {"a": [1, 3, 4], "b": [2, None, 5]}, "Row 3: there are fewer"),
        ("a,b,c\n1,2,3\n4,5", {"a": [1, 4], "b": [2, 5], "c": [3, None]}, "cut short"),
        (
            "a,b\n1,q\n2,r,s\n3,t\n",
            {"a": [1, 2, 3], "b": ["q", "r", "t"], "Column C": [None, "s", None]},
            "Row 3: there are more cells than names",
        ),
        ("a,b\n1,2,\n3,4,\n", {"a": [1, 3], "b": [2, 4]}, ""),
        ('a,b\n1,5" pipe\n2,q\n', {"a": [1, 2], "b": ['5" pipe', "q"]}, ""),
        ('a,b\n1,"open\n2,q\n3,"r"', {"a": [1, 2, 3], "b": ['"open', "q", "r"]}, "in line 2"),
        ('a,b\n"the "big" one",1\n', {"a": ['the "big" one'], "b": [1]}, ""),
        ('a,b\n"Big" Al,1\n', {"a": ['"Big" Al'], "b": [1]}, ""),
        ('a,b\n"say \\"hi\\", go",1\n', {"a": ['say "hi", go'], "b": [1]}, ""),
        ('a,b\n1,"x\n2,y\n3,z"\n4,w\n', {"a": [1, 4], "b": ["x\n2,y\n3,z", "w"]}, "stray quote"),
        ('a,b\n="007",1\n', {"a": ["007"], "b": [1]}, ""),
        (
            '"a" "b"\n"q r" 1 2\n"s" 3 4\n',
            {"Column A": ["q r", "s"], "a": [1, 3], "b": [2, 4]},
            "too few",
        ),
        ("a,b\n1,2\n\x1a", {"a": [1], "b": [2]}, ""),
    ],
)
def test_awkward_text(tmp_path, text, wanted, note):
    found = read(tmp_path, text)
    assert values(found) == wanted
    assert note in " ".join(found.notes)


def test_uneven_rows_keep_their_places_across_blocks(tmp_path):
    lines = [f"{n}" if n % 50_000 == 7 else f'{n},"two\nlines of text"' for n in range(400_000)]
    found = values(read(tmp_path, "n,words\n" + "\n".join(lines)))
    assert found["n"] == list(range(400_000))
    assert [n for n, text in enumerate(found["words"]) if not text] == [*range(7, 400_000, 50_000)]


RECORDS = [
    {"id": 2**70, "who": {"name": "Ann", "age": 3}, "day": "2024-03-31", "tags": ["a"]},
    {"id": 2, "code": "007"},
]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS, indent=1),
        "\n".join(map(json.dumps, RECORDS)) + "\n\n",
        json.dumps({"count": 2, "result": {"items": RECORDS}}),
    ],
)
def test_json_records(tmp_path, text):
    found = values(read(tmp_path, text))
    assert str(found.pop("day")[0]) == "2024-03-31"
    assert found == {
        "id": [2**70, 2],
        "who / name": ["Ann", None],
        "who / age": [3, None],
        "tags": ['["a"]', None],
        "code": [None, "007"],
    }


def test_each_file_of_an_archive_is_a_table(tmp_path):
    members = {"a.csv": "a\n1\n", "__MACOSX/._a": "\0", "read.pdf": "%PDF-1", "b.csv": "b\n2\n3\n"}
    reading = read_all(tmp_path, zipped(members))
    assert [table.name for table in reading.tables] == ["a.csv", "b.csv"]
    assert values(reading.main) == {"b": [2, 3]}
    assert "“read.pdf” is left out: it is a PDF" in reading.main.notes[0]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("cell", ["007", "0x1F", " 7", "-0", "", "NA", "70000", "7.5"])
def test_the_shortcut_for_small_integers_keeps_each_spelling(tmp_path, cell, line_end):
    cells = [str(n % 2000 - 9) if n % 99 else "NA" for n in range(700_000)]
    cells[650_000] = cell
    text = line_end.join(["a,b", *(f"{one},word" for one in cells)])
    [grid] = read_all(tmp_path, text).sheets
    assert grid.columns[0].text(slice(1, None)).to_pylist() == cells
