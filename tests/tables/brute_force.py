"""The engines' answers in plain Python, a row at a time."""

import re
from collections import Counter

import pyarrow as pa
from hypothesis import strategies as st

from dashboard.tables.questions import (
    Groups,
)
from tests.samples import KINDS, key


def within(value, interval):
    low, high = interval.low, interval.high
    above = low is None or key(value) > key(low) or (interval.with_low and value == low)
    return above and (
        high is None or key(value) < key(high) or (interval.with_high and value == high)
    )


def passes(row, condition):
    value = row[condition.column]
    if value is None:
        return condition.blank != condition.negated
    patterns = {"a%": "a.*", "_": ".", "%\\%%": ".*%.*", "x%y": "x.*y"}
    like = condition.like and re.fullmatch(patterns[condition.like], value, re.I | re.S)
    found = like or value in condition.values or any(within(value, i) for i in condition.intervals)
    return bool(found and value not in condition.apart_from) != condition.negated


def kept(rows, where):
    return [row for row in rows if all(passes(row, condition) for condition in where)]


def counted(rows, name):
    counts = Counter(row[name] for row in rows)
    ordered = sorted(counts.keys() - {None}, key=key) + [None] * (None in counts)
    return [(value, counts[value]) for value in ordered]


def some_groups(some, rows, name):
    """Groups in any order, which may leave values out, and the values of each."""
    runs = []
    for value, _ in counted(rows, name):
        if not runs or value is None or some.coin():
            runs.append([])
        runs[-1].append(value)
    runs = [run for run in some.draw(st.permutations(runs)) if some.number(0, 4) < 4]
    firsts, lasts = (pa.array([run[end] for run in runs], KINDS[name][0]) for end in (0, -1))
    return Groups(name, firsts, lasts), runs


def assert_counts(entries, wanted, cuts=()):
    """Each entry is a value, or a run of the values that follow one another."""
    for entry in entries:
        values = [value for value, _ in wanted]
        run = wanted[: values.index(entry.get("last", entry["value"])) + 1]
        assert (entry["value"], entry["rows"]) == (run[0][0], sum(rows for _, rows in run))
        if len(run) > 1:
            assert all(len({within(value, cut) for value, _ in run}) == 1 for cut in cuts)
        wanted = wanted[len(run) :]
    assert wanted == []
