"""The command keeps its flags."""

import subprocess

import pytest

from benchmarks.harness import COMMAND, fetch, running
from tests.support import ROOT


@pytest.mark.parametrize("flags", [("--host", "127.0.0.1"), ("--debug",)], ids=["host", "debug"])
def test_it_serves_on_the_port_that_it_is_given(flags):
    with running([*COMMAND, *flags]) as (address, _):
        page = fetch(address).read().decode()
    assert "<title>Peer Pressure Lab</title>" in page
    assert ('"ui":true' in page) == ("--debug" in flags)


def test_port_0_picks_a_free_one_and_prints_it():
    with subprocess.Popen([*COMMAND[:-1], "0"], cwd=ROOT, stdout=subprocess.PIPE, text=True) as app:
        try:
            (address,) = (word for word in app.stdout.readline().split() if "://" in word)
            assert fetch(address + "healthz").status == 200
        finally:
            app.kill()
