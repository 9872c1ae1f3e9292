"""Fits parameters and the starting prevalence to a survey, and says how far to trust that."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import combinations

import numpy as np

from ..definition.declaration import Model
from ..definition.scenario import Scenario
from ..dynamics.trajectory import simulate
from ..support.arrays import Floats
from ..support.cache import remembered
from ..support.errors import InputError
from ..support.tables import Table, Tabular, from_records

MAX_POINTS = 1000
START = "start"  # the name under which the starting prevalence is estimated
_SMALLEST = 1e-6
_CANDIDATES, _DESCENTS = 96, 4
_STEP = 1e-4  # for derivatives, in the logarithm of a rate
_FINEST_SURVEY = 5e-4  # no survey is more precise than this, however well it is fitted


@dataclass(frozen=True)
class Estimate:
    """`low` and `high` bound a 95% interval from the fit's curvature, cut off at the limits.

    It is not `determined` if the interval spans more than a factor of 10 (for a share, more
    than half of 0 to 1). `at_limit` says that the fit would have gone further if it could.
    """

    name: str
    value: float
    low: float
    high: float
    determined: bool
    at_limit: bool


@dataclass(frozen=True)
class Fit(Tabular):
    """`scenario` has the estimates, and a horizon that spans the `years`.

    `confounded` lists the pairs of estimates that can stand in for each other. `follows` is false
    when the curve misses the points by more than noise would.
    """

    scenario: Scenario
    years: Floats
    observed: Floats
    fitted: Floats
    estimates: tuple[Estimate, ...]
    confounded: tuple[tuple[str, str], ...]
    rmse: float
    follows: bool
    converged: bool

    def tables(self) -> dict[str, Table]:
        points: Table = {
            "year": self.years,
            "observed": self.observed,
            "fitted": self.fitted,
            "residual": self.observed - self.fitted,
        }
        return {"fit": points, "estimates": from_records(map(asdict, self.estimates))}


def usual_parameters(model: Model) -> tuple[str, ...]:
    """The contact rate, and the first rate at which users quit, if there is one."""
    users = {model.class_names[k] for k in model.user_classes}
    leaving = [flow for flow in model.flows if flow.source in users and flow.target not in users]
    quitting = (p.name for p in model.levers if any(p.name in flow.rate.names for flow in leaving))
    return model.contact, *[name for name in quitting if name != model.contact][:1]


def fit(
    scenario: Scenario,
    years: Sequence[float],
    shares: Sequence[float],
    parameters: Sequence[str] | None = None,
) -> Fit:
    """Bounded least squares, from the scenario's values and from several other starts.

    `years` are calendar years, whatever the model's unit of time, and the run starts in the first.
    The first class makes room for the users, whose classes keep their proportions; any other starts
    as in the scenario.
    """
    model = scenario.model
    chosen = usual_parameters(model) if parameters is None else dict.fromkeys(parameters)
    names = tuple(model.parameter(name, "fit").name for name in chosen)
    if len(years) != len(shares):
        raise InputError(
            f"years and shares must be equally long, not {len(years)} and {len(shares)}."
        )
    if not len(names) + 2 <= len(years) <= MAX_POINTS:
        raise InputError(
            f"years: fitting {len(names)} parameters and the start takes from {len(names) + 2} to "
            f"{MAX_POINTS:,} points, not {len(years)}. Fit fewer parameters, or use more years."
        )
    if not (np.diff(years) > 0).all():
        raise InputError("years must rise, with one share for each.")
    if not all(0 <= share <= 1 for share in shares):
        raise InputError("shares must be from 0 to 1.")
    span, longest = years[-1] - years[0], model.family.max_horizon / model.family.units_per_year
    if not span <= longest:
        raise InputError(f"years may span at most {longest:,.0f} years.")
    horizon = span * model.family.units_per_year
    return _fit(scenario.change(horizon=horizon), tuple(years), tuple(shares), names)


class _Unknowns:
    """The estimates as one vector: logarithms of the rates and of the start, and plain shares."""

    def __init__(self, scenario: Scenario, names: tuple[str, ...], times: Floats) -> None:
        model = scenario.model
        self.scenario, self.names, self.times = scenario, names, times
        self.parameters = [model.parameter(name) for name in names]
        users = np.array(scenario.start)[model.user_classes]
        self.room = scenario.start[0] + float(users.sum())
        self.mix = users / users.sum() if users.any() else np.full(len(users), 1 / len(users))
        if self.room < 1e-3:
            raise InputError("start leaves no room for users. Lower the other starting shares.")
        self.logged = np.array([*(p.is_rate for p in self.parameters), True])
        sizes = [*(abs(p.default) or 1 for p in self.parameters), 1]
        self.smallest = np.minimum(_SMALLEST, 1e-3 * np.array(sizes))
        self.low, self.high = self.encode([*(p.limits for p in self.parameters), (0, self.room)])

    def encode(self, columns: Sequence[Sequence[float]]) -> Floats:
        """Rows of vectors, from one sequence of values per unknown."""
        values = np.array(columns, dtype=float).T
        return np.where(self.logged, np.log(np.maximum(values, self.smallest)), values)

    def decode(self, vectors: Floats) -> Floats:
        return np.where(self.logged, np.exp(vectors), vectors)

    def arguments(self, vectors: Floats) -> tuple[Floats, Floats]:
        *rates, users = self.decode(vectors).T
        starts = np.tile(self.scenario.start, (len(vectors), 1))
        starts[:, self.scenario.model.user_classes] = np.outer(users, self.mix)
        starts[:, 0] = np.maximum(self.room - users, 0)
        return self.scenario.cases(dict(zip(self.names, rates, strict=True))), starts

    def curves(self, vectors: Floats, tolerance: float) -> Floats:
        """The users' share (vectors, times), or NaN for a run that swings too often to follow."""
        model, budget = self.scenario.model, 2000 * len(vectors)
        runs = simulate(
            model, *self.arguments(vectors), self.times, tolerance, budget, strict=False
        )
        curves: Floats = model.use(runs)
        return curves

    def jacobian(self, vector: Floats, tolerance: float) -> Floats:
        steps = np.where(vector + _STEP > self.high, -_STEP, _STEP)
        curves = self.curves(np.vstack([vector, vector + np.diag(steps)]), tolerance)
        jacobian: Floats = np.nan_to_num((curves[1:] - curves[0]).T / steps)
        return jacobian


