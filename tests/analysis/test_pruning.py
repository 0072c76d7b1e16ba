from dashboard.analysis.pruning import pruned_view
from tests.samples import source_of

SOURCE = source_of(team=["a", "a", "b"], units=[1, 2, 3])


def test_a_view_that_fits_is_left_alone():
    given = {"version": 1, "sort": [{"column": "units"}]}
    view, message = pruned_view(SOURCE, given)
    assert (view.to_json(), message) == (given, None)


def test_only_the_parts_that_no_longer_fit_are_dropped():
    kept = {"function": "SUM", "column": "units"}
    view, message = pruned_view(
        SOURCE,
        {
            "filters": [
                {"column": "team", "values": ["a"]},
                {"column": "city", "values": ["Oslo"]},
                {"column": "units", "values": ["many"]},
            ],
            "sheet": {"pinned": ["city", "team"]},
            "overview": {
                "by": ["team"],
                "zoom": [{"column": "team", "from": "a", "through": "a"}],
                "aggregates": [{"function": "SUM", "column": "price"}, kept],
                "order": {"by": 1},
            },
        },
    )
    assert view.to_json() == {
        "version": 1,
        "filters": [{"column": "team", "values": ["a"]}],
        "sheet": {"pinned": ["team"]},
        "overview": {
            "by": ["team"],
            "zoom": [{"column": "team", "from": "a", "through": "a"}],
            "aggregates": [kept],
        },
    }
    assert all(part in message for part in ("“city”, “price”", "“many”"))
