"""Times Sheetlens beside its peers. docs/performance.md says what each row covers."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.harness import write_flights

US, PEERS = "Sheetlens", ["DuckDB", "pandas", "D-Tale", "Perspective"]
READ, READS = "Read the CSV", 3
_SLOW_PEERS, _MOST_COPIES_FOR_THEM = ("D-Tale", "Perspective"), 3
TIMES_FASTER = {
    READ: 1 / 1.5,
    "Groups with a mean, first use": 2,
    "Zoom into them": 10,
    "Sort and page, first use": 1,
    "Sort the other way": 4,
    "Filter click, first on a widget": 5,
    "Further clicks": 5,
}
MOST_SECONDS = {"Open the file again": 0.3, "Jump": 0.002}


def run(python, tool, file, *more):
    module = "ours" if tool == US else "theirs"
    command = [sys.executable if tool == US else python, "-m", f"benchmarks.peers.{module}"]
    done = subprocess.run([*command, tool, file, *more], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def disagreements(results):
    ours = results[US]["answers"]
    for tool, result in results.items():
        for task, answers in result["answers"].items():
            if answers != ours[task]:
                yield f"{tool} and {US} give different answers in “{task}”."


def print_table(results):
    print(
        f"{'ms, median':34}" + "".join(f"{tool:>12}" for tool in results) + f"{'times faster':>14}"
    )
    for task in results[US]["seconds"]:
        times = {t: median(r["seconds"][task]) for t, r in results.items() if task in r["seconds"]}
        cells = (f"{1000 * times[tool]:,.1f}" if tool in times else "" for tool in results)
        theirs = [seconds for tool, seconds in times.items() if tool != US]
        ratio = min(theirs) / times[US] if theirs else None
        is_met = (
            times[US] <= MOST_SECONDS[task] if task in MOST_SECONDS else ratio >= TIMES_FASTER[task]
        )
        verdict = f"{f'{ratio:.2f}' if ratio else '':>14}  {'met' if is_met else 'MISSED'}"
        print(f"{task:34}" + "".join(f"{cell:>12}" for cell in cells) + verdict)
    print(
        f"{'Peak memory, MB':34}" + "".join(f"{r['peak'] / 1e6:>12,.0f}" for r in results.values())
    )
    print(f"The table takes {results['pandas']['held'] / 1e6:,.0f} MB in pandas.\n", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="of the peers' environment")
    parser.add_argument("--copies", type=int, nargs="+", default=[3, 30], help="of the flights")
    parser.add_argument("--all", action="store_true", help="the slow peers at every size too")
    given, faults = parser.parse_args(), []
    for copies in given.copies:
        is_small = given.all or copies <= _MOST_COPIES_FOR_THEM
        tools = [US, *(peer for peer in PEERS if is_small or peer not in _SLOW_PEERS)]
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "flights.csv"
            print(f"{write_flights(file, copies):,} rows", flush=True)
            results = {tool: run(given.python, tool, file) for tool in tools}
            for tool in [tool for tool in tools if tool not in _SLOW_PEERS] * (READS - 1):
                results[tool]["seconds"][READ].append(run(given.python, tool, file, "--read"))
        print_table(results)
        faults += disagreements(results)
    print("\n".join(faults) or "All answers agree.")
    return bool(faults)


sys.exit(main())
