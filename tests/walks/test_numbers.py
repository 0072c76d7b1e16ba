"""After every gesture of a seeded walk, the page and its exports agree with pandas."""

import os

import pytest

from tests.walks.walk import TABS, Walk

SEEDS = range(*map(int, os.environ.get("WALK_SEEDS", "0 8").split()))
_STEPS = {"explore": 20, "distributions": 20, "blocks": 40, "formulas": 15}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_walk_through_every_tab(tmp_path, seed):
    walk = Walk(tmp_path, seed, as_workbook=seed % 4 == 3)
    try:
        for tab in [*TABS, "explore"]:
            walk.take({"type": "show_tab", "tab": tab})
            for _ in range(_STEPS[tab] if tab != "formulas" or walk.book is not None else 0):
                walk.step()
            if tab == "blocks" and walk.book is None:
                walk.replace_the_file()
    except Exception as error:
        error.add_note(f"After {walk.taken[-3:]}\nthe view is {walk.page.view}")
        raise
