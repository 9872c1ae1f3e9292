"""Keeps heavy work from starving the sliders.

A worker does one heavy job at a time and lets only a few wait, so that most of its threads stay
free. Everyone else is told to try again, by when their answer is often in the cache.
"""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from cachetools import LRUCache

from model.kernels import jit
from model.support.errors import BusyError as BusyError

T = TypeVar("T")


class Lane:
    """One job at a time, with room for `waiting` more, and the last `kept` answers."""

    def __init__(self, waiting: int, patience: float, kept: int) -> None:
        self.patience = patience
        self.answers: LRUCache[Hashable, Any] = LRUCache(kept)
        self.answers_lock = threading.Lock()
        self._places = threading.BoundedSemaphore(1 + waiting)
        self._running = threading.Lock()

    @contextmanager
    def turn(self, patience: float | None = None, compiled: bool = True) -> Iterator[None]:
        """Wait for the job in progress, for `patience` seconds at most.

        Work that needs the `compiled` kernels waits for them first, and a while longer if it must.
        """
        patience = self.patience if patience is None else patience
        deadline = time.monotonic() + patience
        with ExitStack() as held:
            if not self._places.acquire(blocking=False):
                raise BusyError
            held.callback(self._places.release)
            if compiled and not jit.wait_until_compiled(1.6 * patience):
                raise BusyError
            if not self._running.acquire(timeout=max(patience / 10, deadline - time.monotonic())):
                raise BusyError
            held.callback(self._running.release)
            yield


HEAVY = Lane(waiting=4, patience=3, kept=24)
# Frames have a lane of their own, so that a drag never queues behind a map.
FRAMES = Lane(waiting=2, patience=0.5, kept=128)


def shared(key: Hashable, compute: Callable[[], T], lane: Lane = HEAVY) -> T:
    """The answer for `key`, computed once however many ask for it."""

    def kept() -> T | None:
        with lane.answers_lock:
            answer: T | None = lane.answers.get(key)
        return answer

    if (answer := kept()) is not None:
        return answer
    with lane.turn():
        if (answer := kept()) is None:
            answer = compute()
            with lane.answers_lock:
                lane.answers[key] = answer
    return answer


class Precedence:
    """Runs light jobs one at a time, but an urgent one waits only for other urgent ones.

    Threads share one GIL, so running them all together would only make every one of them late.
    A job that is kept waiting for `patience` seconds goes ahead anyway.
    """

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._changed = threading.Condition()
        self._running = {True: 0, False: 0}  # by urgency
        self._mine = threading.local()

    @contextmanager
    def turn(self, urgent: bool) -> Iterator[None]:
        with self._changed:
            self._changed.wait_for(
                lambda: not (self._running[True] or self._running[urgent]), self._patience
            )
            self._running[urgent] += 1
        self._mine.urgent = urgent
        try:
            yield
        finally:
            self._mine.urgent = False
            with self._changed:
                self._running[urgent] -= 1
                self._changed.notify_all()

    def give_way(self) -> None:
        """Pause briefly while another thread runs an urgent job."""
        if self._running[True] and not getattr(self._mine, "urgent", False):
            with self._changed:
                self._changed.wait_for(lambda: not self._running[True], 0.05)


LIGHT = Precedence(patience=0.5)
jit.before_each_kernel.append(LIGHT.give_way)
