from collections import defaultdict
from datetime import date
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.analysis.blocks.dropping import Load, dropped, targets_for
from dashboard.analysis.blocks.result import results_of
from dashboard.analysis.blocks.tuples import TooLarge
from dashboard.analysis.pruning import pruned_view
from dashboard.analysis.report import report
from dashboard.analysis.views import checked_view
from dashboard.errors import InputError
from tests.samples import after, source_of

PEOPLE = source_of(
    deck=["A", "A", "A", "B", "B", "B"],
    family=[True, True, False, False, False, False],
    sex=["f", "m", "f", "m", "m", "f"],
    age=[10, 20, 30, 40, 50, 60],
    saved=[1, 0, 1, 0, 1, 1],
    day=[date(2023, 12, 31), *[date(2024, month, 9) for month in range(1, 6)]],
)


def field(column, function=None, channel="text", **more):
    return {"channel": channel, "column": column, "function": function, **more}


def block(name, layout, parents, *encodings, **more):
    return {
        "id": name,
        "layout": layout,
        "parents": parents.split(),
        "encodings": encodings,
        **more,
    }


def listed(*blocks, source=PEOPLE):
    found = report(source, checked_view(source, {"blocks": blocks}))["blocks"]
    return {
        name: [
            (*entry["values"].values(), entry.get("rows"), entry.get("columns"))
            for entry in entries
        ]
        for name, entries in found.items()
    }


def drawn(*blocks):
    """The first and last track of each tuple, headers and the row of titles included."""
    [result] = results_of(PEOPLE, checked_view(PEOPLE, {"blocks": blocks}))

    def spans(name, axis):
        starts, stops = (
            ends[result.placed[name].node[axis]] for ends in result.spans[axis].of[name]
        )
        return zip(starts.tolist(), (stops - 1).tolist(), strict=True)

    return {
        name: list(zip(spans(name, "rows"), spans(name, "columns"), strict=True))
        for name in result.placed
    }


def test_figure_4b_nested_rows_each_at_its_own_detail():
    blocks = (
        block("C", "rows", "", field("deck"), field("age", "AVERAGE", "color")),
        block("F", "rows", "C", field("family")),
        block("S", "rows", "F", field("sex")),
        block("N", "inline", "S", field("saved", "SUM", "x"), mark="bar"),
    )
    found = listed(*blocks)
    assert found["C"] == [("A", 20, [0, 2], [0, 0]), ("B", 50, [3, 4], [0, 0])]
    assert [entry[:3] for entry in found["F"]] == [
        ("A", False, [0, 0]),
        ("A", True, [1, 2]),
        ("B", False, [3, 4]),
    ]
    assert [entry[3:5] for entry in found["N"]] == [
        (1, [0, 0]),
        (1, [1, 1]),
        (0, [2, 2]),
        (1, [3, 3]),
        (1, [4, 4]),
    ]
    assert [{columns for _, columns in spans} for spans in drawn(*blocks).values()] == [
        {(at, at)} for at in range(4)
    ]


def test_figure_4d_child_groups_and_nested_columns():
    blocks = (
        block("R", "rows", "", field("deck")),
        block("B", "inline", "R", field("age", "SUM")),
        block("C", "columns", "B", field("sex")),
        block("F", "columns", "C", field("family")),
        block("N", "inline", "F", field("saved", "SUM")),
        block("G", "inline", "R", field("age", "MAX"), below=True),
    )
    found = listed(*blocks)
    assert found["C"] == [
        ("A", "f", [0, 0], [0, 1]),
        ("A", "m", [0, 0], [2, 3]),
        ("B", "f", [1, 1], [0, 1]),
        ("B", "m", [1, 1], [2, 3]),
    ]
    assert [(entry[3], entry[-1]) for entry in found["N"]] == [
        (1, [0, 0]),
        (1, [1, 1]),
        (0, [3, 3]),
        (1, [0, 0]),
        (1, [2, 2]),
    ]
    assert found["G"] == [("A", 30, [0, 0], [0, 3]), ("B", 60, [1, 1], [0, 3])]
    places = {name: spans[0] for name, spans in drawn(*blocks).items()}
    assert places == {
        "R": ((1, 4), (0, 0)),
        "B": ((1, 1), (1, 1)),
        "C": ((1, 1), (2, 3)),
        "F": ((2, 2), (2, 2)),
        "N": ((3, 3), (2, 2)),
        "G": ((4, 4), (1, 1)),
    }


