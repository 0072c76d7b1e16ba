import random

import pytest

from dashboard.analysis.findings import findings_of
from dashboard.analysis.report import report
from tests.panels.test_odd_tables import TABLES
from tests.samples import after, source_of


def planted(seed=1, effect=True):
    chance = random.Random(seed)
    shops = [chance.choice("ABCDEFGH") for _ in range(4000)]
    prices = [round(chance.gauss(50, 5) + 20 * (effect and shop == "F"), 2) for shop in shops]
    notes = [None if effect and at % 4 else "x" for at in range(4000)]
    return {"shop": shops, "price": [*prices[:-1], 900.0 if effect else 50.0], "note": notes}


def test_what_was_planted_is_found_and_each_view_shows_it():
    columns = planted()
    source = source_of(**columns)
    found = {one.kind: one for one in findings_of(source)}
    assert [one.headline for one in found.values()] == [
        "shop “F” stands out",
        "shop “F” has an unusual shape",
        "note is 75% blank",
        "price reaches 900.00",
    ]
    own = [p for shop, p in zip(columns["shop"], columns["price"], strict=True) if shop == "F"]
    means = sum(own) / len(own), sum(columns["price"]) / 4000
    assert found["group"].detail == "Average price is {:.2f}, against {:.2f} overall".format(*means)
    assert found["extreme"].detail.endswith(f"at most {sorted(columns['price'])[3959]:.2f}")

    shown = {
        kind: report(source, after(source, {}, ("show_finding", {"kind": kind}))) for kind in found
    }
    assert shown["group"]["overview"]["bins"][0]["label"] == "F"
    assert shown["group"]["sheet"]["rows"][0]["shop"] == "F"
    assert shown["shape"]["distributions"]["rows"][0]["label"] == "F"
    assert shown["blanks"]["selection"]["rows"] == 3000
    assert shown["extreme"]["sheet"]["rows"][0]["price"] == 900


def test_numbers_that_name_people_are_not_averaged():
    source = source_of(pupil=[n // 3 for n in range(900)], school=list("A" * 100 + "BC" * 400))
    assert "group" not in [one.kind for one in findings_of(source)]


def test_a_finding_keeps_what_was_built_in_other_tabs():
    source = source_of(**planted())
    block = {"id": "a", "layout": "rows", "encodings": [{"channel": "text", "column": "shop"}]}
    built = {"blocks": [block], "what_if": {"Sheet1!A1": 5}, "formulas": {"trying": True}}
    before, shown = after(source, built), after(source, built, ("show_finding", {"kind": "group"}))
    assert shown.overview.by == ("shop",)
    assert [getattr(shown, key) for key in built] == [getattr(before, key) for key in built]


@pytest.mark.parametrize("seed", range(10))
def test_nothing_is_found_in_noise(seed):
    assert findings_of(source_of(**planted(seed, effect=False))) == []


@pytest.mark.parametrize("name", TABLES)
def test_the_findings_of_an_odd_table_open(name):
    source = source_of(**TABLES[name])
    views = [after(source, {}, ("show_finding", {"kind": one.kind})) for one in findings_of(source)]
    assert all(report(source, view)["selection"]["rows"] for view in views)
    assert bool(views) == (name not in ("no rows", "one row", "constant"))
