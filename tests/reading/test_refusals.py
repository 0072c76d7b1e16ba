import gzip
from dataclasses import fields
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.errors import InputError
from dashboard.settings import Limits
from tests.reading.files import ods, read, read_all, values, xls, xlsb, xlsx, zipped

ROWS = [["a", "b", "c"], *([n, n, "words"] for n in range(99))]
TEXT = "\n".join(",".join(map(str, row)) for row in ROWS).encode()
OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def with_password(archive):
    flags = archive.index(b"PK\x01\x02") + 8
    return archive[:flags] + b"\x01" + archive[flags + 1 :]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\n \n,,\n", "empty"),
        (xlsx({"S": []}), "empty"),
        (zipped({}), "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"<!DOCTYPE html><table>", "HTML"),
        (b"\xef\xbb\xbf<?xml version='1.0'?>", "XML"),
        (bytes(range(256)), "binary"),
        (zipped({"word/document.xml": ""}), "Word document"),
        (OFFICE + "WordDocument".encode("utf-16-le"), "Word document"),
        (OFFICE + "EncryptedPackage".encode("utf-16-le"), "password"),
        (with_password(zipped({"a.csv": TEXT})), "password"),
        (zipped({"a.png": b"\x89PNG"}), "“a.png”, and it is a picture"),
        (gzip.compress(gzip.compress(gzip.compress(TEXT))), "archive within"),
        (zipped({"xl/workbook.xml": "not XML"}), "damaged"),
        (xlsx({"S": ROWS})[:-200], "cut short"),
        (xls({"S": ROWS})[:2000], "cut short"),
        (b"PAR1\0\0\0", "cut short"),
        (gzip.compress(TEXT)[:-12], "cut short"),
        (TEXT.decode().encode("utf-16")[:-1], "cut short"),
        (b'[{"a": 1},\n{"a"', "cut short .* line 2"),
        (b"[[1, 2], [3, 4]]", "no list of records"),
        (b'[{"a": "\\ud800"}]', "no character"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gets_one_line(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, data)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    "data",
    [gzip.compress(TEXT), zipped({"a.csv": TEXT}), xlsx({"S": ROWS})],
    ids=["gz", "zip", "xlsx"],
)
@pytest.mark.parametrize(
    "limit",
    [
        {"bytes": 99},
        {"unpacked_bytes": 999},
        {"rows": 98},
        {"columns": 2},
        {"cells": 200},
        {"cell_length": 4},
    ],
    ids=lambda limit: next(iter(limit)),
)
def test_a_limit_is_named(tmp_path, data, limit):
    with pytest.raises(InputError, match=f"SHEETLENS_MAX_{next(iter(limit)).upper()}\\)"):
        read(tmp_path, data, limits=Limits(**limit))


def test_a_file_at_the_limits_is_read(tmp_path):
    limits = Limits(bytes=len(TEXT), rows=99, columns=3, cells=297, cell_length=5)
    assert len(values(read(tmp_path, TEXT, limits=limits))["a"]) == 99


def test_a_cell_in_the_far_corner_is_refused_before_it_fills_the_memory(tmp_path):
    book = xlsx({"S": ROWS}, lambda book: book.worksheets()[0].write("XFD1048576", 1))
    with pytest.raises(InputError, match="reaches to XFD1048576"):
        read(tmp_path, book)


def test_limits_are_set_by_the_environment_and_documented(monkeypatch):
    monkeypatch.setenv("SHEETLENS_MAX_BYTES", "2GB")
    assert Limits.from_environment() == Limits(bytes=2 * 10**9)
    monkeypatch.setenv("SHEETLENS_MAX_ROWS", "lots")
    with pytest.raises(InputError, match="SHEETLENS_MAX_ROWS must be a whole number"):
        Limits.from_environment()
    reference = (Path(__file__).parents[2] / "docs" / "reference.md").read_text("utf-8")
    assert all(Limits.variable(limit.name) in reference for limit in fields(Limits))


FILES = [TEXT, gzip.compress(TEXT), *(write({"S": ROWS[:4]}) for write in (xlsx, xlsb, ods))]


@given(st.sampled_from(FILES), st.floats(0, 1), st.binary(max_size=4), st.integers(0, 4))
def test_damage_gives_a_table_or_a_message(tmp_path_factory, data, where, put, lost):
    at = int(where * len(data))
    try:
        outcome = read_all(
            tmp_path_factory.getbasetemp(), data[:at] + put + data[at + lost :]
        ).tables
    except InputError as error:
        outcome = str(error).startswith("Cannot read")
    assert outcome
