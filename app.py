"""Assembles Peer Pressure Lab. `server` is the WSGI application."""

from dash import Dash, html
from flask import Flask

from components import api
from components.explore import frames
from components.page import shell
from components.server import delivery, guards
from components.views import VIEWS

app = Dash(
    __name__,
    title=shell.TITLE,
    update_title=None,
    index_string=shell.DOCUMENT,
    assets_folder=str(delivery.ASSETS),
    external_scripts=[{"src": delivery.PLOTLY, "id": "plotly", "async": "async"}],
    meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
)
app.layout = shell.layout()
app.validation_layout = html.Div([stub for view in VIEWS.values() for stub in view.stubs])  # type: ignore[assignment]

server: Flask = app.server
prefix = app.config.routes_pathname_prefix
for blueprint in (api.blueprint, frames.blueprint):
    server.register_blueprint(blueprint, url_prefix=prefix)
delivery.install(server, prefix)
guards.install(app)
