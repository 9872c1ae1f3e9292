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
    prefix = app.config.routes_pathname_prefix

    @server.before_request
    def turn_away() -> Response | None:
        if request.path == f"{prefix}_dash-update-component":
            return _instead_of_a_panel(request.get_json(silent=True))
        if request.path == f"{prefix}_dash-layout" and not server.debug:
            return _instead_of_the_layout()
        return None

    @server.after_request
    def keep_only_our_frames(response: Response) -> Response:
        if (request.view_args or {}).get("build", RELEASE) != RELEASE:
            response.headers["Cache-Control"] = "no-store"
        return response


def _instead_of_a_panel(body: Any) -> Response | None:
    # Dash's scripts add `endId`, and a browser adds `Origin`. Other clients need no mark.
    from_a_page = "endId" in request.args and "Origin" in request.headers
    match body:
        case {"inputs": [{"id": {"panel": str(name)}, "value": {"serial": int(serial)}}]}:
            if body.get("release", RELEASE) != RELEASE:
                return _answer(name, reply={"serial": serial, "busy": True, "release": RELEASE})
            if "release" not in body and from_a_page:
                return _answer(name, reply={"serial": serial}, children=_refresh(name))
    return None


def _instead_of_the_layout() -> Response | None:
    """Our page has its layout in its script. One that asks is of 1.0, and could not draw ours."""
    from_a_page = request.is_json and request.user_agent.string.startswith("Mozilla")
    return _json(html.Meta(httpEquiv="refresh", content="2")) if from_a_page else None


def _refresh(name: str) -> Children:
    """Reloads a page of release 1.0, which marks no requests, by means that it already has.

    Its address lags behind a drag. So first `Rejected` brings the address up to date, and a
    further panel, which asks only once the slider rests, then gets the order to reload.
    """
    if name.startswith(_LAST):
        return html.Meta(httpEquiv="refresh", content="0")
    last = Panel(id={"panel": _LAST + name}, keys=[], options=[], classes="")
    content: Children = [Rejected(problems={}), last]
    return remount(html.Div(content))


def _answer(name: str, **props: Any) -> Response:
    """In the form of Dash's own answers."""
    panel = json.dumps({"panel": name}, separators=(",", ":"))
    return _json({"multi": True, "response": {panel: props}})


def _json(content: Any) -> Response:
    headers = {"Cache-Control": "no-store"}
    return Response(to_json_plotly(content), mimetype="application/json", headers=headers)
