"""The range of the stable cycle along a bifurcation diagram."""

from dataclasses import dataclass

import numpy as np

from ..definition.scenario import Scenario
from ..kernels.fate import CYCLE
from ..support.arrays import Floats
from .attractors import nudged
from .census import census
from .fate import fates
from .trajectory import simulate

_SAMPLES = 20


@dataclass(frozen=True)
class Cycles:
    """An unbroken family of cycles. `low` and `high` have the shape (values, classes)."""

    values: Floats
    periods: Floats
    low: Floats
    high: Floats

    def within(self, low: float, high: float) -> "Cycles":
        kept = (low <= self.values) & (self.values <= high)
        return Cycles(self.values[kept], self.periods[kept], self.low[kept], self.high[kept])


def cycles_within(
    scenario: Scenario, vary: str, ranges: tuple[tuple[float, float], ...]
) -> tuple[Cycles, ...]:
    """The stable cycles that runs reach from the endemic states that they spiral away from."""
    model, families = scenario.model, []
    for low, high in ranges:
        steps = (1 - np.cos(np.linspace(0.15, np.pi - 0.15, _SAMPLES))) / 2  # closer near the ends
        values = low * (high / low) ** steps if low else high * steps
        cases = scenario.cases({vary: values})
        found = census(model, cases)
        slots = found.free + (found.unstable[:, found.free :] == 2).argmax(axis=1)
        starts = np.nan_to_num(nudged(model, found.states[np.arange(_SAMPLES), slots]))
        runs = fates(model, cases, starts, 1e-5, found, steps=4000)
        cycling = np.flatnonzero(runs.outcomes == CYCLE)
        for part in np.split(cycling, np.flatnonzero(np.diff(cycling) > 1) + 1):
            if len(part) > 1:
                times = np.outer(runs.periods[part], np.linspace(0, 1, 200))
                laps = simulate(model, cases[part], runs.ends[part], times, 1e-6)
                families.append(
                    Cycles(values[part], runs.periods[part], laps.min(axis=1), laps.max(axis=1))
                )
    return tuple(families)
