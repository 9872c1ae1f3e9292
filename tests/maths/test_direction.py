import math

import pytest
from hypothesis import assume, example, given

from model import Scenario, thresholds
from model.analyses.direction import direction
from tests.support import scenarios


@given(scenarios(["ecstasy"], zeros=False))
def test_the_coefficient_a_matches_its_closed_form(scenario):
    found = direction(scenario)
    assume(found)
    p = scenario.model.named(scenario.cases())
    y = 1 - p.mu / (p.epsilon - p.delta_s)
    critical = (p.gamma + p.tau + p.mu) / y
    w1, w2 = p.mu * (1 + p.delta_v / (p.epsilon - p.delta_s)), p.gamma + p.tau
    w3 = ((p.epsilon * (1 - y) - critical * y) / (p.epsilon - p.delta_s - p.mu) - 1) * w1 - w2
    a = (p.gamma * w1 + p.alpha * w2 + critical * w3) / w1
    assert (found.value, found.a) == pytest.approx((critical[0], a[0]), rel=1e-4)


@given(scenarios(["tobacco-peer-relapse"], zeros=False))
@example(Scenario.of("tobacco-peer-relapse", beta_prime=0.42))
def test_peer_relapse_is_backward_when_relapse_is_strong(scenario):
    p = scenario.parameters
    backward = p["beta_prime"] > (p["gamma"] + p["mu"]) ** 2 / p["gamma"]
    assert direction(scenario).name == ("backward" if backward else "forward")
    assert (thresholds(scenario)["Re"] is not None) == backward


def test_a_coefficient_that_is_zero_to_rounding_decides_nothing():
    found = direction(Scenario.of("tobacco-peer-relapse", beta_prime=0.25**2 / 0.15))
    assert (found.a, found.name) == (0, "neither")


@given(scenarios())
def test_the_coefficient_is_a_number_and_belongs_to_R0_of_1(scenario):
    if found := direction(scenario):
        at = scenario.with_values({scenario.model.contact: found.value})
        assert math.isfinite(found.a)
        assert thresholds(at)["R0"] == pytest.approx(1, rel=1e-3)
