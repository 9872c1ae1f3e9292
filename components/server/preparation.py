"""Does once, at build time, what an instance would otherwise do at every start."""

import py_compile
from pathlib import Path

import components
import model
from model.kernels import jit

_PACKAGES = [Path(package.__path__[0]) for package in (components, model)]
# Ordinary bytecode is tied to its source's date, which a platform may reset.
_BY_HASH = py_compile.PycInvalidationMode.CHECKED_HASH


def prepare() -> None:
    """Compile the kernels and the Python files beside their source. Raises OSError if it cannot."""
    jit.prepare()
    sources = [file for package in _PACKAGES for file in package.rglob("[!.]*.py")]
    for source in [_PACKAGES[0].with_name("app.py"), *sources]:
        py_compile.compile(str(source), doraise=True, invalidation_mode=_BY_HASH)
