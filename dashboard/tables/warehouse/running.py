"""Runs queries under a time limit, stops those that are not wanted, and says what went wrong."""

import atexit
import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, Generic, TypeVar

import pyarrow as pa
import sqlglot
from ibis.common.exceptions import TableNotFound
from sqlglot import exp

from dashboard.errors import Stopped, Unanswered
from dashboard.tables.deadline import check_time
from dashboard.tables.tickets import current_ticket
from dashboard.tables.warehouse.drivers import Driver, Fault, Place, Session, Shape
from dashboard.tables.warehouse.functions import PREFIX, Expr

Result = TypeVar("Result")
_LOOK_EVERY = 0.1
_log = logging.getLogger(__name__)


class Warehouse:
    """A connection that runs Ibis queries through its driver, under a time limit."""

    def __init__(self, name: str, driver: Driver, seconds: float) -> None:
        self.name, self._driver, self.seconds = name, driver, seconds
        self._dialect = driver.compiler.dialect

    def places(self) -> dict[str, Place]:
        """The tables by the names people use: with the schema, unless it is the usual one."""
        usual = self._driver.usual_schema
        return {
            place.table if place.schema == usual else f"{place.schema}.{place.table}": place
            for place in self._run(lambda session: list(session.places()))
        }

    def shape(self, place: Place) -> Shape:
        return self._run(lambda session: session.shape(place))

    def fetch(self, query: Expr, sets: Sequence[Sequence[str]] = ()) -> pa.Table:
        """Runs a query. With `sets`, it groups by each set of its keys, in one scan."""
        sql, began = self.sql(query, sets), time.monotonic()
        answer: pa.Table = self._run(lambda session: session.fetch(sql))
        cost = {"ms": round(1000 * (time.monotonic() - began)), "bytes": answer.nbytes}
        _log.info("query", extra={"fields": {"connection": self.name, **cost}})
        return answer.combine_chunks()

    def sql(self, query: Expr, sets: Sequence[Sequence[str]] = ()) -> str:
        tree = self._driver.compiler.to_sqlglot(query)
        for call in reversed(list(tree.find_all(exp.Anonymous))):
            if (name := call.name.lower()).startswith(PREFIX):
                self._spell_out(call, name.removeprefix(PREFIX))
        if sets:  # Ibis has no GROUPING SETS.
            keys = {key.alias_or_name: key.unalias() for key in tree.expressions}
            each = [exp.Tuple(expressions=[keys[name].copy() for name in one]) for one in sets]
            tree.set("group", exp.Group(expressions=[exp.GroupingSets(expressions=each)]))
        return str(tree.sql(self._dialect, copy=False))

    def _spell_out(self, call: exp.Anonymous, name: str) -> None:
        spelled = exp.Paren(this=sqlglot.parse_one(self._driver.functions[name], self._dialect))
        next(spelled.find_all(exp.Column)).replace(call.expressions[0])
        call.replace(spelled)

    def _run(self, work: Callable[[Session], Result]) -> Result:
        ticket, deadline = current_ticket(), time.monotonic() + self.seconds

        def check() -> None:
            check_time()
            if ticket and ticket.is_stopped:
                raise Stopped
            if time.monotonic() > deadline:
                raise Unanswered(
                    f"“{self.name}” gave no answer in {self.seconds:g} s, so the query was "
                    "stopped. Try again, or with fewer rows."
                )

        check()
        if ticket:
            ticket.begin_query()
        query = _Query(self._driver, work)
        outcome = query.outcome
        threading.Thread(target=query.run, daemon=True).start()
        try:
            while not wait([outcome], _LOOK_EVERY).done:
                check()
        except BaseException:
            threading.Thread(target=query.cancel, daemon=True).start()
            raise
        if isinstance(error := outcome.exception(), Exception):
            raise Unanswered(self._explain(error))
        return outcome.result()

    def _explain(self, error: Exception) -> str:
        fault = Fault.GONE if isinstance(error, TableNotFound) else self._driver.fault(error)
        cause = fault.value if fault else f"could not answer ({type(error).__name__})"
        _log.warning("The connection %s %s.", self.name, cause)
        return f"“{self.name}” {cause}. Your view is kept."


class _Query(Generic[Result]):
    def __init__(self, driver: Driver, work: Callable[[Session], Result]) -> None:
        self._driver, self._work = driver, work
        self.outcome: Future[Result] = Future()
        self._session: Session | None = None
        self._is_wanted = True

    def run(self) -> None:
        _running.add(self)
        try:
            with self._driver.session() as self._session:
                if not self._is_wanted:
                    raise Stopped
                result = self._work(self._session)
            self.outcome.set_result(result)
        except Exception as error:
            self.outcome.set_exception(error)
        finally:
            _running.discard(self)

    def cancel(self, seconds: float = 60) -> None:
        """Cancels the query, repeatedly, since a cancellation that comes before it is lost."""
        self._is_wanted = False
        for _ in range(round(seconds / _LOOK_EVERY)):
            with suppress(Exception):
                if self._session:
                    self._session.cancel()
            if wait([self.outcome], _LOOK_EVERY).done:
                return


_running: set[_Query[Any]] = set()


@atexit.register
def _cancel_all() -> None:
    """Cancels running queries at exit. A server would go on with them, and DuckDB would abort."""
    for query in _running.copy():
        query.cancel(seconds=2)
