"""Serves what is the same for every visitor from memory, and compresses all other answers.

the document, Dash's layout and callbacks   never kept by a browser
our script, named by its content            kept for a year
Plotly, named by its version                kept for a year
"""

import gzip
import hashlib
from pathlib import Path, PurePosixPath

import plotly
from dash import Dash
from flask import Flask, Response, request

from components.api.responses import compressed
from components.server import assets

PLOTLY = f"_plotly/{plotly.__version__}.js"

_YEAR = 365 * 86_400
_TEXT = ("text/", "application/json", "application/xml", "image/svg")
# Windows' registry may call a script plain text, which browsers then refuse to run.
_TYPES = {".js": "text/javascript", ".css": "text/css"}

Files = dict[str, tuple[bytes, str]]  # the gzipped body and the type, by address


def install(app: Dash) -> None:
    server: Flask = app.server
    prefix = app.config.routes_pathname_prefix
    library = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
    files = {PLOTLY: (gzip.compress(library.read_bytes(), 6), _TYPES[".js"])}
    with server.test_request_context(prefix):
        server.preprocess_request()  # Dash finishes setting itself up before its first request
        files |= _page_files(app)

    @server.before_request
    def from_memory() -> Response | None:
        if request.method not in ("GET", "HEAD"):
            return None
        address = request.path.removeprefix(prefix)
        if server.debug and address == "":  # with the developer tools, and the latest edits
            files.update(_page_files(app))
        if address not in files:
            return None
        return compressed(*files[address], _YEAR if address.endswith(".js") else 0)

    @server.get(f"{prefix}<any(_lab, _plotly):folder>/<version>.js")
    def of_another_release(folder: str, version: str) -> Response:
        """During a deployment, a document may name another release's script. Ours does as well,
        but must not be kept under that name.
        """
        ours = next(address for address in files if address.startswith(folder))
        return compressed(*files[ours], 0)

    server.after_request(_finish)


def _page_files(app: Dash) -> Files:
    document, script = assets.page(app)
    address = f"_lab/{hashlib.sha256(script.encode()).hexdigest()[:10]}.js"
    source = app.config.requests_pathname_prefix + address
    texts = {
        "": (document.replace("{%script%}", source), "text/html"),
        address: (script, _TYPES[".js"]),
        **{name: (text, "application/json") for name, text in assets.answers(app).items()},
    }
    return {name: (gzip.compress(text.encode()), kind) for name, (text, kind) in texts.items()}


def _finish(response: Response) -> Response:
    if response.cache_control.max_age == 0:
        response.headers["Cache-Control"] = "no-cache"
    if response.status_code != 200 or "Accept-Encoding" in response.vary:
        return response
    if mimetype := _TYPES.get(PurePosixPath(request.path).suffix):
        # Dash still serves single files. It guesses their type, and names them by their date.
        response.mimetype, response.headers["Cache-Control"] = mimetype, "no-cache"
    if (response.mimetype or "").startswith(_TEXT):
        response.direct_passthrough = False
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"] > 0 and len(response.get_data()) > 1000:
            response.set_data(gzip.compress(response.get_data(), 1))
            response.content_encoding = "gzip"
    return response
