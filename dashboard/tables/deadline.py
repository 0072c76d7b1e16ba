"""A time limit for a request's queries. The local engine checks it between its steps."""

import math
import time
from contextvars import ContextVar

from dashboard.errors import Unanswered

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


def allow(seconds: float) -> None:
    _deadline.set(time.monotonic() + seconds)


def check_time() -> None:
    if time.monotonic() > _deadline.get():
        raise Unanswered("That took too long and was stopped. Try again, or with fewer rows.")
