"""Calls a panel as the browser does."""

import json

from components.page.panel import request_body


def ask(client, name, query=""):
    """The panel's reply, and its content as one JSON text."""
    response = client.post("/_dash-update-component", json=request_body(name, query))
    assert response.status_code == 200
    (props,) = response.json["response"].values()
    return props["reply"], json.dumps(props.get("children"), ensure_ascii=False)


def text_of(client, name, query=""):
    reply, content = ask(client, name, query)
    assert reply == {"serial": 1}
    return content
