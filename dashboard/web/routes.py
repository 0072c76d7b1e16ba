"""What the page fetches for itself, outside Dash's callbacks, so that requests can overlap."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any

import orjson
from flask import Blueprint, Response, request
from pydantic import Field, ValidationError

from dashboard.analysis.source import Source
from dashboard.errors import InputError, Unanswered
from dashboard.tables.tickets import Signal, Ticket, working_on
from dashboard.view import View, first_fault
from dashboard.view.base import Frozen
from dashboard.web.access import AccessControl


class Question(Frozen):
    """The arguments of one request to `/_sheet/<route>`, and how to answer it."""

    @classmethod
    def route(cls) -> str:
        return cls.__name__.lower()

    def answer(self, source: Source, view: View) -> Any:
        raise NotImplementedError


class _Waiting(Frozen):
    signals: Annotated[dict[str, Signal], Field(max_length=50, alias="wishes")]


def question_routes(access: AccessControl, questions: Iterable[type[Question]]) -> Blueprint:
    routes = Blueprint("sheet", __name__, url_prefix="/_sheet")
    for question in questions:
        name = question.route()
        routes.add_url_rule(f"/{name}", name, _answering(access, question), methods=["POST"])

    @routes.post("/waiting")
    def waiting() -> Response:
        """Signals running requests, and answers how many queries they have begun.

        It needs no sign-in, because only the page that made a ticket knows it.
        """
        try:
            signals = _Waiting.model_validate(request.get_json(silent=True)).signals
        except ValidationError as error:
            return as_json({"message": first_fault(error)}, 400)
        begun = (Ticket(access.store.cache, name).send(signal) for name, signal in signals.items())
        return as_json({"answer": sum(begun)}, 200)

    return routes


def _answering(access: AccessControl, question: type[Question]) -> Callable[[], Response]:
    def respond() -> Response:
        body = request.get_json(silent=True)
        if not isinstance(body, dict):
            return as_json({"message": "The request must be a JSON object."}, 400)
        try:
            asked = question.model_validate(body.get("ask"))
            with working_on(access.store.cache, body.get("ticket")):
                return as_json({"answer": asked.answer(*access.open_request(body))}, 200)
        except ValidationError as error:
            return as_json({"message": first_fault(error)}, 400)
        except (InputError, Unanswered) as error:  # For a person, and no fault of the page.
            return as_json({"message": str(error)}, 200)

    return respond


def as_json(answer: object, status: int) -> Response:
    return Response(orjson.dumps(answer), status, mimetype="application/json")
