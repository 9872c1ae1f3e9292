"""Keeps machine code on disk: in the prepared folder beside the source, or else in a cache.

Each is named by what the code depends on, so stale code is never found. Paths, dates and the CPU's
model are no part of that.
"""

import getpass
import hashlib
import logging
import os
import platform
import shutil
import sysconfig
import tempfile
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

SOURCES = Path(__file__).parents[1]

_log = logging.getLogger(__name__)


def _fingerprint() -> str:
    versions = [platform.python_version(), *map(version, ("numba", "llvmlite", "numpy"))]
    machine = [platform.system(), platform.machine(), sysconfig.get_config_var("EXT_SUFFIX")]
    digest = hashlib.sha256(repr([versions, machine]).encode())
    for source in sorted(SOURCES.rglob("[!.]*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


FINGERPRINT = _fingerprint()
PREPARED = SOURCES / "prepared" / FINGERPRINT


def cache_folder() -> Path | None:
    """A private, writable folder for this version of the kernels, if the machine has one."""
    chosen = os.environ.get("PEER_PRESSURE_CACHE")
    roots = []
    with suppress(RuntimeError):  # the user may have no home
        roots.append(Path(chosen).absolute() if chosen else user_cache_path("peer-pressure-lab"))
    with suppress(OSError, KeyError):  # or no name
        roots.append(Path(tempfile.gettempdir(), f"peer-pressure-lab-{getpass.getuser()}"))
    for root in roots:
        try:
            _claim(root)
            _claim(root / FINGERPRINT)
        except OSError as error:
            _log.warning("The cache folder %s is passed over: %s", root, error)
        else:
            return root / FINGERPRINT
    return None


def _claim(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    # What is found there is run, so the folder must not be someone else's.
    if hasattr(os, "getuid") and folder.stat().st_uid != os.getuid():
        raise PermissionError("it belongs to another user")
    if not os.access(folder, os.W_OK):
        raise PermissionError("it is read-only")


def read(folder: Path, name: str) -> bytes | None:
    """A kernel's code, if the folder has it whole."""
    file = folder / f"{name}.nbc"
    try:
        checksum, _, code = file.read_bytes().partition(b"\n")
    except FileNotFoundError:
        return None
    except OSError as error:
        _log.warning("%s is passed over: %s", file, error)
        return None
    if checksum != _checksum(name, code):
        _log.warning("%s is passed over: it is damaged", file)
        return None
    return code


def write(folder: Path, name: str, code: bytes) -> None:
    """A reader finds the whole file or none."""
    draft = folder / f"{name}.{os.getpid()}.part"
    try:
        draft.write_bytes(_checksum(name, code) + b"\n" + code)
        draft.replace(folder / f"{name}.nbc")
    finally:
        draft.unlink(missing_ok=True)


def write_prepared(codes: dict[str, bytes]) -> None:
    """Replace whatever was prepared before."""
    shutil.rmtree(PREPARED.parent, ignore_errors=True)
    PREPARED.mkdir(parents=True, exist_ok=True)
    for name, code in codes.items():
        write(PREPARED, name, code)


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(f"{FINGERPRINT} {name} ".encode() + code).hexdigest().encode()
