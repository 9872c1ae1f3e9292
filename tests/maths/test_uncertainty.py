import numpy as np
import pytest
from scipy import stats

from components.survey.examples import EXAMPLES
from model import InputError, Scenario, fit, stochastic_runs, trajectory, uncertainty
from model.analyses.uncertainty import elasticities, partial_rank_correlations
from model.support.proportions import proportion
from tests.support import long_run, preset


def test_the_share_of_epidemics_when_only_phi_is_rough():
    found = uncertainty(Scenario.of(), {"phi": 50}, 2000)
    assert found.epidemic.share == pytest.approx((0.4125 - 0.1832133) / 0.275, abs=1e-3)
    assert found.correlations[2] > 0.99
    assert np.isnan(np.delete(found.correlations, 2)).all()
    upper = trajectory(Scenario.of(phi=0.275 * 1.25), 61).states[:, 2]
    assert found.bands[3, :, 2] == pytest.approx(upper, abs=2e-3)


def test_correlations_point_the_way_education_does():
    scenario = Scenario.of()
    found = uncertainty(scenario, 20)
    assert np.abs(found.correlations).argmax() == 0
    for parameter, correlation in zip(scenario.model.parameters, found.correlations, strict=True):
        assert parameter.education * correlation <= 0


def test_partial_rank_correlation_against_its_definition():
    rng = np.random.default_rng(0)
    inputs = rng.random((200, 3))
    output = np.exp(inputs[:, 0]) - inputs[:, 1] + rng.random(200)
    ranks, target = stats.rankdata(inputs, axis=0), stats.rankdata(output)
    others = np.column_stack([np.ones(200), ranks[:, 1:]])
    left = [y - others @ np.linalg.lstsq(others, y)[0] for y in (ranks[:, 0], target)]
    assert partial_rank_correlations(inputs, output)[0] == pytest.approx(np.corrcoef(left)[0, 1])


def test_elasticities_against_closed_forms():
    R0, _ = elasticities(Scenario.of("tobacco-peer-relapse"))
    assert pytest.approx([1, -0.6, 0, -0.4], abs=1e-6) == R0
    _, level = elasticities(Scenario.of("tobacco-vital"))
    assert level[0] == pytest.approx(0.1 / 0.625 / 0.7084210526, abs=1e-6)
    assert np.isnan(elasticities(preset("dies-out"))).all()


def test_the_interval_is_clopper_pearson():
    found, expected = proportion(7, 200), stats.binomtest(7, 200).proportion_ci()
    assert (found.low, found.high) == pytest.approx(tuple(expected))


@pytest.mark.parametrize("smokers", [1, 3])
def test_extinction_matches_the_branching_process(smokers):
    start = (1 - smokers / 2000, smokers / 2000, 0)
    scenario = Scenario.of("tobacco-peer-relapse", beta=0.5, start=start, horizon=25)
    found = stochastic_runs(scenario, 2000, 2000).extinction
    assert found.share == pytest.approx(0.5**smokers, abs=0.03)


def test_use_has_not_died_out_while_someone_can_relapse():
    scenario = Scenario.of("tobacco-vital", beta=0, gamma=0, start=(0.99, 0, 0.01), horizon=7)
    assert stochastic_runs(scenario, 100, 2000).extinction.share == pytest.approx(
        1 - np.exp(-0.7), abs=0.03
    )


@pytest.mark.parametrize("scenario", [preset("endemic"), Scenario.of("tobacco-peer-rehab")])
def test_a_large_population_follows_the_equations(scenario):
    found = stochastic_runs(scenario, 200_000, 2)
    expected = long_run(scenario, scenario.horizon, t_eval=found.deterministic.time).y.T
    assert found.counts.mean(axis=0) / 200_000 == pytest.approx(expected, abs=0.012)
    assert (found.counts.sum(axis=2) == 200_000).all()


def test_the_seed_decides_the_runs():
    first, other, _, again = (stochastic_runs(Scenario.of(), 50, 5, s).counts for s in (1, 2, 3, 1))
    assert first is not again
    assert (first == again).all()
    assert (first != other).any()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ((Scenario.of("tobacco-rehab-reduced"),), "no reading"),
        ((Scenario.of(), 10**6, 2000), "limit"),
    ],
)
def test_impossible_runs_are_refused(arguments, named):
    with pytest.raises(InputError, match=named):
        stochastic_runs(*arguments)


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
