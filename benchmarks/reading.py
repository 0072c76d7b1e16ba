"""Times the readers, each run in a process of its own."""

import random
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import xlsxwriter

from benchmarks.harness import Figure

RUNS = 5
_TIMED = """
import os, sys, time
from pathlib import Path
from benchmarks.harness import peak_megabytes
{imports}
before, began = peak_megabytes(os.getpid()), time.perf_counter()
read(Path(sys.argv[1]))
print(time.perf_counter() - began, peak_megabytes(os.getpid()) - before)
"""
OURS = _TIMED.format(imports="import pandas\nfrom dashboard.reading import read_file as read")
PANDAS = _TIMED.format(imports="from pandas import read_csv as read")


def cost(script: str, file: Path) -> np.ndarray:
    """Seconds, and megabytes beyond what the imports took."""
    done = subprocess.run([sys.executable, "-c", script, file], capture_output=True, check=True)
    return np.array(done.stdout.split(), dtype=float)


def write_workbook(path: Path, rows: int, formatted_rows: int = 0) -> Path:
    """Fifteen columns: an id, and five each of words and amounts, two of dates, two of counts."""
    chance, words = random.Random(1), [f"Customer {number}" for number in range(5000)]
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        sheet.write_row(0, 0, [f"field {number}" for number in range(15)])
        for row in range(1, rows + 1):
            cells = [row, *(chance.choice(words[: 5**size]) for size in range(1, 6))]
            cells += [round(chance.uniform(0, 9999), 2) for _ in range(5)]
            cells += [date(2020, 1, 1) + timedelta(chance.randrange(2000)) for _ in range(2)]
            sheet.write_row(row, 0, [*cells, chance.randrange(9), chance.randrange(999)])
        for row in range(rows + 1, formatted_rows):
            sheet.write_row(row, 0, [None] * 3, bold)
    return path


def figures(file: Path) -> list[Figure]:
    ours, theirs = np.array([(cost(OURS, file), cost(PANDAS, file)) for _ in range(RUNS)]).swapaxes(
        0, 1
    )
    tenfold, (names, rows) = file.with_name("tenfold.csv"), file.read_bytes().split(b"\n", 1)
    with tenfold.open("wb") as written:
        written.writelines([names, b"\n", *[rows] * 10])
    growth = np.array([cost(OURS, tenfold) for _ in range(3)]) / np.median(ours, axis=0)
    tenfold.unlink()

    def workbook(rows: int, formatted_rows: int = 0) -> list[float]:
        path = write_workbook(file.with_name("book.xlsx"), rows, formatted_rows)
        return [cost(OURS, path)[0] for _ in range(3)]

    return [
        ("CSV read, s", ours[:, 0], 50, None),
        ("  by pandas.read_csv, s", theirs[:, 0], 50, None),
        ("  ours over pandas", ours[:, 0] / theirs[:, 0], 50, 2),
        ("  memory, MB", ours[:, 1], 50, None),
        ("ten times the rows: times the time", growth[:, 0], 50, 12),
        ("ten times the rows: times the memory", growth[:, 1], 50, 12),
        ("XLSX of 200,000 × 15, s", workbook(200_000), 50, 5),
        ("XLSX of 1,000 × 15, s", workbook(1000), 50, None),
        ("  formatted to row 1,048,576, s", workbook(1000, 1_048_576), 50, None),
    ]
