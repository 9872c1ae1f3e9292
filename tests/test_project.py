import os
import re
import subprocess
import sys
import zipfile

from benchmarks.harness import fetch, running
from tests.support import ROOT


def test_the_model_package_is_pure_numerics():
    script = (
        "import model, pkgutil, sys\n"
        "for found in pkgutil.walk_packages(model.__path__, 'model.'): __import__(found.name)\n"
        "print(*{name.split('.')[0] for name in sys.modules})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "numpy" in loaded
    assert not {"dash", "flask", "plotly", "components"} & set(loaded)


def test_the_wheel_serves_the_whole_page_from_any_folder_before_anything_is_compiled(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    elsewhere.mkdir()
    entry_points = next(site.glob("*.dist-info/entry_points.txt")).read_text()
    module, function = re.search(r"peer-pressure-lab = (.+):(.+)", entry_points).groups()
    command = [sys.executable, "-c", f"import {module} as m; m.{function}()", "--port", "$PORT"]
    environment = {"PYTHONPATH": os.fspath(site), "PEER_PRESSURE_CACHE": os.fspath(tmp_path / "c")}
    with running(command, environment=environment, folder=elsewhere) as (address, _):
        assets = re.findall(r'"/(assets/[^"]+)"', fetch(address).read().decode())
        assert len(assets) >= len(list((ROOT / "assets").iterdir()))
        assert all(fetch(address + asset).read() for asset in assets)
        assert b'"stable":true' in fetch(address + "api/v1/equilibria").read()
