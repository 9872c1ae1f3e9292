"""The functions that kernels call. Uncompiled, they also bound a request's work.

The kernels' own bounds on their steps suit machine code, which is some hundred times as fast. So
plain Python gives up with an error, which no cache keeps and no analysis mistakes for a result.
For that, a loop that may run long in a light panel must call a helper.
"""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

from ...support.errors import BusyError

P = ParamSpec("P")
R = TypeVar("R")

# Calls of helpers, which take about a second. With a clock in place of a count, the first page
# would not appear on a slow or crowded machine.
ALLOWANCE = 150_000


class Helper(NamedTuple):
    counted: Callable[..., Any]  # what kernels call
    function: Callable[..., Any]  # what is compiled in its place
    allocates: bool


class _Work(threading.local):
    calls = 0


HELPERS: list[Helper] = []
_work = _Work()


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call a function that allocates nothing, and so needs no reference counting.

    One that is called both by a kernel and by a helper is compiled twice.
    """
    return _declare(function, allocates=False)


def allocator(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call a function that makes arrays."""
    return _declare(function, allocates=True)


def renew_allowance() -> None:
    """A server calls this as a thread takes up a request."""
    _work.calls = 0


def _declare(function: Callable[P, R], allocates: bool) -> Callable[P, R]:
    @wraps(function)
    def counted(*args: P.args, **kwargs: P.kwargs) -> R:
        _work.calls += 1
        if _work.calls > ALLOWANCE:
            raise BusyError
        return function(*args, **kwargs)

    HELPERS.append(Helper(counted, function, allocates))
    return counted
