import numpy as np
import pytest
from hypothesis import given, settings

from model import MODELS, InputError, Scenario, campaign, fate, levers, optimal_control
from model.analyses import choi
from model.analyses import control as control_module
from model.analyses.control import Grid, Problem
from model.analyses.sweep import sweep
from tests.support import REFERENCE, from_reference, long_run, preset, scenarios

CONTROLLED = [name for name, model in MODELS.items() if model.controls]


def test_the_ranking_matches_the_reference():
    ranking = levers(Scenario.of())
    tips = {lever.parameter.name: lever.tips_at for lever in ranking.levers}
    assert tips == pytest.approx(REFERENCE["levers"][0]["tips_at"], rel=2e-5)
    assert list(tips) == ["epsilon", "delta_s", "phi", "tau", "alpha", "gamma", "delta_v"]
    folds = {p["vary"]: p["value"] for p in REFERENCE["special_points"][:7]}
    ends = {lever.parameter.name: lever.eradicates_at for lever in ranking.levers}
    assert ends == pytest.approx(folds, rel=2e-5)


def test_levers_that_cannot_or_need_not():
    found = {each.parameter.name: each for each in levers(Scenario.of("tobacco-vital")).levers}
    assert found["beta"].tips_at == pytest.approx(0.625 / 5.4276, rel=1e-3)
    assert (found["delta"].tips_at, found["delta"].eradicates_at) == (None, None)
    calm = levers(preset("no-core"))
    assert (calm.epidemic, calm.possible, calm.levers[0].tips_at) == (False, True, None)
    assert calm.levers[0].eradicates_at == pytest.approx(0.02161074694, rel=1e-5)
    assert not levers(preset("dies-out")).possible


def test_the_reports_own_sweep_is_the_default():
    found = sweep(Scenario.of())
    assert found.values.tolist() == [0.275, 0.255, 0.235, 0.215, 0.195, 0.175]
    assert found.fates.lasting.tolist() == [True] * 5 + [False]
    assert sweep(Scenario.of(), "phi", -0.1).values.tolist() == [0.275, 0.175, 0.075]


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
