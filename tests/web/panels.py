"""Calls a panel as the browser does."""

import json


def request_body(name, query, serial=1, **more):
    """What Dash posts to ask for a panel."""
    component, pattern = {"panel": name}, '{"panel":["MATCH"]}'
    asked = {"query": query, "serial": serial, **more}
    return {
        "output": f"..{pattern}.children...{pattern}.reply..",
        "outputs": [{"id": component, "property": each} for each in ("children", "reply")],
        "inputs": [{"id": component, "property": "request", "value": asked}],
        "state": [{"id": component, "property": "id", "value": component}],
        "changedPropIds": [f'{{"panel":"{name}"}}.request'],
    }


def ask(client, name, query="", **more):
    """The panel's reply, and its content as one JSON text."""
    response = client.post("/_dash-update-component", json=request_body(name, query, **more))
    assert response.status_code == 200
    (props,) = response.json["response"].values()
    return props["reply"], json.dumps(props.get("children"), ensure_ascii=False)


def text_of(client, name, query=""):
    reply, content = ask(client, name, query)
    if reply.get("draft"):
        reply, content = ask(client, name, query, finish=True)
    assert reply == {"serial": 1}
    return content
