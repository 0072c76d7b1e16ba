"""The command, run as a person runs it."""

import json
import os
import socket
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

from benchmarks.harness import server
from dashboard.reading import read_file
from dashboard.settings import bundled
from tests import warehouses

COMMAND = Path(sys.executable).with_name("sheetlens")
ROOT = Path(__file__).parent.parent


def run(*words, **environment):
    return subprocess.run(
        [COMMAND, *map(str, words)],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        env={**os.environ, **environment},
    )


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(
        "city,id,ratio,day\nÅs,9007199254740993,inf,2024-03-31\nBø,NA,1.5,\n", "utf-8"
    )
    return "t.csv"


def test_inspect(file):
    done = run("inspect", file, "--rows", "1", TZ="Pacific/Auckland", PYTHONIOENCODING="ascii")
    columns = [
        {"name": "city", "type": "text", "missing": 0},
        {"name": "id", "type": "integer", "missing": 1, "sum": 9007199254740993},
        {"name": "ratio", "type": "number", "missing": 0, "sum": "Infinity"},
        {"name": "day", "type": "date", "missing": 1},
    ]
    head = [["Ås", 9007199254740993, "Infinity", "2024-03-31"]]
    assert json.loads(done.stdout) == {
        "tables": [
            {
                "name": "t",
                "sheet": None,
                "range": "A1:D3",
                "main": True,
                "rows": 2,
                "columns": columns,
                "head": head,
            }
        ],
        "notes": ["“id” has “NA” in 1 cell: kept as text, counted as blank."],
    }


def test_report_agrees_with_pandas_and_does_not_import_dash(tmp_path, flights):
    view = {
        "sort": [{"column": "arr_delay", "descending": True}],
        "sheet": {"start": 200_000, "count": 1},
        "overview": {
            "by": ["origin"],
            "aggregates": [{"function": "MEDIAN", "column": "air_time"}],
        },
    }
    (tmp_path / "view.json").write_text(json.dumps(view))
    done = run(
        "report",
        bundled("data") / "flights.parquet",
        "--view",
        tmp_path / "view.json",
        PYTHONPROFILEIMPORTTIME="1",
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "pyarrow" in imported
    assert imported.isdisjoint({"dash", "flask", "plotly"})

    report = json.loads(done.stdout)
    medians = flights.groupby("origin").air_time.median()
    assert {group["first"]: group["values"][0] for group in report["overview"]["bins"]} == dict(
        medians
    )
    row = flights.sort_values(["origin", "arr_delay"], ascending=[True, False], kind="stable").iloc[
        200_000
    ]
    [shown] = report["sheet"]["rows"]
    assert (shown["flight"], shown["time_hour"]) == (row.flight, row.time_hour.strftime("%FT%TZ"))


def test_reading_a_file_does_not_load_pandas(file):
    imported = run("inspect", file, PYTHONPROFILEIMPORTTIME="1").stderr
    assert "pyarrow.lib" in imported
    assert "pandas.core" not in imported


@pytest.mark.parametrize(
    ("words", "view", "cause"),
    [
        (["inspect", "gone.csv"], "", "no such file"),
        (["inspect", "."], "", "directory"),
        (["inspect", "t.csv", "--rows", "many"], "", "whole number"),
        (["report", "t.csv"], "", "--view"),
        (["report", "t.csv", "--view", "v.json"], "{", "not JSON"),
        (["report", "t.csv", "--view", "v.json"], '{"overview": {"by": ["City"]}}', "“city”"),
        (["v.json", "--no-browser", "--port", "0"], "", "empty"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(file, words, view, cause):
    Path("v.json").write_text(view)
    done = run(*words)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("--no-browser", "--port", taken.getsockname()[1])
    assert done.returncode == 2
    assert "already in use" in done.stderr


def first_row(address):
    question = json.dumps({"view": {}, "ask": {"start": 0}}).encode()
    with urlopen(
        Request(f"{address}_sheet/rows", question, {"Content-Type": "application/json"})
    ) as answer:
        assert answer.headers["Server"] == "waitress"
        return json.load(answer)["answer"][0]


def test_it_serves_the_first_file_on_loopback(file, tmp_path):
    Path("other.csv").write_text("a\n1\n")
    with server(tmp_path / "home", file, "other.csv") as (_, address):
        assert address.startswith("http://127.0.0.1:")
        assert first_row(address)["c0"] == "Ås"


def test_a_built_wheel_works_outside_the_checkout(tmp_path, monkeypatch):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    (tmp_path / "site/dashboard/assets/from-the-wheel.txt").write_text("yes")
    with server(tmp_path / "home") as (_, address):
        assert first_row(address)["c0"] == "2013"
        for asset, text in [("from-the-wheel.txt", b"yes"), ("js/state.js", b"export")]:
            with urlopen(f"{address}assets/{asset}") as answer:
                assert text in answer.read()


def test_the_samples_stay_small():
    assert sum(path.stat().st_size for path in bundled("data").iterdir()) < 10_000_000


def test_a_report_from_a_warehouse_is_that_of_its_file(file):
    url = warehouses.duck().load("t", read_file(Path(file)).main.data)
    Path("v.json").write_text('{"overview": {"by": ["city"]}, "sheet": {"count": 2}}')
    remote = run("report", "--connect", url, "--table", "t", "--view", "v.json")
    assert (remote.stdout, remote.stderr) == (run("report", file, "--view", "v.json").stdout, "")
    absent = run("report", "--connect", url, "--table", "u", "--view", "v.json")
    assert (absent.returncode, absent.stderr[-18:]) == (2, "has no table “u”.\n")


@pytest.mark.parametrize("command", ["inspect", "serve", "--no-browser"])
def test_a_misplaced_address_is_not_quoted_with_its_password(command):
    done = run(command, "postgresql://me:hush@127.0.0.1/db")
    assert (done.returncode, "hush" in done.stderr) == (2, False)