values = st.sampled_from(["a", "B", "c", None])
tables = st.lists(st.tuples(values, values, values, st.integers(-5, 5)), min_size=1, max_size=25)


def by_text(value):
    return (value is None, (value or "").lower())


@given(tables)
def test_a_sorted_crosstab_against_brute_force(rows):
    source = source_of(**dict(zip("pqcn", map(list, zip(*rows, strict=True)), strict=True)))
    found = listed(
        block("p", "rows", "", field("p"), field("n", "SUM", "sort_descending")),
        block("q", "rows", "p", field("q")),
        block("c", "columns", "", field("c")),
        block("n", "inline", "q c", field("n", "AVERAGE")),
        source=source,
    )
    sums, cells = defaultdict(int), defaultdict(list)
    for p, q, c, n in rows:
        sums[p] += n
        cells[p, q, c].append(n)
    down = sorted({key[:2] for key in cells}, key=lambda k: (-sums[k[0]], *map(by_text, k)))
    across = sorted({key[2] for key in cells}, key=by_text)
    wanted = [
        (p, q, c, pytest.approx(mean(cells[p, q, c])), [row, row], [column, column])
        for row, (p, q) in enumerate(down)
        for column, c in enumerate(across)
        if (p, q, c) in cells
    ]
    assert found["n"] == wanted
    for p, _, span, _ in found["p"]:
        inside = [row for row, key in enumerate(down) if key[0] == p]
        assert span == [inside[0], inside[-1]]


DECK, SEX = block("d", "rows", "", field("deck")), block("s", "rows", "d", field("sex"))


def numbers(*blocks):
    return [entry[-3] for entry in listed(*blocks)["n"]]


def test_totals_are_calculated_from_the_rows_not_from_the_cells():
    average = block("n", "inline", "s", field("age", "AVERAGE"))
    assert numbers(DECK | {"total": True}, SEX | {"total": True}, average) == [
        20,
        20,
        20,
        60,
        45,
        50,
        35,
    ]
    assert numbers(DECK, SEX | {"collapsed": True}, average) == [20, 50]


@pytest.mark.parametrize(
    ("show", "wanted"),
    [("running", [40, 60, 60, 60, 150, 150]), ("share", [2 / 3, 1 / 3, 2 / 7, 0.4, 0.6, 5 / 7])],
)
def test_running_totals_and_shares_stay_within_their_parent(show, wanted):
    cells = block("n", "inline", "s", field("age", "SUM", show=show))
    assert numbers(DECK, SEX | {"total": True}, cells) == pytest.approx(wanted)


def test_a_share_across_a_crosstab():
    cells = block("n", "inline", "d s", field("age", "SUM", show="share_across"))
    assert numbers(DECK, block("s", "columns", "", field("sex")), cells) == pytest.approx(
        [2 / 3, 1 / 3, 0.4, 0.6]
    )


def test_dates_by_period_and_an_inline_block_passes_on_no_dimension():
    found = listed(
        DECK,
        block(
            "line",
            "inline",
            "d",
            field("day", channel="x", period="quarter"),
            field("age", "SUM", "y"),
            mark="line",
        ),
        block("n", "inline", "line", field("age", "COUNTIF", criteria=">15")),
    )
    assert [entry[1:3] for entry in found["line"]] == [
        ("2023-10-01", 10),
        ("2024-01-01", 50),
        ("2024-01-01", 40),
        ("2024-04-01", 110),
    ]
    assert [entry[:2] for entry in found["n"]] == [("A", 2), ("B", 3)]


