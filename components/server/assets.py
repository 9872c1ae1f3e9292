"""Serves the scripts and styles under an address that holds a hash of their content.

Dash would version each file by a query, which a module's relative imports do not inherit.
"""

import hashlib
import re
from pathlib import Path, PurePosixPath

from dash import Dash
from flask import Response, abort

_PACKAGE = Path(__file__).parents[1]
# A wheel has the assets inside the package; a checkout has them beside it.
FOLDER = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

_MAIN_SCRIPT, _MAIN_STYLE = "scripts/main.js", "styles/main.css"
# Browsers refuse a module of any other type, and Windows may call a script plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css"}


def _stylesheet(path: Path) -> str:
    """A sheet with its imports written out, since the page would wait for each of them."""
    text = path.read_text(encoding="utf-8")
    return re.sub(r'@import "(.+)";', lambda found: _stylesheet(path.parent / found[1]), text)


_MODULES = sorted(path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("[!.]*.js"))
_FILES = {name: (FOLDER / name).read_text(encoding="utf-8") for name in _MODULES}
_FILES[_MAIN_STYLE] = _stylesheet(FOLDER / _MAIN_STYLE)
ADDRESS = f"assets/{hashlib.sha256(repr(_FILES).encode()).hexdigest()[:10]}/"

# Modules run when the document has been parsed, and Dash needs their components from the start.
_RENDERER = 'addEventListener("DOMContentLoaded", () => new DashRenderer());'


def install(app: Dash) -> None:
    """Fill in the document's `{%styles%}` and `{%modules%}`, and serve what they name.

    This changes an inline script, so it must come before the security policy is drawn up.
    """
    base = app.config.requests_pathname_prefix + ADDRESS
    styles = f'<link rel="stylesheet" href="{base}{_MAIN_STYLE}">'
    # Naming every module lets the browser fetch them all at once, and not import by import.
    modules = [
        f'<script type="module" src="{base}{name}"></script>'
        if name == _MAIN_SCRIPT
        else f'<link rel="modulepreload" href="{base}{name}">'
        for name in _MODULES
    ]
    document = app.index_string.replace("{%styles%}", styles)
    app.index_string = document.replace("{%modules%}", "\n".join(modules))
    app.renderer = _RENDERER
    route = f"{app.config.routes_pathname_prefix}assets/<version>/<path:name>"
    app.server.add_url_rule(route, view_func=asset)


def asset(version: str, name: str) -> Response:
    """Any `version` is answered, since a page may come from another release during a deployment.

    Only the present one may be cached, which `delivery` sees to.
    """
    if name not in _FILES:
        abort(404, "There is no such script or style.")
    mimetype = _TYPES[PurePosixPath(name).suffix]
    return Response(_FILES[name], mimetype=mimetype, headers={"Cache-Control": "no-store"})
