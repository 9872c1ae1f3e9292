"""Optimal control (Choi, Lee and Jung 2014): minimise ∫ [N·users + ½ Σ B·u²] dt with 0 ≤ u ≤ 1.

The gradient comes from the adjoint of the declared flows, and L-BFGS-B follows it. The paper's
sweep takes the same first step, but swings without converging at many weights. Several first
guesses compete on a coarse grid, and the best is refined.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..definition.declaration import Control, Model
from ..definition.scenario import Scenario
from ..definition.system import system_of
from ..kernels.control import sweep
from ..support.arrays import Floats
from ..support.cache import remembered
from ..support.errors import InputError, require_one_of, require_within
from ..support.tables import Table, Tabular

INTERVALS = 2400
MAX_STEPS = 48_000
WEIGHT_LIMITS = (1e-4, 1e9)
POPULATION_LIMITS = (1.0, 1e9)
_COARSE = 120
_WORK = 1_200_000  # Runge-Kutta steps for one descent


@dataclass(frozen=True)
class Problem:
    """`form` picks among the forms of a control that has several."""

    scenario: Scenario
    controls: tuple[Control, ...]
    weights: tuple[float, ...]
    population: float
    form: str | None


@dataclass(frozen=True)
class Policy(Tabular):
    """`efforts` (times, controls) hold from each time to the next; `states` is (times, classes).

    `user_time` is the people-months or people-years of use, and `averted` how much less that is
    than with no intervention. `objectives_by_guess` are the local optima on the coarse grid.
    """

    problem: Problem
    time: Floats
    efforts: Floats
    states: Floats
    objective: float
    costs: dict[str, float]
    user_time: float
    averted: float
    peak: float
    converged: bool
    objectives_by_guess: tuple[float, ...]

    def tables(self) -> dict[str, Table]:
        efforts = dict(zip(self.costs, self.efforts.T, strict=True))
        classes = self.problem.scenario.model.by_class(self.states)
        return {"control": {"time": self.time, **efforts, **classes}}


def optimal_control(
    scenario: Scenario,
    controls: Sequence[str] | None = None,
    weights: Sequence[float] | None = None,
    population: float = 1000,
    form: str | None = None,
) -> Policy:
    """The best policy for the named controls: by default the first strategy, each at weight 1.

    With no controls at all, it is the plain model.
    """
    model = scenario.model
    if not model.controls:
        raise InputError(f"model: {model.name} has no controls, because its flows are not people.")
    names = model.strategies[0].controls if controls is None else tuple(controls)
    chosen = tuple(control_named(model, name) for name in names)
    if len(set(names)) < len(names):
        raise InputError("controls must not name a control twice.")
    weights = (1.0,) * len(names) if weights is None else tuple(weights)
    if len(weights) != len(names):
        raise InputError(
            f"weights must list one number for each of the controls {', '.join(names)}."
        )
    for weight in weights:
        require_within("weights", weight, *WEIGHT_LIMITS)
    require_within("population", population, *POPULATION_LIMITS)
    forms = [name for control in chosen if len(control.forms) > 1 for name in control.forms]
    form = require_one_of("form", form or forms[0], forms) if forms else None
    return _solve(Problem(scenario, chosen, weights, population, form))


def control_named(model: Model, name: str) -> Control:
    by_name = {control.name: control for control in model.controls}
    return by_name[require_one_of("controls", name, by_name)]


class Grid:
    """The problem with its controls held constant over equal intervals."""

    def __init__(self, problem: Problem, intervals: int) -> None:
        scenario, model = problem.scenario, problem.scenario.model
        equations = system_of(model).equations
        # Row 0 has no effort on any control, and row c + 1 has full effort on control c alone.
        cases = np.repeat(scenario.cases(), len(problem.controls) + 1, axis=0)
        for c, control in enumerate(problem.controls):
            idle, gain = control.forms.get(problem.form or "", next(iter(control.forms.values())))
            column = model.parameter_index(control.parameter)
            cases[:, column] *= idle + gain * (np.arange(len(cases)) == c + 1)
        coefficients = equations.coefficients(cases)

        # No step may be longer than the quickest flow takes.
        needed = scenario.horizon * np.abs(coefficients).max()
        if needed > MAX_STEPS:
            raise InputError(
                f"horizon times the fastest rate must be at most {MAX_STEPS:,} for a policy, "
                f"not {needed:,.0f}. Shorten the horizon or lower the rate."
            )
        self.steps = intervals * max(1, math.ceil(needed / intervals))
        self.problem, self.intervals = problem, intervals
        self.prices = np.array(problem.weights) * scenario.horizon / intervals
        self._terms = equations.table, coefficients[0], coefficients[1:] - coefficients[0]
        self._stages = np.ones((self.steps + 1, 4, len(model.classes) + 1))
        self._stages[0, 0, :-1] = scenario.start

    def evaluate(self, efforts: Floats) -> tuple[float, Floats]:
        """The objective and its gradient, for `efforts` of shape (intervals, controls)."""
        scenario, people = self.problem.scenario, self.problem.population
        exposure, gradient = np.zeros(1), np.zeros_like(efforts)
        h, users = scenario.horizon / self.steps, scenario.model.users
        sweep(*self._terms, efforts, h, users, self._stages, exposure, gradient)
        objective = people * exposure[0] + self.costs(efforts).sum()
        return float(objective), people * gradient + self.prices * efforts

    def costs(self, efforts: Floats) -> Floats:
        costs: Floats = self.prices * np.einsum("ic,ic->c", efforts, efforts) / 2
        return costs

    def states(self) -> Floats:
        """The states at the ends of the intervals, for the efforts that were last evaluated."""
        return self._stages[:: self.steps // self.intervals, 0, :-1].clip(0, 1)

    def shortfall(self, efforts: Floats, objective: float, gradient: Floats) -> float:
        """What Pontryagin's update would gain if use were linear in the controls, as a share of
        the objective. It is 0 exactly at a point that meets the maximum principle.
        """
        move = np.clip(efforts - gradient / self.prices, 0, 1) - efforts
        return float(-(move * (gradient + self.prices * move / 2)).sum() / (objective + 1e-12))

    def descend(self, guess: Floats, target: float) -> tuple[float, Floats]:
        """The objective and the efforts at the local optimum below `guess`."""
        from scipy.optimize import Bounds, minimize  # slow to import, and not needed at first

        scale = np.sqrt(self.prices)  # makes the costs' Hessian the identity
        best = (np.inf, guess)

        def objective(scaled: Floats) -> tuple[float, Floats]:
            nonlocal best
            efforts = np.clip(scaled.reshape(guess.shape) / scale, 0, 1)
            value, gradient = self.evaluate(efforts)
            if value <= best[0]:
                best = value, efforts
                if self.shortfall(efforts, value, gradient) <= target:
                    raise StopIteration
            return value, (gradient / scale).ravel()

        most = min(600, _WORK // self.steps)
        options: Any = {"maxfun": most, "maxiter": most, "ftol": 1e-14, "gtol": 0, "maxcor": 8}
        bounds = Bounds(0, np.tile(scale, self.intervals))
        with suppress(StopIteration):
            minimize(
                objective,
                (guess * scale).ravel(),
                jac=True,
                method="L-BFGS-B",
                bounds=bounds,
                options=options,
            )
        return best


def _effort(controls: int, until: float) -> Floats:
    """A first guess: full effort for a share of the horizon, and then none."""
    return np.tile((np.arange(_COARSE) < until * _COARSE)[:, None], controls).astype(float)


@remembered(24)
def _solve(problem: Problem) -> Policy:
    scenario, count = problem.scenario, len(problem.controls)
    fine, efforts, optima = Grid(problem, INTERVALS), np.zeros((INTERVALS, 0)), []
    if count:
        coarse = Grid(problem, _COARSE)
        optima = [coarse.descend(_effort(count, until), 1e-7) for until in (0, 0.3, 1)]
        # Where effort is dear, ending the epidemic and giving up on it can both be local optima.
        if coarse.costs(_effort(count, 1)).sum() > 0.2 * min(value for value, _ in optima):
            guesses = [_effort(count, 0.1), _effort(count, 0.6), 0.4 * _effort(count, 1)]
            optima += [coarse.descend(guess, 1e-7) for guess in guesses]
        _, rough = min(optima, key=lambda optimum: optimum[0])
        wanted, known = ((np.arange(n) + 0.5) / n for n in (INTERVALS, _COARSE))
        guess = np.column_stack([np.interp(wanted, known, column) for column in rough.T])
        _, efforts = fine.descend(guess, 1e-8)
    objective, gradient = fine.evaluate(efforts)
    states, costs = fine.states(), fine.costs(efforts)
    user_time = objective - float(costs.sum())
    plain = optimal_control(scenario, (), (), problem.population).user_time if count else user_time
    return Policy(
        problem=problem,
        time=np.linspace(0, scenario.horizon, INTERVALS + 1),
        efforts=np.vstack([efforts, efforts[-1]]),
        states=states,
        objective=objective,
        costs={c.name: float(cost) for c, cost in zip(problem.controls, costs, strict=True)},
        user_time=user_time,
        averted=plain - user_time,
        peak=float(states[:, scenario.model.users].max()),
        converged=fine.shortfall(efforts, objective, gradient) <= 1e-5,
        objectives_by_guess=tuple(value for value, _ in optima),
    )