@remembered(16)
def _fit(
    scenario: Scenario, years: tuple[float, ...], shares: tuple[float, ...], names: tuple[str, ...]
) -> Fit:
    from scipy.optimize import (
        OptimizeResult,
        least_squares,
    )  # slow to import, and not needed at first
    from scipy.stats import qmc

    model, observed = scenario.model, np.array(shares)
    unknowns = _Unknowns(
        scenario, names, (np.array(years) - years[0]) * model.family.units_per_year
    )
    size = max(*shares, 1e-3)  # so that the solver's tolerances mean the same for any series

    def descend(guess: Floats, tolerance: float, evaluations: int) -> OptimizeResult:
        def residuals(vector: Floats) -> Floats:
            misses = unknowns.curves(vector[None], tolerance)[0] - observed
            return np.asarray(np.nan_to_num(misses, nan=1) / size)

        def jacobian(vector: Floats) -> Floats:
            return unknowns.jacobian(vector, tolerance) / size

        bounds = unknowns.low, unknowns.high
        return least_squares(
            residuals,
            guess.clip(*bounds),
            jacobian,
            bounds,
            ftol=100 * tolerance,
            max_nfev=evaluations,
        )

    first = min(max(shares[0], 1e-4), unknowns.room)
    (own,) = unknowns.encode([*([scenario.parameters[name]] for name in names), [first]])
    low, high = unknowns.encode([*(p.usual for p in unknowns.parameters), (first, first)])
    candidates = low + (high - low) * qmc.LatinHypercube(len(own), rng=0).random(_CANDIDATES)
    misses = ((unknowns.curves(candidates, 1e-4) - observed) ** 2).sum(axis=1)
    guesses = [own, *candidates[np.argsort(misses)[:_DESCENTS]]]
    rough = min((descend(guess, 1e-6, 20) for guess in guesses), key=lambda result: result.cost)
    best = descend(rough.x, 1e-8, 300)

    (fitted,) = unknowns.curves(best.x[None], 1e-8)
    if np.isnan(fitted).any():
        raise InputError(
            "The fitted model swings too often to follow. Fit fewer years or slower rates."
        )
    estimates, confounded = _intervals(unknowns, best.x, observed - fitted)
    values = {estimate.name: estimate.value for estimate in estimates[:-1]}
    return Fit(
        scenario=scenario.with_values(values).change(start=unknowns.arguments(best.x[None])[1][0]),
        years=np.array(years),
        observed=observed,
        fitted=fitted,
        estimates=estimates,
        confounded=confounded,
        rmse=float(np.sqrt(np.mean((observed - fitted) ** 2))),
        follows=_follows(observed, observed - fitted),
        converged=bool(best.status > 0),
    )


def _intervals(
    unknowns: _Unknowns, vector: Floats, residuals: Floats
) -> tuple[tuple[Estimate, ...], tuple[tuple[str, str], ...]]:
    from scipy.special import stdtrit

    freedom = len(residuals) - len(vector)
    noise, factor = np.sqrt(residuals @ residuals / freedom), stdtrit(freedom, 0.975)
    _, singular, directions = np.linalg.svd(unknowns.jacobian(vector, 1e-9), full_matrices=False)
    spread = directions.T / np.maximum(singular, 1e-9)
    covariance = spread @ spread.T
    error = np.sqrt(np.diag(covariance))
    reach = factor * noise * error
    determined = 2 * factor * np.maximum(noise, _FINEST_SURVEY) * error < np.where(
        unknowns.logged, np.log(10), 0.5
    )
    limits = np.array([*(p.limits for p in unknowns.parameters), (0, unknowns.room)]).T
    rows = np.clip([vector, vector - reach, vector + reach], unknowns.low - 50, unknowns.high)
    values, lows, highs = np.clip(unknowns.decode(rows), limits[0], limits[1]).tolist()
    at_limit = np.minimum(vector - unknowns.low, unknowns.high - vector) < 1e-2
    names = (*unknowns.names, START)
    columns = names, values, lows, highs, determined.tolist(), at_limit.tolist()
    correlation = np.abs(covariance / np.outer(error, error))
    confounded = tuple(
        (names[i], names[j])
        for i, j in combinations(range(len(names)), 2)
        if correlation[i, j] > 0.98 and not (determined[i] and determined[j])
    )
    return tuple(Estimate(*row) for row in zip(*columns, strict=True)), confounded


def _follows(observed: Floats, residuals: Floats) -> bool:
    """Noise flips sides at random. A wrong shape keeps to one side, or explains little."""
    squares, size = residuals @ residuals, max(observed.mean(), 1e-12)
    miss = np.sqrt(squares / len(observed)) / size
    in_stretches = residuals[1:] @ residuals[:-1] > squares * 2.33 / np.sqrt(len(observed))
    explains_little = squares > 0.5 * len(observed) * observed.var()
    return not ((in_stretches and miss > 0.02) or (explains_little and miss > 0.1))
