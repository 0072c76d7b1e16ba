"""A request that the page would never make gets a message, and never a fault of the server."""

import inspect

import pytest

from callbacks.registry import GESTURES
from tests.hosting.servers import answer_in, gesture_body
from tests.hosting.test_every_way_in import CHANGES, VIEW

WRONG = [None, -1, "sales", "\ud800", ["x"], {"x": 1}]


def post(company, body):
    reply = company.call("owner", "/_dash-update-component", json=body)
    assert reply.status_code == 200, body
    return answer_in(reply.json)


def test_every_gesture_with_each_argument_wrong_or_missing(company):
    for name in sorted(GESTURES, key=lambda name: name == "delete"):
        supplied = {"view": 2, "data": 2, "dataset": 2}.get(GESTURES[name].on, 1)
        arguments = list(inspect.signature(GESTURES[name].function).parameters)[supplied:]
        usual = {"type": name, **CHANGES.get(name, {})}
        usual |= {"dataset": company.dataset} if GESTURES[name].on == "dataset" else {}
        tries = [{"type": name}, *({**dict.fromkeys(arguments, w), "type": name} for w in WRONG)]
        if len(usual) > 1:
            tries += [usual | {argument: wrong} for argument in arguments for wrong in WRONG]
        for gesture in tries:
            post(company, gesture_body(gesture, company.table, VIEW))


@pytest.mark.parametrize(
    "gesture",
    [
        {"type": "rename"},
        {"type": "open_sample"},
        {"type": "open_remote", "connection": "c"},
        {"type": "set_members", "form": ["x"]},
        {"type": ["home"]},
        {},
        None,
    ],
)
def test_a_malformed_gesture_is_answered_with_its_cause(company, gesture):
    if gesture == {"type": "rename"}:
        gesture = gesture | {"dataset": company.dataset}
    message = post(company, gesture_body(gesture, company.table))["message"]
    assert message.startswith(("That cannot be used: ", "There is no gesture"))
