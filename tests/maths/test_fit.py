import numpy as np
import pytest

from components.survey.examples import EXAMPLES
from model import InputError, Scenario, fit
from tests.support import long_run, preset


def synthetic(truth, years, noise, seed=0):
    times = np.arange(years) * truth.model.family.units_per_year
    use = long_run(truth, times[-1], t_eval=times).y[truth.model.users]
    noisy = use + np.random.default_rng(seed).normal(0, noise, years)
    return (1980 + np.arange(years)).tolist(), noisy.clip(0, 1).tolist()


@pytest.mark.parametrize(
    ("model", "values", "start"),
    [
        ("tobacco-vital", {"beta": 0.4, "gamma": 0.5}, (0.95, 0.05, 0)),
        ("ecstasy", {"epsilon": 0.05, "tau": 0.022}, (0.87, 0.08, 0.05, 0)),
    ],
)
def test_known_parameters_are_recovered_from_noisy_data(model, values, start):
    data = synthetic(Scenario.of(model, start=start, **values), 45, 0.004)
    found = fit(Scenario.of(model), *data, list(values))
    assert (found.follows, found.converged, found.confounded) == (True, True, ())
    for estimate, truth in zip(found.estimates, [*values.values(), 0.05], strict=True):
        assert estimate.value == pytest.approx(truth, rel=0.08)
        assert estimate.determined


def test_the_intervals_cover_the_truth_about_as_often_as_they_claim():
    truth = Scenario.of("tobacco-vital", beta=0.4, start=(0.95, 0.05, 0))
    fits = [fit(truth, *synthetic(truth, 25, 0.01, seed), ["beta"]) for seed in range(60)]
    assert 52 <= sum(f.estimates[0].low < 0.4 < f.estimates[0].high for f in fits) <= 59


def test_a_pair_that_cannot_be_identified_is_caught():
    """While few use, quitting under pressure and quitting unprompted look the same."""
    truth = preset("dies-out", start=(0.89, 0.08, 0.03, 0))
    found = fit(truth, *synthetic(truth, 15, 0.0005), ["gamma", "tau"])
    assert ("gamma", "tau") in found.confounded
    assert not found.estimates[0].determined


def test_constant_rates_cannot_follow_the_rise_and_fall_of_smoking():
    series = EXAMPLES["smoking-us"]
    assert not fit(Scenario.of("tobacco-vital"), series.years, series.shares).follows


@pytest.mark.parametrize(
    ("years", "shares"),
    [
        ([1, 2, 3], [0.1] * 3),
        ([1, 2, 2, 3], [0.1] * 4),
        ([1, 2, 3, 4], [0.1] * 3),
        ([1, 2, 3, 4], [7] * 4),
    ],
)
def test_bad_series_are_refused(years, shares):
    with pytest.raises(InputError):
        fit(Scenario.of(), years, shares)
