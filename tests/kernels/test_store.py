"""What is kept on disk, with a stand-in for the compiler."""

import errno
import os
import tempfile
from pathlib import Path

import pytest

from model.kernels.jit import child, dispatch, store, supply
from tests.kernels import SMALLEST

NAMES = list(dispatch.all_kernels())


@pytest.fixture
def compiled(monkeypatch):
    """The names of the kernels that have been compiled."""
    asked = []

    def compile_kernels(names):
        asked.extend(names)
        return [(name, b"new code") for name in names]

    monkeypatch.setattr(child, "compile_kernels", compile_kernels)
    return asked


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: b"",
        lambda file: file.read_bytes()[:-1],
        lambda file: file.read_bytes().replace(b"numba", b"nunba"),
        lambda file: file.with_stem(next(name for name in NAMES if name != SMALLEST)).read_bytes(),
    ],
    ids=["empty", "cut short", "changed", "another kernel's"],
)
def test_a_damaged_kernel_is_compiled_again_alone_and_once(cache, compiled, caplog, damage):
    file = cache / f"{SMALLEST}.nbc"
    file.write_bytes(damage(file))
    for _ in range(2):
        assert supply.obtained(NAMES)[SMALLEST] == b"new code"
    assert compiled == [SMALLEST]
    assert f"{file} is passed over" in caplog.text


def test_a_damaged_prepared_kernel_is_taken_from_the_cache(cache, compiled):
    store.PREPARED.mkdir()
    for name in NAMES:
        store.write(store.PREPARED, name, b"prepared")
    (store.PREPARED / f"{SMALLEST}.nbc").write_bytes(b"")
    expected = dict.fromkeys(NAMES, b"prepared") | {SMALLEST: store.read(cache, SMALLEST)}
    assert supply.obtained(NAMES) == expected
    assert compiled == []


@pytest.mark.parametrize("refused", ["write_bytes", "mkdir"])
def test_a_full_disk_is_no_failure(cache, compiled, caplog, monkeypatch, refused):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    (cache / f"{SMALLEST}.nbc").unlink()
    monkeypatch.setattr(Path, refused, full)
    assert supply.obtained(NAMES).keys() == set(NAMES)
    assert "No space left" in caplog.text


def test_a_cache_folder_that_cannot_be_made_is_passed_over(tmp_path, caplog, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PEER_PRESSURE_CACHE", str(tmp_path / "file"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert store.cache_folder().parents[1] == tmp_path
    assert f"{tmp_path / 'file'} is passed over" in caplog.text


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="Windows has no user ids")
def test_nothing_is_taken_from_another_users_folder(cache, caplog, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(os, "getuid", lambda: cache.stat().st_uid + 1)
    assert supply.stored(NAMES) == {}
    assert "belongs to another user" in caplog.text


@pytest.mark.parametrize(
    "other", ["version", "platform.python_version", "platform.machine", "platform.system"]
)
def test_code_for_other_libraries_or_machines_is_not_used(cache, monkeypatch, other):
    monkeypatch.setattr(f"{store.__name__}.{other}", lambda *_: "another")
    monkeypatch.setattr(store, "FINGERPRINT", store._fingerprint())
    assert supply.stored(NAMES) == {}
    assert store.read(cache, SMALLEST) is None
