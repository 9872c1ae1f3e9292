"""Compresses answers, and lets browsers keep static files for a year."""

import gzip
import threading
from pathlib import Path

import plotly
from cachetools import LRUCache
from flask import Flask, Response, request, send_file

from components.api.responses import compressed
from components.server import assets

PLOTLY = f"_plotly/{plotly.__version__}.js"


_YEAR = 365 * 86_400
_TEXT = ("text/", "application/json", "application/javascript", "application/xml", "image/svg")


def install(server: Flask, prefix: str) -> None:
    static: LRUCache[str, tuple[bytes, str]] = LRUCache(4_000_000, lambda entry: len(entry[0]))
    lock, compressing = threading.Lock(), threading.Lock()

    def versioned() -> bool:
        """Whether the address names one version of a file, as the page's own addresses do."""
        path = request.path.removeprefix(prefix)
        return not server.debug and (
            path == PLOTLY
            or path.startswith(assets.ADDRESS)
            or (path.startswith("_dash-component-suites/") and ".v" in path)
        )

    def kept() -> Response | None:
        with lock:
            entry = static.get(request.path)
        return compressed(*entry, _YEAR) if entry else None

    @server.get(prefix + PLOTLY)
    def plotly_script() -> Response:
        return send_file(Path(plotly.__file__).parent / "package_data" / "plotly.min.js")

    @server.before_request
    def from_memory() -> Response | None:
        return kept() if request.method == "GET" and versioned() else None

    @server.after_request
    def compress(response: Response) -> Response:
        mimetype = response.mimetype or ""
        done = "Accept-Encoding" in response.vary
        if response.status_code != 200 or done or not mimetype.startswith(_TEXT):
            return response
        response.direct_passthrough = False
        if request.method == "GET" and versioned():
            with compressing:  # a whole class asks for the same file at the same moment
                if not (answer := kept()):
                    body = gzip.compress(response.get_data(), 6)
                    with lock:
                        static[request.path] = body, mimetype
                    answer = compressed(body, mimetype, _YEAR)
            response.close()
            return answer
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"] > 0 and len(response.get_data()) > 1000:
            response.set_data(gzip.compress(response.get_data(), 1))
            response.content_encoding = "gzip"
        return response
