import numpy as np
import pytest

from model import InputError, Scenario, basins, regimes
from tests.support import independent_outcome, preset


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
