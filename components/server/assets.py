"""Serves the scripts and styles under an address that holds a hash of their content.

Dash would version each file by a query, which a module's relative imports do not inherit.
"""

import hashlib
from pathlib import Path, PurePosixPath

from dash import Dash
from flask import Response, abort

_PACKAGE = Path(__file__).parents[1]
# A wheel has the assets inside the package; a checkout has them beside it.
FOLDER = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

# Browsers refuse a module of any other type, and Windows may call a script plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css"}
_FILES = {
    name: (FOLDER / name).read_bytes()
    for name in sorted(
        path.relative_to(FOLDER).as_posix()
        for path in FOLDER.rglob("[!.]*")
        if path.suffix in _TYPES
    )
}
ADDRESS = f"assets/{hashlib.sha256(repr(_FILES).encode()).hexdigest()[:10]}/"

_MAIN_SCRIPT, _MAIN_STYLE = "scripts/main.js", "styles/main.css"
# Modules run when the document has been parsed, and Dash needs their components from the start.
_RENDERER = 'addEventListener("DOMContentLoaded", () => new DashRenderer());'


def install(app: Dash) -> None:
    """Fill in the document's `{%styles%}` and `{%modules%}`, and serve what they name.

    This changes an inline script, so it must come before the security policy is drawn up.
    """
    base = app.config.requests_pathname_prefix + ADDRESS
    # Naming every file lets the browser fetch them all at once, and not import by import.
    imported = [name for name in _FILES if name not in (_MAIN_SCRIPT, _MAIN_STYLE)]
    styles = [
        f'<link rel="stylesheet" href="{base}{_MAIN_STYLE}">',
        *(
            f'<link rel="preload" as="style" href="{base}{n}">'
            for n in imported
            if n.endswith(".css")
        ),
    ]
    modules = [
        f'<script type="module" src="{base}{_MAIN_SCRIPT}"></script>',
        *(f'<link rel="modulepreload" href="{base}{n}">' for n in imported if n.endswith(".js")),
    ]
    document = app.index_string.replace("{%styles%}", "\n".join(styles))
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
