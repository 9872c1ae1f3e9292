"""Shares answers between requests, and keeps other work from starving the sliders.

Threads share one GIL, so running every job at once would only make all of them late. A worker
does one job at a time of each of three kinds, and lets only so many wait that threads stay free
for a slider's update. Everyone else is told to try again, by when their answer is often at hand.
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
    """One job at a time, and `places` for jobs in all."""

    def __init__(self, places: int, patience: float) -> None:
        self.places, self.patience = places, patience
        self._free = threading.BoundedSemaphore(places)
        self._running = threading.Lock()

    @contextmanager
    def turn(self, patience: float | None = None, compiled: bool = True) -> Iterator[None]:
        """Wait for the job in progress, for `patience` seconds at most.

        Work that needs the `compiled` kernels waits for them first, and a while longer if it must.
        """
        patience = self.patience if patience is None else patience
        deadline = time.monotonic() + patience
        with ExitStack() as held:
            if not self._free.acquire(blocking=False):
                raise BusyError
            held.callback(self._free.release)
            if compiled and not jit.wait_until_compiled(1.6 * patience):
                raise BusyError
            if not self._running.acquire(timeout=max(patience / 10, deadline - time.monotonic())):
                raise BusyError
            held.callback(self._running.release)
            yield


HEAVY = Lane(places=5, patience=3)
LIGHT = Lane(places=25, patience=2)
URGENT = threading.RLock()
THREADS = 48  # more than the lanes can hold, or a slider's update would wait for a thread


def _give_way() -> None:
    """Pause, for about as long as one takes, while another thread runs an urgent job."""
    if URGENT.acquire(timeout=0.015):
        URGENT.release()


jit.before_each_kernel.append(_give_way)


class Answer(NamedTuple):
    content: bytes
    is_draft: bool = False


# Bounded in bytes. Each entry is charged for a key as long as the longest link, too.
_answers: LRUCache[tuple[str, ...], Answer] = LRUCache(6e6, lambda a: len(a.content) + 8000)
_answers_lock = threading.Lock()


def shared(
    key: tuple[str, ...], compute: Callable[[], Answer], turn: AbstractContextManager[object]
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
