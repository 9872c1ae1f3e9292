"""Tells a tab that was opened under another release to reload itself.

Its request is answered before Dash reads it, since the panels and the callback may have changed.
The browser's half is `assets/scripts/release.js`.
"""

import json
from typing import Any

from dash import Dash, html, remount
from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from components.page.widgets import Children, Panel
from components.release import RELEASE
from components.shell.layout import Rejected

_LAST = "reload "  # begins the name of the panel that reloads an unmarked tab


def install(app: Dash) -> None:
    server: Flask = app.server

    @server.before_request
    def turn_away() -> Response | None:
        if request.path != f"{app.config.routes_pathname_prefix}_dash-update-component":
            return None
        body: Any = request.get_json(silent=True)
        match body:
            case {"inputs": [{"id": {"panel": str(name)}, "value": {"serial": int(serial)}}]}:
                if "release" in body and body["release"] != RELEASE:
                    return _answer(name, reply={"serial": serial, "busy": True, "release": RELEASE})
                if "release" not in body and _is_from_a_page():
                    return _answer(name, reply={"serial": serial}, children=_refresh(name))
        return None


def _is_from_a_page() -> bool:
    """Dash's scripts add `endId`, and a browser adds `Origin`. Other clients get their panel."""
    return "endId" in request.args and "Origin" in request.headers


def _refresh(name: str) -> Children:
    """Reloads a page of release 1.0, which marks no requests, by means that it already has.

    Its address lags behind a drag. So first `Rejected` brings the address up to date, and a
    further panel, which asks only once the slider rests, then gets the order to reload.
    """
    if name.startswith(_LAST):
        return html.Meta(httpEquiv="refresh", content="0")
    last = Panel(id={"panel": _LAST + name}, keys=[], options=[], classes="")
    return remount(html.Div([Rejected(problems={}), last]))


def _answer(name: str, **props: Any) -> Response:
    """In the form of Dash's own answers."""
    panel = json.dumps({"panel": name}, separators=(",", ":"))
    body = to_json_plotly({"multi": True, "response": {panel: props}})
    return Response(body, mimetype="application/json")
