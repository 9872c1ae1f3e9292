import numpy as np
import pytest

from model import Scenario, campaign
from tests.support import long_run, preset


@pytest.mark.parametrize("begin", [0, 60, 400])
def test_the_shortest_campaign_is_just_long_enough(begin):
    scenario = Scenario.of()
    shortest = campaign(scenario, begin=begin).shortest
    for factor, lasts in ((0.995, True), (1.005, False)):
        state = long_run(scenario, begin or 1e-12).y[:, -1]
        state = long_run(Scenario.of(epsilon=0.0391 / 2), factor * shortest, state).y[:, -1]
        assert (long_run(scenario, 20_000, state).y[2, -1] > 0.5) == lasts
        found = campaign(scenario, begin=begin, end=begin + factor * shortest)
        assert found.fate.lasts is lasts
        if found.end < 600:
            at_end = found.run.states[found.run.time == found.end][0]
            assert at_end == pytest.approx(state, abs=1e-6)


def test_waiting_costs_and_can_be_too_late():
    assert (np.diff(campaign(Scenario.of()).durations[:15]) > 0).all()
    weak = campaign(Scenario.of(), strength=20).durations
    assert weak[0] > 0
    assert np.isnan(weak[-1])


def test_no_campaign_lasts_while_R0_is_above_1():
    assert campaign(preset("endemic"), ["phi", "alpha", "tau"], 1000).shortest is None
