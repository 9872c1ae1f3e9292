"""Bounded caches for analyses."""

from collections.abc import Callable
from threading import Condition
from typing import Any, TypeVar, cast

from cachetools import LRUCache, cached

F = TypeVar("F", bound=Callable[..., Any])


def remembered(entries: int) -> Callable[[F], F]:
    """Keep the last `entries` results. Threads that ask for the same one share one computation.

    Results are shared, so callers must not change them.
    """
    return lambda function: cast(F, cached(LRUCache(entries), condition=Condition(), info=True)(function))
