"""Everything that a set of parameters allows in the long run, whatever the start."""

from dataclasses import dataclass

import numpy as np

from ..definition.declaration import Model
from ..kernels.fate import CYCLE, UNDECIDED
from ..support.arrays import Flags, Floats, Integers
from .census import Census, census
from .fate import fates


@dataclass(frozen=True)
class Attractors:
    """One entry per case. `free` is the slot of the stable state without users, or -1, and
    `endemic` counts the stable states with users.
    """

    free: Integers
    endemic: Integers
    waves: Flags
    undecided: Flags

    @property
    def use_can_last(self) -> Flags:
        lasting: Flags = (self.endemic > 0) | self.waves
        return lasting


def attractors(
    model: Model, cases: Floats, known: Census | None = None, budget: int = 2_000_000
) -> Attractors:
    """Find the stable equilibria and cycles.

    Where every equilibrium repels, runs must keep moving. A cycle beside a stable equilibrium is
    looked for by one run from each endemic state that runs spiral away from, with `budget`
    steps for all of them.
    """
    found = census(model, cases) if known is None else known
    stable = found.stable
    marginal = (found.singular & (found.unstable == 0)).any(axis=1)
    settles = stable.sum(axis=1) > 0
    waves, undecided = ~settles & ~marginal, ~settles & marginal

    rows, slots = np.nonzero((found.unstable[:, found.free :] == 2) & settles[:, None])
    if len(rows):
        starts = nudged(model, found.states[rows, found.free + slots])
        runs = fates(model, cases[rows], starts, 1e-5, found[rows], budget)
        cycling = runs.outcomes == CYCLE
        waves[rows[cycling]] = True
        undecided[rows[runs.outcomes == UNDECIDED]] = True

    free = stable[:, : found.free]
    return Attractors(
        np.where(free.any(axis=1), free.argmax(axis=1), -1),
        stable[:, found.free :].sum(axis=1),
        waves,
        undecided,
    )


def nudged(model: Model, states: Floats) -> Floats:
    """Starts just beside `states` (states, classes), with a twentieth fewer users."""
    starts = states.copy()
    starts[:, 0] += 0.05 * states[:, model.users]
    starts[:, model.users] *= 0.95
    return starts
