"""Gets the kernels' machine code: what is stored whole is read, and the rest is compiled."""

import logging
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

from filelock import FileLock

from . import child, store

# The seconds before each attempt. A child that ran out of memory may well succeed the next time.
PAUSES = (0, 0, 1, 2)

_log = logging.getLogger(__name__)


def stored(names: Collection[str]) -> dict[str, bytes]:
    """The code of those kernels that need no compiling."""
    codes = _read(store.PREPARED, names)
    if missing := _missing(names, codes):
        codes |= _read(store.cache_folder(), missing)
    return codes


def obtained(names: Collection[str]) -> dict[str, bytes]:
    """The code of all these kernels."""
    codes = _read(store.PREPARED, names)
    if not _missing(names, codes):
        return codes
    cache = store.cache_folder()
    with ExitStack() as held:
        if cache:  # one process compiles, and the others then find its work
            with suppress(OSError, NotImplementedError):
                held.enter_context(FileLock(cache / "lock"))
        codes |= _read(cache, _missing(names, codes))
        for name, code in _compile(_missing(names, codes)):
            codes[name] = code
            try:
                if cache:
                    store.write(cache, name, code)
            except OSError as error:
                _log.warning("The kernel %s is not kept in %s: %s", name, cache, error)
    return codes


def _missing(names: Collection[str], codes: dict[str, bytes]) -> list[str]:
    return [name for name in names if name not in codes]


def _read(folder: Path | None, names: Collection[str]) -> dict[str, bytes]:
    return {name: code for name in names if folder and (code := store.read(folder, name))}


def _compile(names: Collection[str]) -> Iterator[tuple[str, bytes]]:
    """Each attempt goes on where the last one ended."""
    left, pauses, reason = list(names), list(PAUSES), "the compiler gave no code"
    while left:
        if not pauses:
            raise ChildProcessError(reason)
        time.sleep(pauses.pop(0))
        try:
            for name, code in child.compile_kernels(left):
                left.remove(name)
                yield name, code
        except OSError as error:
            reason = str(error)
            _log.warning("An attempt to compile the kernels failed: %s", reason)
