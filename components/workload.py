"""Shares answers between requests, and keeps heavy work from starving the sliders.

A worker does one heavy job at a time and lets only a few wait, so that most of its threads stay
free. Everyone else is told to try again, by when their answer is often at hand.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from typing import NamedTuple

from cachetools import LRUCache

from model.kernels import jit
from model.support.errors import BusyError as BusyError


class Lane:
    """One job at a time, with room for `waiting` more."""

    def __init__(self, waiting: int, patience: float) -> None:
        self.patience = patience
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


HEAVY = Lane(waiting=4, patience=3)
# Frames have a lane of their own, so that a drag never queues behind a map.
FRAMES = Lane(waiting=3, patience=0.5)


class Answer(NamedTuple):
    content: bytes
    is_draft: bool = False


# Bounded in bytes. Each entry is charged for a key as long as the longest link, too.
_answers: LRUCache[tuple[str, ...], Answer] = LRUCache(10**7, lambda a: len(a.content) + 8000)
_answers_lock = threading.Lock()


def shared(
    key: tuple[str, ...], compute: Callable[[], Answer], turn: AbstractContextManager[None]
) -> Answer:
    """The answer for `key`, computed in its `turn`, and only once however many ask for it."""

    def kept() -> Answer | None:
        with _answers_lock:
            return _answers.get(key)

    if answer := kept():
        return answer
    with turn:
        if not (answer := kept()):
            answer = compute()
            with _answers_lock, suppress(ValueError):  # one that is too large is not kept
                _answers[key] = answer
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
