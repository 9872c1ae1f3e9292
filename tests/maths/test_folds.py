import numpy as np
import pytest

from model import Scenario
from model.dynamics.folds import folds_along, lowest_fold


@pytest.mark.parametrize(
    ("model", "vary"),
    [
        ("ecstasy", "epsilon"),
        ("ecstasy", "tau"),
        ("tobacco-peer-relapse", "gamma"),
        ("tobacco-peer-relapse", "beta_prime"),
    ],
)
def test_folds_found_from_their_neighbours_are_those_of_a_full_search(model, vary):
    scenario = Scenario.of(model)
    cases = scenario.cases({vary: np.geomspace(*scenario.model.parameter(vary).usual, 241)})
    exact = lowest_fold(scenario.model, cases, 40)
    assert 0 < np.isnan(exact).sum() < len(exact)
    assert folds_along(scenario.model, cases) == pytest.approx(exact, rel=1e-3, nan_ok=True)
