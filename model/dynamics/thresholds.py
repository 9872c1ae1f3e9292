"""Reproduction numbers."""

from itertools import compress

import numpy as np

from ..definition.declaration import Model
from ..definition.formula import difference
from ..definition.scenario import Scenario
from ..definition.system import programs_of
from ..support.arrays import Flags, Floats
from ..support.tables import Table, Tabular
from .folds import folds_along, lowest_fold
from .next_generation import next_generation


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
    idle = [~in_force(model, name, numbers) & ~np.isnan(numbers[name]) for name in numbers]
    values = np.column_stack(list(numbers.values()))
    rows = np.where(np.isnan(values), np.array(None), values).tolist()
    found = [Thresholds(zip(numbers, row, strict=True)) for row in rows]
    for each, flags in zip(found, np.column_stack(idle).tolist(), strict=True):
        each.formula_only = tuple(compress(numbers, flags))
    return found


def all_thresholds(model: Model, cases: Floats, quick: bool = False) -> dict[str, Floats]:
    """The declared numbers and Re, which is R0 at the lowest fold, for many cases.

    Re is good to six digits. For a row of similar cases, `quick` finds it to three.
    """
    at_fold = cases.copy()
    column = model.parameter_index(model.contact)
    at_fold[:, column] = 0
    same = (at_fold == at_fold[0]).all()  # the fold does not depend on the contact rate itself
    if quick and not same:
        at_fold[:, column] = folds_along(model, at_fold)
    else:
        at_fold[:, column] = lowest_fold(model, at_fold[:1] if same else at_fold, 40)
    Re = declared_thresholds(model, at_fold)["R0"]
    if not model.algebra:  # where it takes several users to recruit one, R0 is 0 at any rate
        Re[Re == 0] = np.nan
    return declared_thresholds(model, cases) | {"Re": Re}


def declared_thresholds(model: Model, cases: Floats) -> dict[str, Floats]:
    """All the numbers but Re, for many cases. An undefined one is NaN, and one that is
    0 or 1 but for rounding error is exactly that.
    """
    if model.algebra:
        numbers = programs_of(model).thresholds(cases) + 0.0
    else:
        numbers = next_generation(model, cases)[:, None]
    numbers[~np.isfinite(numbers)] = np.nan
    numbers[difference(numbers, 1) == 0] = 1
    return {threshold.name: numbers[:, k] for k, threshold in enumerate(model.thresholds)}


def in_force(model: Model, name: str, numbers: dict[str, Floats]) -> Flags:
    """Where the named number is a real threshold and not just the value of its formula."""
    needs = model.threshold(name).needs
    defined = ~np.isnan(numbers[name])
    return defined & (numbers[needs] > 1) if needs else defined
