import json

import pytest

from dashboard.errors import InputError
from dashboard.view import parse_view


def test_a_view_comes_back_as_it_was_written():
    written = {
        "version": 1,
        "filters": [
            {"column": "a", "ranges": [{"from": 0, "below": 1.5}], "values": [None, False, "1"]}
        ],
        "sort": [{"column": "a", "descending": True}],
        "sheet": {"start": 5, "widths": {"a": 90}},
        "overview": {
            "by": ["a"],
            "flat": "auto",
            "zoom": [{"from": False, "column": "a"}],
            "cuts": [{"at": []}],
        },
    }
    assert json.dumps(parse_view(written).to_json()) == json.dumps(written)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ([], "JSON object"),
        ({"version": 2}, "version 2"),
        ({"overveiw": {}}, "“overveiw” is not a known key"),
        ({"overview": {"bins": 0}}, "overview.bins"),
        ({"overview": {"by": ["a", "a"]}}, "twice"),
        ({"overview": {"order": {"by": 0}}}, "not there"),
        ({"sheet": {"start": -1}}, "sheet.start"),
        ({"filters": [{"column": "a", "ranges": [{"below": 1, "through": 2}]}]}, "not both"),
        ({"filters": [{"column": "a", "values": [float("nan")]}]}, "NaN"),
    ],
)
def test_a_bad_view_names_its_fault(written, cause):
    with pytest.raises(InputError, match=cause):
        parse_view(written)
