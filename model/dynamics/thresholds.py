"""Reproduction numbers."""

import math

import numpy as np

from ..definition.declaration import Model
from ..definition.formula import difference
from ..definition.scenario import Scenario
from ..support.arrays import Flags, Floats
from ..support.tables import Table, Tabular
from .census import find_states

_ROUNDS, _MAX_ROUNDS = 3, 6


class Thresholds(dict[str, float | None], Tabular):
    """`formula_only` names those whose value decides nothing here, such as R0 without a scene."""

    formula_only: tuple[str, ...]

    def tables(self) -> dict[str, Table]:
        flags = [name in self.formula_only for name in self]
        return {
            "thresholds": {"name": list(self), "value": list(self.values()), "formula_only": flags}
        }


def thresholds(scenario: Scenario) -> Thresholds:
    """The model's reproduction numbers by name, and Re. An undefined one is None."""
    return thresholds_of(scenario.model, scenario.cases())[0]


def thresholds_of(model: Model, cases: Floats, quick: bool = False) -> list[Thresholds]:
    numbers = all_thresholds(model, cases, quick)
    idle = {name: ~in_force(model, name, numbers) & ~np.isnan(numbers[name]) for name in numbers}
    found = []
    for case in range(len(cases)):
        values = {name: float(column[case]) for name, column in numbers.items()}
        found.append(Thresholds({n: None if math.isnan(v) else v for n, v in values.items()}))
        found[-1].formula_only = tuple(name for name in numbers if idle[name][case])
    return found


def all_thresholds(model: Model, cases: Floats, quick: bool = False) -> dict[str, Floats]:
    """The declared numbers and Re, which is R0 at the lowest fold, for many cases.

    Re is good to six digits, or if `quick`, to three in a third of the time.
    """
    at_fold = cases.copy()
    column = model.parameter_index(model.contact)
    at_fold[:, column] = 0
    same = (at_fold == at_fold[0]).all()  # the fold does not depend on the contact rate itself
    at_fold[:, column] = lowest_fold(model, at_fold[:1] if same else at_fold, 12 if quick else 40)
    return declared_thresholds(model, cases) | {"Re": declared_thresholds(model, at_fold)["R0"]}


def declared_thresholds(model: Model, cases: Floats) -> dict[str, Floats]:
    """The numbers that have a formula, for many cases. An undefined one is NaN, and one that is
    0 or 1 but for rounding error is exactly that.
    """
    values = vars(model.named(cases))
    found = {}
    for threshold in model.thresholds:
        with np.errstate(all="ignore"):
            formula = threshold.formula
            number = formula.without_noise(values) if formula else np.full(len(cases), np.nan)
            number = np.where(difference(number, 1) == 0, 1, number + 0.0)
        found[threshold.name] = np.where(np.isfinite(number), number, np.nan)
    return found


def in_force(model: Model, name: str, numbers: dict[str, Floats]) -> Flags:
    """Where the named number is a real threshold and not just the value of its formula."""
    needs = next(t.needs for t in model.thresholds if t.name == ("R0" if name == "Re" else name))
    defined = ~np.isnan(numbers[name])
    return defined & (numbers[needs] > 1) if needs else defined


def lowest_fold(model: Model, cases: Floats, samples: int) -> Floats:
    """The value of the contact rate below which no endemic state exists, if that is a fold."""
    column, free = model.parameter_index(model.contact), len(model.algebra.free_states)
    rows = np.arange(len(cases))
    low, high = np.full(len(cases), 1e-6), np.full(len(cases), model.parameters[column].limits[1])
    steps = np.arange(samples + 2) / samples  # with one step to spare at the top
    trials = np.repeat(cases, len(steps), axis=0)
    for done in range(1, _MAX_ROUNDS + 1):
        values = low[:, None] * (high / low)[:, None] ** steps
        trials[:, column] = values.ravel()
        use = find_states(model, trials)[:, free:, model.users].reshape(*values.shape, -1)
        if use.shape[2] < 2:
            return np.full(len(cases), np.nan)
        first = np.clip((use[:, :, 0] > 0).argmax(axis=1), 1, samples)
        low, high = values[rows, first - 1], values[rows, first]
        # A single state may hide a fold that lies very close to the threshold.
        single = (use[rows, first, 0] > 0) & np.isnan(use[rows, first + 1, 1])
        if done >= _ROUNDS and not single.any():
            break
    # Just past a fold, the squared gap between its two states grows in proportion to the distance.
    gap = (use[:, :, 1] - use[:, :, 0]) ** 2
    near, far = gap[rows, first], gap[rows, first + 1]
    with np.errstate(all="ignore"):
        fold = high - near * (values[rows, first + 1] - high) / (far - near)
    return np.where(
        np.isnan(near), np.nan, np.where(np.isnan(fold), high, np.clip(fold, low, high))
    )
