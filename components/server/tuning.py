"""Fits several workers into a small instance. Gunicorn calls these around forking them."""

import ctypes
import gc
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module

from model.kernels import jit

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
# Left alone, each worker would import these for itself on first use.
_SHARED = ("numba", "scipy.optimize")
# A small instance has no room for these beside the compiler.
_SHARED_IF_COMPILED = ("scipy.stats",)


def before_fork() -> None:
    # glibc gives each thread a heap of its own, and each would keep its largest arrays' memory.
    with suppress(OSError, AttributeError):
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_ARENA_MAX, 1)
        mallopt(_M_MMAP_THRESHOLD, 2**21)
        mallopt(_M_TRIM_THRESHOLD, 2**23)
    # A short request gives up the GIL dozens of times, and may wait this long to get it back.
    sys.setswitchinterval(0.0005)
    for name in _SHARED + (_SHARED_IF_COMPILED if jit.load_if_stored() else ()):
        import_module(name)
    gc.freeze()  # or the collector would touch, and so copy, every page that the workers share


def after_fork() -> None:
    threading.Thread(target=_return_memory, name="trimmer", daemon=True).start()


def _return_memory() -> None:
    """glibc keeps the holes between cached results for itself, unless it is asked for them."""
    with suppress(OSError, AttributeError):
        trim = ctypes.CDLL(None).malloc_trim
        while True:
            time.sleep(15)
            trim(0)
