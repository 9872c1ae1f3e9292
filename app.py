"""Assembles Peer Pressure Lab. `server` is the WSGI application."""

from dash import Dash
from flask import Flask

from components.api import declare_routes, routing
from components.server import assets, command, delivery, guards
from components.shell import layout as shell

app = Dash(
    __name__,
    title=shell.TITLE,
    update_title=None,
    index_string=shell.DOCUMENT,
    assets_folder=str(assets.FOLDER),
    assets_ignore=".",  # Dash is to load none of them: `assets.install` does
    extra_hot_reload_paths=[str(assets.FOLDER)],
    # Plotly takes longest to arrive, so it must not queue behind our many small modules.
    external_scripts=[
        {"src": delivery.PLOTLY, "id": "plotly", "async": "async", "fetchpriority": "high"}
    ],
    meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
)
app.layout = shell.layout()

server: Flask = app.server
declare_routes()
prefix = app.config.routes_pathname_prefix
server.register_blueprint(routing.blueprint, url_prefix=prefix)
if prefix != "/":  # a platform asks at the root whether the app is alive
    server.add_url_rule("/healthz", view_func=routing.health)
assets.install(app)
delivery.install(server, prefix)
guards.install(app)


def main() -> None:
    """The `peer-pressure-lab` command."""
    command.run(app)


if __name__ == "__main__":
    main()
