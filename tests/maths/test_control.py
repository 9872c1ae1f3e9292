import numpy as np
import pytest
from hypothesis import given, settings

from model import MODELS, InputError, Scenario, fate, optimal_control
from model.analyses import choi
from model.analyses import control as control_module
from model.analyses.control import Grid, Problem
from tests.support import REFERENCE, from_reference, long_run, scenarios

CONTROLLED = [name for name, model in MODELS.items() if model.controls]


@pytest.mark.parametrize("case", REFERENCE["control"])
def test_optimal_control_matches_the_reference(case):
    policy = optimal_control(
        from_reference(case), case["controls"], case.get("weights"), form=case.get("u4")
    )
    assert policy.converged
    assert policy.objective == pytest.approx(case["objective"], rel=5e-4)
    assert policy.costs == pytest.approx(case["costs"], rel=5e-3, abs=0.05)


def test_table_2_is_near_the_printed_one():
    for number, printed in choi.PRINTED.items():
        assert choi.costs(number, 100) == pytest.approx(printed, abs=0.3)


@pytest.mark.parametrize("weight", [0.01, 1, 100, 3000, 100_000])
@pytest.mark.parametrize(
    "scenario", [choi.SCENARIOS[1], Scenario.of(), Scenario.of("tobacco-rehab")], ids=range(3)
)
def test_it_converges_at_any_weight(scenario, weight):
    for strategy in scenario.model.strategies:
        policy = optimal_control(scenario, strategy.controls, [weight] * len(strategy.controls))
        assert policy.converged
        assert 0 <= policy.efforts.min() <= policy.efforts.max() <= 1


@settings(max_examples=25)
@given(scenarios(CONTROLLED))
def test_the_adjoint_matches_finite_differences(scenario):
    controls, rng = scenario.model.controls, np.random.default_rng(0)
    grid = Grid(Problem(scenario, controls, (2.0,) * len(controls), 1000, "boost"), 12)
    efforts, direction = rng.uniform(0.2, 0.8, (2, 12, len(controls)))
    ahead, behind = (grid.evaluate(efforts + h * direction)[0] for h in (1e-6, -1e-6))
    slope = (grid.evaluate(efforts)[1] * direction).sum()
    assert slope == pytest.approx((ahead - behind) / 2e-6, rel=1e-5, abs=1e-2)


def test_no_intervention_is_the_plain_model():
    scenario = choi.SCENARIOS[3]
    assert optimal_control(scenario, []).states[-1] == pytest.approx(
        long_run(scenario, 240).y[:, -1]
    )
    assert fate(scenario).lasts


def test_running_out_of_work_is_reported(monkeypatch):
    monkeypatch.setattr(control_module, "_WORK", 1)
    assert not optimal_control(Scenario.of(horizon=599), weights=[301, 301]).converged


@pytest.mark.parametrize(
    ("scenario", "arguments", "named"),
    [
        (Scenario.of(), {"weights": [0, 1]}, "weights"),
        (Scenario.of(), {"weights": [1]}, "one number for each"),
        (Scenario.of(), {"controls": ["u9"]}, "controls must be one of"),
        (Scenario.of(), {"controls": ["u1", "u1"]}, "twice"),
        (Scenario.of(phi=20, horizon=12_000), {}, "at most 48,000"),
        (Scenario.of("tobacco-rehab-reduced"), {}, "no controls"),
    ],
)
def test_bad_problems_are_refused(scenario, arguments, named):
    with pytest.raises(InputError, match=named):
        optimal_control(scenario, **arguments)
