"""Under load, a slider's update goes first and other work is told to come back."""

import runpy
import threading

import pytest

from benchmarks.harness import ROOT
from components import workload
from tests.web.panels import ask


def test_heavy_work_is_told_to_retry_while_sliders_go_on(client, monkeypatch):
    monkeypatch.setattr(workload.HEAVY, "patience", 0.01)
    monkeypatch.setattr("components.api.routing.PATIENCE", 0.01)
    with workload.HEAVY.turn():
        assert ask(client, "regimes", "tau=0.01234")[0]["busy"]
        assert client.get("/api/v1/regimes").headers["Retry-After"]
        assert ask(client, "run", "tau=0.01234")[0] == {"serial": 1}
    assert ask(client, "regimes", "tau=0.01234")[0] == {"serial": 1}


def test_a_slider_does_not_queue_behind_frames_or_the_other_panels(client, monkeypatch):
    monkeypatch.setattr(workload.LIGHT, "patience", 0.01)
    with workload.LIGHT.turn(60):
        assert ask(client, "details", "tau=0.01235")[0]["busy"]
        assert client.get("/_frames/any/phi?tau=0.01235").status_code == 204
        assert ask(client, "run", "tau=0.01235")[0] == {"serial": 1}
    assert client.get("/_frames/any/phi?tau=0.01235").status_code == 200


def test_gunicorn_has_threads_to_spare_and_outwaits_a_router():
    pytest.importorskip("gunicorn")
    settings = runpy.run_path(str(ROOT / "gunicorn.conf.py"))
    assert settings["threads"] > workload.HEAVY.places + workload.LIGHT.places
    assert settings["keepalive"] > 90
    assert settings["worker_connections"] > 10 * settings["threads"]


def test_identical_requests_are_computed_once():
    lane, calls, answers = workload.Lane(places=9, patience=30), [], []

    def compute():
        calls.append(threading.Event().wait(0.05))
        return workload.Answer(b"the answer")

    threads = [
        threading.Thread(
            target=lambda: answers.append(workload.shared(("key",), compute, lane.turn()))
        )
        for _ in range(8)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (len(calls), answers) == (1, [(b"the answer", False)] * 8)