def test_a_link_has_the_dimensions_of_both_ends():
    link = block("n", "link", "d s", {"channel": "size", "function": "ROWS"})
    assert numbers(DECK, block("s", "rows", "", field("sex")), link) == [2, 1, 1, 2]


@pytest.mark.parametrize(
    ("blocks", "words"),
    [
        (
            [DECK, block("s", "rows", "", field("sex")), block("n", "inline", "d s", field("age"))],
            "rows of both “deck” and “sex”",
        ),
        ([DECK | {"parents": ["s"]}, SEX], "inside itself"),
        ([SEX], "is not a block"),
        ([DECK, DECK], "same id"),
        ([DECK, block("n", "link", "d", field("age", "SUM"))], "flow diagram"),
        ([block("n", "inline", "", field("age"), field("sex"))], "two fields on “text”"),
        ([block("n", "inline", "", field("sex", "SUM"))], "needs numbers"),
        ([block("n", "rows", "", field("sex", period="year"))], "no dates"),
    ],
)
def test_an_impossible_arrangement_is_refused_in_words(blocks, words):
    with pytest.raises(InputError, match=words):
        listed(*blocks)


def test_an_id_by_an_id_names_the_field_and_its_top_mends_it():
    source = source_of(id=list(range(900)), name=[f"n{n % 800}" for n in range(900)])
    blocks = [
        block("r", "rows", "", field("id")),
        block("c", "columns", "", field("name")),
        block("n", "inline", "r c", field("id", "COUNT")),
    ]
    view = checked_view(source, {"blocks": blocks})
    with pytest.raises(TooLarge, match="“name” has 800 different values"):
        results_of(source, view)[0].check_drawable()
    view = after(source, view, ("keep_top", {"block": "c", "column": "name", "top": 10}))
    results_of(source, view)[0].check_drawable()
    assert {entry["values"]["COUNT(id)"] for entry in report(source, view)["blocks"]["n"]} == {1}
    assert len(report(source, view)["blocks"]["n"]) == 20


@given(st.randoms(use_true_random=False))
def test_whatever_is_dropped_where_it_is_offered_no_two_cells_overlap(chance):
    view = after(PEOPLE, {}, ("drop", {"load": {"column": "deck"}, "target": {}}))
    for _ in range(5):
        some = chance.choice(view.blocks)
        loads = [Load(column=name) for name in ("sex", "family", "age", "day", None)]
        load = chance.choice([*loads, Load(block=some.id), Load(block=some.id, index=0)])
        for target, *_ in chance.sample(
            found := list(targets_for(PEOPLE, view.blocks, load)), min(1, len(found))
        ):
            view = view.but(blocks=dropped(PEOPLE, view.blocks, load, target))
    for result in (one for one in results_of(PEOPLE, view) if not one.family.is_flow):
        taken = [
            (row, column)
            for name, placed in result.placed.items()
            for down, across in zip(
                *(nodes[placed.bounds[:-1]] for nodes in placed.node.values()), strict=True
            )
            for row in range(*(ends[down] for ends in result.spans["rows"].of[name]))
            for column in range(*(ends[across] for ends in result.spans["columns"].of[name]))
        ]
        assert len(set(taken)) == len(taken) > 0


def test_a_block_whose_column_has_gone_hands_its_children_on():
    blocks = [
        DECK,
        block("s", "rows", "d", field("gone")),
        block("n", "inline", "s", field("age", "SUM")),
    ]
    view, message = pruned_view(PEOPLE, {"blocks": blocks})
    assert ([(one.id, one.parents) for one in view.blocks], "“gone”" in message) == (
        [("d", ()), ("n", ("d",))],
        True,
    )
