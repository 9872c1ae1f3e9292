"""Puts all that the page needs, but for Plotly, into one script.

That saves requests, and a page cannot be made of parts from two releases during a deployment.
"""

import json
import pkgutil
import re
from pathlib import Path
from typing import Any

from components.release import ASSETS, RELEASE
from components.server import modules

_DASH_SCRIPT = re.compile(r'<script src="[^"]*/_dash-component-suites/(\w+)/([^"]+)"></script>\n?')
_FINGERPRINT = re.compile(r"\.v[\w-]+m\d+(?=\.)")  # which Dash puts into a file's name
_UNUSED = ("dcc/", "dash_table/")


def answers(app: Any) -> dict[str, str]:
    """What Dash asks for before it draws anything, by address."""
    return {
        "_dash-layout": app.serve_layout().get_data(as_text=True),
        "_dash-dependencies": app.dependencies().get_data(as_text=True),
    }


def page(app: Any) -> tuple[str, str]:
    """Dash's document without its scripts, and the one script that stands in for them."""
    document: str = app.index()
    theirs = [
        _packaged(package, address)
        for package, address in _DASH_SCRIPT.findall(document)
        if not address.startswith(_UNUSED)
    ]
    styles = _stylesheet(ASSETS / "styles" / "main.css")
    packed = json.dumps({"release": RELEASE, "styles": styles, "answers": answers(app)})
    ours = [f"window.packed = {packed}", modules.joined(ASSETS / "scripts", "main.js")]
    return _DASH_SCRIPT.sub("", document), "\n;\n".join([*theirs, *ours])


def _packaged(package: str, address: str) -> str:
    script = pkgutil.get_data(package, _FINGERPRINT.sub("", address))
    assert script
    return re.sub(r"(?m)^//# sourceMappingURL=.*", "", script.decode())


def _stylesheet(path: Path) -> str:
    """A sheet with its imports written out."""
    text = path.read_text(encoding="utf-8")
    return re.sub(r'@import "(.+)";', lambda found: _stylesheet(path.parent / found[1]), text)
