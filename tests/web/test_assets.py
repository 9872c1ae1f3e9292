import re

from components.page.widgets import Widget
from components.server.assets import ADDRESS, FOLDER


def test_the_page_names_every_module_so_that_none_waits_for_another(client):
    named = re.findall(f'"/{ADDRESS}([^"]+)"', client.get("/").text)
    modules = [path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.js")]
    assert sorted(named) == sorted([*modules, "styles/main.css"])


def test_every_sheet_is_served_within_the_main_one(client):
    served = client.get(f"/{ADDRESS}styles/main.css").text
    assert "@import" not in served
    for sheet in set(FOLDER.rglob("*.css")) - {FOLDER / "styles" / "main.css"}:
        assert sheet.read_text(encoding="utf-8") in served, sheet.name


def test_every_widget_has_its_browser_half(client):
    offered = client.get(f"/{ADDRESS}scripts/main.js").text.partition("window.lab")[2]
    assert set(re.findall(r"\w+", offered)) == {each.__name__ for each in Widget.__subclasses__()}


def test_only_the_present_version_is_kept(client):
    present, other = (client.get(f"/{at}scripts/store.js") for at in (ADDRESS, "assets/older/"))
    assert present.text == other.text
    assert present.mimetype == other.mimetype == "text/javascript"
    assert present.cache_control.max_age == 365 * 86_400
    assert other.cache_control.no_store


def test_a_file_that_is_no_asset_is_not_served(client):
    for name in ("scripts/nothing.js", "../app.py"):
        assert client.get(f"/{ADDRESS}{name}").status_code == 404
