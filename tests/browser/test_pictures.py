"""After every gesture of a seeded walk, what the browser has drawn can be read, and is true."""

import os
import random

import pytest
from selenium.webdriver import Keys

from tests.walks.pictures import faults_in, kind_of, run_script
from tests.walks.tables import as_csv, random_table

SEEDS = range(*map(int, os.environ.get("WALK_SEEDS", "0 4").split()))
_STEPS = {"Explore": 30, "Distributions": 20, "Rich table": 50}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_walk_through_every_tab(visit, tmp_path, seed):
    chance, found = random.Random(seed), {}
    table = random_table(chance)
    (tmp_path / "made up.csv").write_bytes(as_csv(table))
    page = visit(tmp_path / "made up.csv")
    page.resize(*[(1366, 768), (1920, 1080)][seed % 2])
    for tab, steps in _STEPS.items():
        page.run("document.querySelector('dialog[open]')?.close()")
        page.press(Keys.ESCAPE).click(".page-tab", tab)
        for _ in range(steps):
            chances = [chance.random() for _ in range(4)]
            run_script(page, "clicking.js", "clickSomething(arguments[0])", chances)
            if not page.settle().run("return document.querySelector('.menu:popover-open')"):
                for fault in faults_in(page, table):
                    found.setdefault(kind_of(fault), f"{fault} at {page.view()}")
    assert not found, "\n".join(found.values())
