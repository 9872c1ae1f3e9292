from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components import link as links
from components.link.options import OPTIONS
from model import MODELS, Scenario
from tests.support import scenarios


@settings(max_examples=200)
@given(scenarios(decades=4), st.floats(1e-9, 1000))
def test_a_scenario_survives_the_round_trip_exactly(scenario, horizon):
    scenario = scenario.change(horizon=horizon)
    assert links.read(links.scenario_query(scenario)).checked().scenario == scenario


def test_the_defaults_of_version_1_never_change():
    assert links.read("v=1").scenario == Scenario.of(
        "ecstasy", epsilon=0.0391, delta_s=0.032, phi=0.275, gamma=0.011, tau=0.016, alpha=0.5,
        delta_v=0.05, mu=0.007, start=(0.85, 0.08, 0.07, 0), horizon=600,
    )  # fmt: skip
    assert links.read("v=1&model=tobacco-rehab").scenario == Scenario.of(
        "tobacco-rehab", beta=0.625, gamma=0.15, delta=0.89, g=0.5, ell=1, mu=0.1,
        start=(0.79, 0.21, 0, 0), horizon=30,
    )  # fmt: skip


def test_tracking_keys_are_ignored():
    assert links.read("utm_source=x&fbclid=1&gclid=2&phi=1e-1").checked().scenario.values[2] == 0.1


@pytest.mark.parametrize(
    ("query", "key", "message"),
    [
        ("phy=1", "phy", "Did you mean “phi”?"),
        ("Phi=1", "Phi", "Did you mean “phi”?"),
        ("beta=1", "beta", "not a parameter of ecstasy"),
        ("phi=nan", "phi", "must be a number"),
        ("phi=1_0", "phi", "must be a number"),
        ("phi=1e999", "phi", "from 0 to 20"),
        ("phi=1&phi=2", "phi", "more than once"),
        ("start=1,1,0,0", "start", "add up to 1"),
        ("v=2", "v", "newer release"),
        ("model=extasy", "model", "Did you mean “ecstasy”?"),
        ("pin=phi%3D-1", "pin", "pin: phi must be"),
        ("pin=model%3Dtobacco-vital", "pin", "same model"),
    ],
)
def test_a_problem_is_named_and_the_rest_is_read(query, key, message):
    link = links.read(f"{query}&tau=0.02")
    assert list(link.problems) == [key]
    assert message in link.problems[key]
    assert link.scenario == Scenario.of(tau=0.02)


KEYS = [*OPTIONS, *links.scenario_keys(MODELS["ecstasy"]), "v", "beta"]
TEXTS = st.text(max_size=12) | st.floats().map(repr) | st.text("0123456789,.-e:", max_size=20)


@settings(max_examples=500)
@given(st.lists(st.tuples(st.sampled_from(KEYS) | st.text(), TEXTS)).map(urlencode) | st.text())
def test_any_query_can_be_read_and_what_is_kept_is_clean(query):
    link = links.read(query)
    again = links.read(link.query())
    assert (again.scenario, again.values, again.problems) == (link.scenario, link.values, {})
