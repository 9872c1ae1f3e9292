import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from model import InputError, Scenario, bifurcation, equilibria
from model.analyses.bifurcation import _diagram, interesting_range
from tests.support import preset, scenarios


def test_the_endemic_branch_is_one_curve_through_the_fold():
    diagram = bifurcation(Scenario.of())
    (branch,) = [b for b in diagram.branches if b.kind == "endemic"]
    fold, threshold = diagram.points
    assert threshold.kind == "transcritical"
    assert threshold.value == pytest.approx(0.034 / (1 - 0.007 / 0.0071), rel=1e-7)
    assert branch.values.min() == pytest.approx(fold.value)
    assert sorted(branch.values[[0, -1]]) == pytest.approx([threshold.value, 20])
    assert np.count_nonzero(np.diff(branch.stable)) == 1
    assert np.array(diagram.bistable) == pytest.approx(np.array([[fold.value, threshold.value]]))


def test_both_thresholds_are_found_in_epsilon():
    points = bifurcation(Scenario.of(), "epsilon").points
    crossings = [p.value for p in points if p.kind == "transcritical"]
    assert crossings == pytest.approx([0.039, 0.032 + 0.007 / (1 - 0.034 / 0.275)], rel=1e-7)


def test_a_branch_that_touches_no_other_is_found():
    diagram = bifurcation(preset("no-core"))
    assert [p.kind for p in diagram.points] == ["fold"]
    (branch,) = [b for b in diagram.branches if b.kind == "endemic"]
    assert branch.states[:, 2].min() > 0.01


@settings(max_examples=150)
@given(scenarios(), st.data())
def test_branches_are_connected_and_hold_every_equilibrium(scenario, data):
    parameter = data.draw(st.sampled_from(scenario.model.parameters))
    diagram = bifurcation(scenario, parameter.name)
    value = scenario.parameters[parameter.name]
    crossings = 0
    for branch in diagram.branches:
        steps = np.abs(np.diff(branch.states.clip(-2, 2), axis=0)).max(axis=1)
        assert steps[branch.values[1:] * branch.values[:-1] > 1e-18].max(initial=0) <= 0.0101
        crossings += np.count_nonzero(np.diff(branch.values > value))
    assert crossings == len(equilibria(scenario)) or value in parameter.limits


@settings(max_examples=100)
@given(scenarios(["ecstasy", "tobacco-peer-relapse"], zeros=False), st.data())
def test_something_changes_across_every_special_point(scenario, data):
    name = data.draw(st.sampled_from(scenario.model.parameter_names))
    for point in bifurcation(scenario, name).points:
        before, after = (
            [
                (e.kind, sum(z.real > 0 for z in e.eigenvalues))
                for e in equilibria(scenario.with_values({name: point.value * factor}))
            ]
            for factor in (1 - 1e-6, 1 + 1e-6)
        )
        assert before != after
        assert (
            abs(len(before) - len(after)) == {"fold": 2, "transcritical": 1, "hopf": 0}[point.kind]
        )


def test_the_varied_parameter_the_start_and_the_horizon_recompute_nothing():
    scenario = Scenario.of(tau=0.0161)
    first = bifurcation(scenario)
    misses = _diagram.cache_info().misses
    moved = scenario.with_values({"phi": 1.3}).change(start=(0.5, 0.3, 0.2, 0), horizon=12)
    assert bifurcation(moved) is first
    assert _diagram.cache_info().misses == misses
    assert bifurcation(scenario.with_values({"alpha": 0.41})) is not first


def test_the_cache_is_bounded():
    for k in range(_diagram.cache_info().maxsize + 5):
        bifurcation(Scenario.of("tobacco-vital", gamma=0.1 + k / 1000))
    assert _diagram.cache_info().currsize == _diagram.cache_info().maxsize


def test_the_chosen_range_shows_fold_and_threshold():
    scenario = Scenario.of()
    low, high = interesting_range(bifurcation(scenario), scenario.model.parameter("phi"))
    assert low < 0.0363 < 2.414 < high < 20


@pytest.mark.parametrize("arguments", [("phy",), ("phi", 2, 1), ("phi", 0, 21), ("mu", 0, 1)])
def test_a_bad_range_is_refused(arguments):
    with pytest.raises(InputError):
        bifurcation(Scenario.of(), *arguments)


def test_a_state_that_attracts_with_a_zero_eigenvalue_is_stable():
    diagram = bifurcation(Scenario.of(epsilon=0.039))
    (empty,) = [branch for branch in diagram.branches if branch.kind == "core-free"]
    assert empty.stable.all()
    assert diagram.bistable
