"""How often the fit's test and bands are right, on series that the model itself made."""

from typing import Literal, NamedTuple

import numpy as np

from model import Scenario, fit
from model.dynamics.trajectory import simulate
from model.support.arrays import Floats

SERIES, AHEAD = 200, 8


class Trial(NamedTuple):
    """A `noise` above 1 is a sample size. With `changes`, beta falls to 0.06 after 15 years."""

    name: str
    truth: Scenario
    years: range
    noise: float
    free: list[str] | None = None
    changes: int | Literal["auto"] = 0


def tobacco(beta: float, share: float) -> Scenario:
    return Scenario.of("tobacco-vital", beta=beta, start=(1 - share, share, 0))


TRIALS = [
    Trial("7 points, level", tobacco(0.1155, 0.025), range(0, 19, 3), 0.0035),
    Trial("7 points, ecstasy taking off", Scenario.of(), range(0, 19, 3), 0.005),
    Trial("20 points, rising, one rate", tobacco(0.4, 0.05), range(20), 0.01, ["beta"]),
    Trial("20 points, falling", tobacco(0.1, 0.3), range(20), 0.01),
    Trial("20 points, samples of 1,000", tobacco(0.1, 0.3), range(20), 1000),
    Trial("30 points, one change", tobacco(0.2, 0.3), range(30), 0.01, ["beta"], 1),
    Trial("The same with auto", tobacco(0.2, 0.3), range(30), 0.01, ["beta"], "auto"),
]


def use(scenario: Scenario, years: Floats, steps: bool) -> Floats:
    model, step = scenario.model, 15 if steps else years[-1]
    times = np.append(years.clip(0, step), step) * model.family.units_per_year
    (run,) = simulate(model, scenario.cases(), np.array([scenario.start]), times)
    if steps:
        later = scenario.cases({"beta": np.array([0.06])})
        run[:-1][years > step] = simulate(model, later, run[-1:], years[years > step] - step)[0]
    shares: Floats = model.use(run[:-1])
    return shares


def shares_right(trial: Trial) -> Floats:
    """The false alarms, and how often each band holds what it is for."""
    years, random = [*trial.years, trial.years[-1] + AHEAD], np.random.default_rng(0)
    truth, outcomes = use(trial.truth, np.array(years, float), bool(trial.changes)), []
    sizes = [trial.noise] * len(trial.years) if trial.noise > 1 else None
    for _ in range(SERIES):
        if sizes:
            seen = random.binomial(int(trial.noise), truth) / trial.noise
        else:
            seen = random.normal(truth, trial.noise).clip(0, 1)
        found = fit(
            Scenario.default(trial.truth.model),
            trial.years,
            seen[:-1].tolist(),
            trial.free,
            changes=trial.changes,
            project=years[-1],
            sizes=sizes,
        )
        ahead = found.projection
        assert ahead
        survey = ahead.survey_low[-1] <= seen[-1] <= ahead.survey_high[-1]
        outcomes.append([not found.follows, ahead.low[-1] <= truth[-1] <= ahead.high[-1], survey])
    return np.asarray(np.mean(outcomes, axis=0))


if __name__ == "__main__":
    print("False alarms (at most 10%); cover of the true share and of a survey (90% to 98%)")
    for trial in TRIALS:
        print(f"{trial.name:32}", *(f"{share:7.1%}" for share in shares_right(trial)), flush=True)
