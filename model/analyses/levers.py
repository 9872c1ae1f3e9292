"""How far each lever must move to prevent an epidemic, or to end one."""

from dataclasses import dataclass

import numpy as np

from ..definition.declaration import Parameter
from ..definition.scenario import Scenario
from ..dynamics.attractors import attractors
from ..dynamics.fate import fates
from ..support.arrays import Flags, Floats, Integers
from ..support.bisection import first_yes
from ..support.cache import remembered
from ..support.tables import Table, Tabular, from_records

_CUTS = np.array([0, 1, 3, 6, *range(10, 100, 5), 98, 99.5, 99.9, 100]) / 100
_ROUNDS = 18


@dataclass(frozen=True)
class Lever:
    """`tips_at` is the nearest value at which use dies out from this start, and `eradicates_at`
    the nearest at which it dies out from every start. Each is None if there is no such value, or
    no need for one.
    """

    parameter: Parameter
    value: float
    tips_at: float | None
    eradicates_at: float | None

    def change(self, target: float | None) -> float | None:
        """The relative change that takes the lever to `target`; from 0 there is none."""
        return None if target is None or not self.value else target / self.value - 1


@dataclass(frozen=True)
class Ranking(Tabular):
    """The levers, best first. `epidemic` says whether use lasts from this start (None if that is
    undecided), and `possible` whether it does from any.
    """

    levers: tuple[Lever, ...]
    epidemic: bool | None
    possible: bool

    def tables(self) -> dict[str, Table]:
        rows = (
            {
                "parameter": lever.parameter.name,
                "value": lever.value,
                "tips_at": lever.tips_at,
                "tips_change": lever.change(lever.tips_at),
                "eradicates_at": lever.eradicates_at,
                "eradicates_change": lever.change(lever.eradicates_at),
            }
            for lever in self.levers
        )
        return {"levers": from_records(rows)}


def levers(scenario: Scenario) -> Ranking:
    """Move each lever alone, in the direction that education moves it."""
    return _rank(scenario.without("horizon"))


@remembered(64)
def _rank(scenario: Scenario) -> Ranking:
    model, start = scenario.model, np.array([scenario.start])
    values = [scenario.parameters[lever.name] for lever in model.levers]
    paths = np.array([_path(*pair) for pair in zip(model.levers, values, strict=True)])
    columns = np.array([model.parameter_index(lever.name) for lever in model.levers])

    def moved(numbers: Integers, targets: Floats) -> Floats:
        cases = np.repeat(scenario.cases(), len(numbers), axis=0)
        cases[np.arange(len(numbers)), columns[numbers]] = targets
        return cases

    def dies_out(numbers: Integers, targets: Floats) -> Flags:
        return fates(model, moved(numbers, targets), start, 1e-7, budget=400_000).ending

    def cannot_last(numbers: Integers, targets: Floats) -> Flags:
        return ~attractors(model, moved(numbers, targets), budget=100_000).use_can_last

    epidemic = fates(model, scenario.cases(), start, 1e-9)[0].lasts
    possible = bool(epidemic or attractors(model, scenario.cases()).use_can_last[0])
    nothing = np.full(len(paths), np.nan)
    tips = nothing if epidemic is False else first_yes(dies_out, paths, _ROUNDS)
    ends = first_yes(cannot_last, paths, _ROUNDS, stride=len(_CUTS)) if possible else nothing
    found = [
        Lever(lever, value, *(None if np.isnan(target) else float(target) for target in targets))
        for lever, value, *targets in zip(model.levers, values, tips, ends, strict=True)
    ]

    def effort(lever: Lever) -> list[float]:
        targets = (lever.tips_at, lever.eradicates_at)
        return [np.inf if t is None else abs(lever.change(t) or 1e9) for t in targets]

    return Ranking(tuple(sorted(found, key=effort)), epidemic, possible)


def _path(lever: Parameter, value: float) -> Floats:
    """Values from the present one to the lever's limit, closer together at first."""
    if lever.education < 0:
        return np.asarray(value * (1 - _CUTS))
    room = lever.limits[1] - value
    steps = np.geomspace(min(max(value, 1e-4) / 100 / (room or 1), 0.01), 1, len(_CUTS) - 1)
    path: Floats = np.minimum(value + room * np.concatenate([[0], steps]), lever.limits[1])
    return path
