"""The page against a server that has only just started."""

import shutil

from playwright.sync_api import expect

from benchmarks.harness import running
from model.kernels.jit import store
from tests.browser.test_deployment import SERVER
from tests.browser.test_explore import assert_shows
from tests.support import ROOT


def test_it_writes_nothing_into_its_checkout(visitor, tmp_path):
    """Root may write anywhere, so this compares the files rather than taking away permissions."""
    checkout = tmp_path / "checkout"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    before = set(checkout.rglob("*"))
    # The server has a kernel to compile and to keep.
    cache = shutil.copytree(store.cache_folder(), tmp_path / "cache" / store.FINGERPRINT)
    (cache / "roots.find_roots.nbc").unlink()
    # Python skips its own bytecode where it cannot write.
    settings = {"PYTHONDONTWRITEBYTECODE": "1", "PEER_PRESSURE_CACHE": str(tmp_path / "cache")}
    with running(SERVER, environment=settings, folder=checkout) as (visitor.address, _):
        assert_shows(visitor.open("phi=0.3"), phi=0.3)
        visitor.page.get_by_role("link", name="Tipping points").click()
        expect(visitor["basins"]).to_be_visible(timeout=150_000)
    assert set(checkout.rglob("*")) == before
