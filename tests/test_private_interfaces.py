"""What we rely on in Dash and Numba beyond their documentation. Run these before raising a cap."""

import gzip
import json
import subprocess
import sys

from dash import html

from components.page.widgets import Live
from tests.support import ROOT
from tests.web.panels import request_body


def test_a_widget_is_sent_in_the_form_of_dashs_own_components():
    ours, theirs = Live("name", "text").to_plotly_json(), html.P("text").to_plotly_json()
    assert {key: type(value) for key, value in ours.items()} == {
        key: type(value) for key, value in theirs.items()
    }


def test_a_panel_is_answered_whatever_dash_adds_to_its_requests(client):
    body = request_body("check", "") | {"new": 1, "changedPropIds": []}
    body["inputs"][0]["new"] = 1
    assert client.post("/_dash-update-component", json=body).status_code == 200


def test_a_compressed_request_is_not_unpacked(client):
    body = gzip.compress(json.dumps(request_body("check", "")).encode())
    headers = {"Content-Encoding": "gzip", "Content-Type": "application/json"}
    assert client.post("/_dash-update-component", data=body, headers=headers).status_code == 400


def test_numba_compiles_helpers_without_reference_counting():
    script = """
import numba, numpy as np
from model.kernels import jit

@jit.allocator
def counted(): return np.ones(1)

@jit.helper
def uncounted(): return np.ones(1)

before = numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE
jit.preload(); jit.load()
print(before == (numba.config.CACHE_DIR, numba.config.LOOP_VECTORIZE))
print(numba.njit(lambda: counted()[0])())
try: numba.njit(lambda: uncounted()[0])()
except numba.TypingError: print("refused")
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed.split() == ["True", "1.0", "refused"]
