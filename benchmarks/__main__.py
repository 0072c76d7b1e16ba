"""Runs the benchmarks. docs/performance.md says what each figure covers."""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import psutil

from benchmarks import blocks, distributions, editing, explore, hosting, reading, steady
from benchmarks.harness import write_flights

PARTS = {
    "reading": reading.figures,
    "explore": explore.figures,
    "steady": steady.figures,
    "distributions": distributions.figures,
    "blocks": blocks.figures,
    "editing": editing.figures,
    "hosting": hosting.figures,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--copies", type=int, default=3, help="of the flights; targets are for 3")
    given, missed, before = parser.parse_args(), False, psutil.cpu_times()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "flights.csv"
        rows = write_flights(file, given.copies)
        print(f"{rows:,} rows, {file.stat().st_size / 1e6:.0f} MB of CSV")
        print(f"{'':44}{'runs':>5}{'median':>9}{'95th':>9}{'target':>9}")
        for part in given.parts or PARTS:
            for name, values, judged_at, target in PARTS[part](file):
                median, high, judged = np.percentile(values, [50, 95, judged_at])
                verdict = ""
                if given.copies == 3 and target:
                    verdict = f"{target:>9}  {'met' if judged <= target else 'MISSED'}"
                missed |= verdict.endswith("MISSED")
                print(f"{name:44}{len(values):>5}{median:>9.2f}{high:>9.2f}{verdict}", flush=True)
    spent = {
        name: now - getattr(before, name) for name, now in psutil.cpu_times()._asdict().items()
    }
    stolen = spent.get("steal", 0) / (spent["user"] + spent["system"] + spent.get("steal", 0))
    print(f"The host withheld {stolen:.0%} of the processor time that this machine asked for.")
    return int(missed)


sys.exit(main())
