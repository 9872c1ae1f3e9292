"""Calls a panel as the browser does."""

import json


def request_body(name, query, serial=1):
    """What Dash posts to ask for a panel."""
    component, pattern = {"panel": name}, '{"panel":["MATCH"]}'
    asked = {"query": query, "serial": serial}
    return {
        "output": f"..{pattern}.children...{pattern}.reply..",
        "outputs": [{"id": component, "property": each} for each in ("children", "reply")],
        "inputs": [{"id": component, "property": "request", "value": asked}],
        "state": [{"id": component, "property": "id", "value": component}],
        "changedPropIds": [f'{{"panel":"{name}"}}.request'],
    }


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
