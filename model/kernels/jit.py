"""Compiles the kernels, keeps the result on disk, and bridges the wait with plain Python.

A script just calls a kernel and waits for the compiler the first time. A server calls
`warm_up` instead: until `ready` is set, the very same functions run uncompiled. That is slow,
but quick enough for one scenario, so the first page never waits for the compiler.

This module alone uses what Numba does not document: `_nrt`, its registry and writing to its
`config`. That is why its version is capped.
"""

import getpass
import hashlib
import logging
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from pkgutil import iter_modules
from typing import Annotated, Any, ParamSpec, TypeVar, get_type_hints

import numpy as np
from filelock import FileLock
from numpy.typing import NDArray
from platformdirs import user_cache_path

from ..support.arrays import Floats, Integers

# A kernel's annotations are also its Numba signature. All arrays are C-contiguous.
Int = Annotated[int, "i8"]
Float = Annotated[float, "f8"]
Vector = Annotated[Floats, "f8[::1]"]
Matrix = Annotated[Floats, "f8[:, ::1]"]
Cube = Annotated[Floats, "f8[:, :, ::1]"]
IntVector = Annotated[Integers, "i8[::1]"]
IntMatrix = Annotated[Integers, "i8[:, ::1]"]
Random = Annotated[np.random.Generator, "npy_rng"]
Table = Annotated[NDArray[np.uint64], "u8[:, ::1]"]

P = ParamSpec("P")
R = TypeVar("R")

ready = threading.Event()
# A server uses these to let more urgent requests go first.
before_each_kernel: list[Callable[[], None]] = []
_warming = threading.Event()
_lock = threading.Lock()
_helpers: list[tuple[Callable[..., Any], bool]] = []
_kernels: list[Callable[..., None]] = []
_compiled: dict[Callable[..., None], Callable[..., None]] = {}
_FOLDER = Path(__file__).parent


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call a function that allocates nothing, and so needs no reference counting.

    One that is called both by a kernel and by a helper is compiled twice.
    """
    _helpers.append((function, False))
    return function


def allocator(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call a function that makes arrays."""
    _helpers.append((function, True))
    return function


def kernel(function: Callable[P, None]) -> Callable[P, None]:
    """An entry point. It writes its results into arrays that it is given, and releases the GIL."""
    _kernels.append(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> None:
        for hook in before_each_kernel:
            hook()
        if not ready.is_set():
            if _warming.is_set():
                with np.errstate(all="ignore"):
                    return function(*args, **kwargs)
            load()
        return _compiled[function](*args, **kwargs)

    return call


def load() -> None:
    """Load every kernel from the cache, compiling those that are not there."""
    with _lock:
        if ready.is_set():
            return
        import numba
        from numba.extending import register_jitable

        for module in iter_modules([str(_FOLDER)]):
            import_module(f"{__package__}.{module.name}")
        folder = _cache_folder()
        options = {"error_model": "numpy", "no_cfunc_wrapper": True, "fastmath": {"contract"}}
        for function, allocates in _helpers:
            register_jitable(_nrt=allocates, forceinline=True, **options)(function)
        # Loops over three or four classes run twice as fast when they are not vectorised.
        theirs = numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE
        numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE = str(folder or ""), 0
        for function in _kernels:
            hints = get_type_hints(function, include_extras=True)
            types = [hint.__metadata__[0] for name, hint in hints.items() if name != "return"]
            compiler = numba.njit(
                f"void({', '.join(types)})", nogil=True, cache=folder is not None, **options
            )
            _compiled[function] = compiler(function)
        numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE = theirs
        if folder:
            (folder / "complete").touch()
        ready.set()


def preload() -> None:
    """Import all that Numba needs, so that processes forked from this one share it."""
    import_module("numba.core.registry").cpu_target.target_context.refresh()


def warm_up() -> None:
    """Start to compile in the background, and run the kernels as plain Python until then."""
    if not _warming.is_set():
        _warming.set()
        threading.Thread(target=_compile_and_load, name="compiler", daemon=True).start()


def wait_until_compiled(seconds: float) -> bool:
    """Whether kernels run at full speed, after waiting this long at most for `warm_up`."""
    return ready.wait(seconds) if _warming.is_set() else True


def _compile_and_load() -> None:
    """Compile in a child process: it leaves the GIL alone and takes its memory with it."""
    if folder := _cache_folder():
        with FileLock(folder / "lock"):
            if not (folder / "complete").exists():
                command = [sys.executable, "-c", f"import {__name__} as jit; jit.load()"]
                if subprocess.run(command, cwd=_FOLDER.parents[1], check=False).returncode:
                    logging.getLogger(__name__).warning("Compiling in a child process failed.")
    load()


def _cache_folder() -> Path | None:
    """A private, writable folder for this version of the kernels, if the machine has one.

    Numba alone would miss a change to a helper in another file.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {_FOLDER}".encode())
    for source in sorted(_FOLDER.glob("*.py")):
        digest.update(f"{source.stat().st_mtime}".encode() + source.read_bytes())
    chosen = os.environ.get("PEER_PRESSURE_CACHE")
    roots = [Path(chosen) if chosen else user_cache_path("peer-pressure-lab")]
    with suppress(OSError, KeyError):
        roots.append(Path(tempfile.gettempdir(), f"peer-pressure-lab-{getpass.getuser()}"))
    for root in roots:
        with suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Numba runs what it finds there, so the folder must not be someone else's.
            if hasattr(os, "getuid") and root.stat().st_uid != os.getuid():
                continue
            folder = root / digest.hexdigest()[:16]
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None
