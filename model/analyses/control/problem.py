"""An optimal-control problem, and its objective on a grid."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...definition.declaration import Control, Model
from ...definition.scenario import Scenario
from ...definition.system import system_of
from ...kernels.control import sweep
from ...support.arrays import Floats
from ...support.errors import InputError, require_one_of, require_within

WEIGHT_LIMITS = (1e-4, 1e9)
POPULATION_LIMITS = (1.0, 1e9)
INTERVALS = 2400
MAX_STEPS = 48_000


@dataclass(frozen=True)
class Problem:
    """`form` picks among the forms of a control that has several."""

    scenario: Scenario
    controls: tuple[Control, ...]
    weights: tuple[float, ...]
    population: float
    form: str | None

    def effect(self, control: Control) -> tuple[float, float]:
        """(a, b), where an effort u multiplies the control's parameter by a + b·u."""
        return control.forms.get(self.form or "", next(iter(control.forms.values())))

    def coefficients(self) -> Floats:
        """The equations' coefficients with no effort, and then with full effort on each control."""
        model = self.scenario.model
        cases = np.repeat(self.scenario.cases(), len(self.controls) + 1, axis=0)
        for c, control in enumerate(self.controls):
            idle, gain = self.effect(control)
            column = model.parameter_index(control.parameter)
            cases[:, column] *= idle + gain * (np.arange(len(cases)) == c + 1)
        return system_of(model).equations.coefficients(cases)

    def fewest_steps(self) -> int:
        """No step may be longer than the quickest flow takes."""
        return math.ceil(self.scenario.horizon * float(np.abs(self.coefficients()).max()))

    def smaller(self) -> Iterator[tuple[int, "Problem"]]:
        """The problems with one control fewer, each after that control's place.

        Only a control whose zero effort is the plain model can go. Each control doubles the work,
        so a very long problem with many controls goes without.
        """
        if len(self.controls) > 2 and self.fewest_steps() * 2 ** len(self.controls) > MAX_STEPS:
            return
        for c, control in enumerate(self.controls):
            if self.effect(control)[0] == 1:
                controls = self.controls[:c] + self.controls[c + 1 :]
                weights = self.weights[:c] + self.weights[c + 1 :]
                yield c, replace(self, controls=controls, weights=weights)


def control_named(model: Model, name: str) -> Control:
    by_name = {control.name: control for control in model.controls}
    return by_name[require_one_of("controls", name, by_name)]


def checked_problem(
    scenario: Scenario,
    controls: Sequence[str] | None,
    weights: Sequence[float] | None,
    population: float,
    form: str | None,
) -> Problem:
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

    problem = Problem(scenario, chosen, weights, population, form)
    if (steps := problem.fewest_steps()) > MAX_STEPS:
        raise InputError(
            f"horizon times the fastest rate must be at most {MAX_STEPS:,} for this policy, "
            f"not {steps:,}. Shorten the horizon or lower the rate."
        )
    return problem


class Grid:
    """The problem with its controls held constant over equal intervals."""

    def __init__(self, problem: Problem, intervals: int) -> None:
        scenario, model = problem.scenario, problem.scenario.model
        self.problem, self.shape = problem, (intervals, len(problem.controls))
        self.steps = intervals * max(1, math.ceil(problem.fewest_steps() / intervals))
        self.prices = np.tile(problem.weights, (intervals, 1)) * scenario.horizon / intervals
        rows = problem.coefficients()
        self._terms = system_of(model).equations.table, rows[0], rows[1:] - rows[0]
        self._stages = np.ones((self.steps + 1, 4, len(model.classes) + 1))
        self._stages[0, 0, :-1] = scenario.start

    def evaluate(self, efforts: Floats) -> tuple[float, Floats]:
        """The objective and its gradient, for `efforts` of shape (intervals, controls)."""
        scenario, people = self.problem.scenario, self.problem.population
        exposure, gradient = np.zeros(1), np.zeros_like(efforts)
        h, users = scenario.horizon / self.steps, scenario.model.users
        sweep(*self._terms, efforts, h, users, self._stages, exposure, gradient)
        marginal = self.prices * efforts
        objective = people * exposure[0] + np.vdot(marginal, efforts) / 2
        return float(objective), people * gradient + marginal

    def costs(self, efforts: Floats) -> Floats:
        costs: Floats = (self.prices * efforts**2).sum(axis=0) / 2
        return costs

    def states(self) -> Floats:
        """The states at the ends of the intervals, for the efforts that were last evaluated."""
        return self._stages[:: self.steps // self.shape[0], 0, :-1].clip(0, 1)

    def resampled(self, efforts: Floats) -> Floats:
        """Another grid's efforts on this one."""
        wanted, known = ((np.arange(n) + 0.5) / n for n in (self.shape[0], len(efforts)))
        resampled = np.zeros(self.shape)
        for c, column in enumerate(efforts.T):
            resampled[:, c] = np.interp(wanted, known, column)
        return resampled
