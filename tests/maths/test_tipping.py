import numpy as np
import pytest
from hypothesis import assume, example, given

from model import InputError, Scenario, basins, equilibria, regimes, thresholds
from model.analyses.basins import IMPOSSIBLE, plane_of, tipping_points
from model.analyses.bifurcation import cycles
from model.analyses.direction import direction
from model.analyses.hysteresis import hysteresis
from tests.support import long_run, preset, scenarios


def independent_outcome(scenario, start, until=150_000):
    """The lowest and the highest share of users over the last stretch of a very long run."""
    run = long_run(scenario, until, start, t_eval=np.linspace(0.98 * until, until, 600), rtol=1e-7)
    return run.y[scenario.model.users].min(), run.y[scenario.model.users].max()


def test_the_tipping_shares():
    scenario = Scenario.of()
    (point,) = tipping_points(scenario, plane_of(scenario), 2)
    assert point.share == pytest.approx(0.034959, abs=5e-7)
    assert (point.below.lasts, point.above.lasts) == (False, True)
    scenario = Scenario.of(epsilon=0.03, start=(0.6, 0.3, 0.1, 0))
    (point,) = tipping_points(scenario, plane_of(scenario), 1)
    assert point.share == pytest.approx(0.111988, abs=5e-7)


@pytest.mark.parametrize(
    ("scenario", "outcomes", "until"),
    [
        (Scenario.of(), 2, 20_000),
        (preset("three-outcomes"), 3, 40_000),
        (preset("waves"), 1, 15_000),
        (Scenario.of("tobacco-peer-relapse", beta=0.22), 2, 2000),
    ],
)
def test_basin_cells_agree_with_long_runs(scenario, outcomes, until):
    found, users = basins(scenario, size=50), scenario.model.users
    assert len(found.outcomes) == outcomes
    assert set(np.unique(found.cells)) == {IMPOSSIBLE, *range(outcomes)}
    for code, outcome in enumerate(found.outcomes):
        for row, column in np.random.default_rng(1).choice(np.argwhere(found.cells == code), 3):
            start = found.plane.starts(np.array([[found.x[column], found.y[row]]]))[0]
            expected = [(state or outcome.state)[users] for state in (outcome.low, outcome.high)]
            assert independent_outcome(scenario, start, until) == pytest.approx(expected, abs=1e-3)


def test_the_boundary_is_sharper_than_the_cells():
    (boundary,) = basins(Scenario.of(), size=25, extent=0.25).boundaries
    S, I = boundary[np.argsort(boundary[:, 0])].T
    assert np.interp(0.08, S, I) == pytest.approx(0.034959, abs=5e-4)


def test_maps_are_cached_on_what_they_depend_on():
    moved = Scenario.of(start=(0.5, 0.3, 0.2, 0), horizon=10)
    assert basins(moved, size=10) is basins(Scenario.of(), size=10)
    assert basins(moved.change(start=(0.5, 0.3, 0.1, 0.1)), size=10) is not basins(moved, size=10)
    assert regimes(moved.with_values({"phi": 1, "epsilon": 0.1}), size=9) is regimes(moved, size=9)


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        (Scenario.of(), {"core-free", "ecstasy-free", "either", "endemic"}),
        (preset("waves"), {"waves", "endemic", "ecstasy-free"}),
    ],
)
def test_regime_cells_agree_with_long_runs(scenario, expected):
    found = regimes(scenario, size=60)
    assert expected <= {found.regimes[code] for code in np.unique(found.cells)}
    for name in expected:
        inside = np.argwhere(found.cells == found.regimes.index(name))
        for row, column in np.random.default_rng(2).choice(inside, 2):
            there = scenario.with_values({"epsilon": found.x[column], "phi": found.y[row]})
            few = independent_outcome(there, (0.999, 0.000999, 1e-6, 0), 40_000)
            many = independent_outcome(there, (0.1, 0.1, 0.75, 0.05), 40_000)
            lasts = few[1] > 1e-6, many[1] > 1e-6
            assert lasts == {"either": (False, True)}.get(name, (name in ("endemic", "waves"),) * 2)
            assert (many[1] - many[0] > 1e-3) == (name == "waves")


@pytest.mark.parametrize(
    ("scenario", "curve", "point"),
    [
        (Scenario.of(), "fold", (0.0391, 0.03631867768)),
        (Scenario.of(), "fold", (0.02161074694, 0.275)),
        (Scenario.of(), "Rc", (0.039, 1)),
        (Scenario.of(), "R0", (0.102, 0.034 / 0.9)),
        (preset("waves"), "hopf", (0.04, 0.9745724916)),
    ],
)
def test_curves_pass_through_known_points(scenario, curve, point):
    nearest = np.inf
    for line in regimes(scenario).curves[curve]:
        steps = np.linspace(0, 1, 100)[:, None, None]
        filled = line[:-1] + steps * np.diff(line, axis=0)
        nearest = min(nearest, np.abs(filled / point - 1).max(axis=-1).min())
    assert nearest < 2e-3


@pytest.mark.parametrize(
    "call",
    [
        lambda s: basins(s, "I", "I"),
        lambda s: basins(s, size=10_000),
        lambda s: regimes(s, "phi", "phi"),
        lambda s: regimes(s, "mu", x_range=(0, 1)),
    ],
)
def test_bad_maps_are_refused(call):
    with pytest.raises(InputError):
        call(Scenario.of())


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


def test_the_range_of_the_waves_along_the_diagram():
    (family,) = cycles(preset("waves"), "phi")
    assert family.values.max() < 0.97457
    assert np.interp(0.75, family.values, family.high[:, 2]) == pytest.approx(0.0968, abs=1e-3)
    assert np.interp(0.75, family.values, family.periods) == pytest.approx(207.4, rel=0.01)
    assert cycles(Scenario.of(), "phi") == ()


def test_undoing_the_cause_does_not_undo_the_epidemic():
    loop = hysteresis(Scenario.of())
    use = loop.states[:, 2]
    assert use[0] < 1e-6
    assert use[loop.legs == 1][-1] == pytest.approx(
        equilibria(Scenario.of())[-1].state[2], abs=1e-4
    )
    assert loop.values[(use > 0.1).argmax()] == pytest.approx(2.414, rel=0.1)
    assert loop.values[(loop.legs == 2) & (use < 0.01)][0] == pytest.approx(0.0363, rel=0.06)
    assert use[-1] < 1e-6
    assert loop.needed_trickle


def test_a_forward_bifurcation_has_no_hysteresis():
    loop = hysteresis(Scenario.of("tobacco-vital"))
    assert loop.states[loop.legs == 1][-1] == pytest.approx(loop.states[0], abs=1e-4)
