"""Compiles in a child process, which leaves the GIL alone and takes its memory with it.

The code comes back through a pipe, so no disk is needed. `__main__` is the other end.
"""

import os
import subprocess
import sys
from base64 import b64decode
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import native, store

# A line of the child's that starts with this goes on with a kernel's name and code.
MARK = "compiled:"
_ROOT = store.SOURCES.parents[1]
_MOST_KERNELS = 7  # for one child, since Numba frees little: all in one would take 320 MB


def compile_kernels(names: Iterable[str]) -> Iterator[tuple[str, bytes]]:
    """Each kernel's name and code as soon as it is done. Raises OSError if a child fails."""
    names = list(names)
    for first in range(0, len(names), _MOST_KERNELS):
        yield from _in_one_child(names[first : first + _MOST_KERNELS])


def _in_one_child(names: list[str]) -> Iterator[tuple[str, bytes]]:
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    # The child is to import what this process has, however that was found.
    path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path if entry)
    with subprocess.Popen(
        [sys.executable, "-m", str(__package__), store.FINGERPRINT, *names],
        cwd=_ROOT,
        env=environment | native.SETTINGS | {"PYTHONPATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    ) as child:
        said = ""
        for line in child.stdout or ():
            if not line.startswith(MARK):
                said += line.lstrip("\n")
            elif line.endswith("\n"):  # or else the child was killed as it wrote
                _, name, code = line.split()
                yield name, b64decode(code)
    if status := child.returncode:
        end = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        raise ChildProcessError(f"the compiler {end}\n{said}".strip())
