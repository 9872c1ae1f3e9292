"""Moves a parameter slowly there and back, and follows the population as it goes."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..definition.declaration import Model
from ..definition.scenario import Scenario
from ..dynamics.census import census
from ..dynamics.trajectory import simulate
from ..support.arrays import Floats, Integers
from ..support.tables import Table, Tabular
from .basins import has_rivals
from .bifurcation import bifurcation, interesting_range

# A state without users stays so even when it is unstable, so each step begins with at least these.
TRICKLE = 1e-6
_STEPS = 240
_DWELL = 10  # default horizons per step


@dataclass(frozen=True)
class Loop(Tabular):
    """The state, of shape (steps, classes), at the end of each step.

    Leg 0 goes from the scenario's value to the end that favours use, leg 1 comes back, leg 2 goes
    on to the other end and leg 3 returns. `dwell` is how long each step lasts, and `has_rivals`
    whether there is more than one outcome where the loop begins.
    """

    vary: str
    values: Floats
    states: Floats
    legs: Integers
    dwell: float
    needed_trickle: bool
    has_rivals: bool
    model: Model

    def tables(self) -> dict[str, Table]:
        classes = self.model.by_class(self.states)
        return {"hysteresis": {"leg": self.legs, self.vary: self.values, **classes}}


def hysteresis(scenario: Scenario, vary: str | None = None) -> Loop:
    """Go past every tipping point and back, starting from the stable state with the least use."""
    model, diagram = scenario.model, bifurcation(scenario, vary)
    parameter = model.parameter(diagram.vary)
    low, high = interesting_range(diagram, parameter)
    if diagram.points and parameter.is_rate:  # stay within the plot
        low, high = low * 1.2, high / 1.2 if high < diagram.span[1] else high
    home = float(np.clip(scenario.parameters[parameter.name], low, high))
    worst, best = (high, low) if parameter.education < 0 else (low, high)
    scale, unscale = (np.log, np.exp) if parameter.is_rate else (np.array, np.array)
    stops = scale([home, worst, home, best, home])
    length = np.abs(np.diff(stops)).sum()
    legs = [np.linspace(a, b, 2 + int(_STEPS * abs(b - a) / length)) for a, b in pairwise(stops)]
    values = np.clip(unscale(np.concatenate(legs)), low, high)

    cases = scenario.cases({parameter.name: values})
    found = census(model, cases)
    calm = found.states[0, found.stable[0]]
    state = calm[0].copy() if len(calm) and calm[0].min() >= 0 else np.array(scenario.start)
    dwell, states = _DWELL * model.family.horizon, []
    for case in cases:
        added = max(0.0, TRICKLE - state[model.users])
        state[model.users] += added
        state[state.argmax()] -= added
        state = simulate(model, case[None], state[None], np.array([dwell]), 1e-5, 60_000)[0, 0]
        states.append(state.copy())
    use = np.array(states)[:, model.users]
    numbers = np.repeat(np.arange(4), [len(leg) for leg in legs])
    rekindled = bool(((use[:-1] <= TRICKLE) & (use[1:] > TRICKLE)).any())
    return Loop(
        parameter.name,
        values,
        np.array(states),
        numbers,
        dwell,
        rekindled,
        has_rivals(model, cases[:1]),
        model,
    )
