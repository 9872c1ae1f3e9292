"""Bounds the work that one request for a lesson may take, since anyone can write one."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from model import InputError

SECONDS = 12  # of the processor
_deadline = ContextVar("deadline", default=float("inf"))


class SpentError(InputError):
    pass


@contextmanager
def limited() -> Iterator[None]:
    before = _deadline.set(time.thread_time() + SECONDS)
    try:
        yield
    finally:
        _deadline.reset(before)


def require_time_left() -> None:
    """Called before each fact and each plot, whose own work has its own limit."""
    if time.thread_time() > _deadline.get():
        raise SpentError(
            f"The lesson takes more than {SECONDS} seconds to compute. It needs fewer optimal "
            "policies or maps, or a shorter horizon."
        )
