"""Where a start ends up in the long run, however far beyond the horizon that is."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..definition.declaration import Model
from ..definition.scenario import Scenario
from ..definition.system import system_of
from ..kernels.fate import CYCLE, UNDECIDED, UNLISTED, settle
from ..support.arrays import Flags, Floats, Integers
from ..support.numbers import percent
from ..support.tables import Table, Tabular, from_records
from .census import ENDEMIC, Census, census, kind_of_slot
from .trajectory import per_run, simulate

_STEPS_PER_RUN = 100_000
_STEPS_PER_BATCH = 20_000_000


@dataclass(frozen=True)
class Fate(Tabular):
    """An equilibrium has a `state`, an `equilibrium` (its kind) and `stable`. A cycle has a
    `period` and each class's `low` and `high`. `lasts` says whether use goes on for ever.

    A run is undecided when it is still drifting after as many steps as one run may take, which
    happens right beside a Hopf point.
    """

    model: Model
    kind: Literal["equilibrium", "cycle", "undecided"]
    lasts: bool | None = None
    state: tuple[float, ...] | None = None
    equilibrium: str | None = None
    stable: bool | None = None
    period: float | None = None
    low: tuple[float, ...] | None = None
    high: tuple[float, ...] | None = None

    @property
    def use(self) -> str:
        """The users' share in the long run, in words."""
        users = self.model.users
        if self.low and self.high:
            return f"waves from {percent(self.low[users])} to {percent(self.high[users])}"
        if self.state:
            return percent(self.state[users]) if self.lasts else "none"
        return "undecided"

    @property
    def name(self) -> str:
        """What this outcome is called on a map and in its table."""
        if self.kind != "equilibrium":
            return self.use
        if not self.lasts:
            return "use dies out"
        return f"use settles at {self.use}" if self.stable else "use lasts"

    def tables(self) -> dict[str, Table]:
        names = self.model.class_names
        shares = {"": self.state, "low_": self.low, "high_": self.high}
        row = {
            **{
                key: getattr(self, key)
                for key in ("kind", "lasts", "equilibrium", "stable", "period")
            },
            **{
                prefix + name: state[i] if state else None
                for prefix, state in shares.items()
                for i, name in enumerate(names)
            },
        }
        return {"fate": from_records([row])}


@dataclass(frozen=True)
class Fates:
    """The fates of many runs. An outcome is a slot of the census, CYCLE, UNDECIDED, or UNLISTED
    for a point on a line of equilibria. `ends` (runs, classes) is the equilibrium or, on a cycle,
    the state at the users' peak.
    """

    model: Model
    cases: Floats
    census: Census
    outcomes: Integers
    ends: Floats
    periods: Floats

    @property
    def lasting(self) -> Flags:
        """Where use goes on for ever."""
        stranded = (self.outcomes == UNLISTED) & (self.ends[:, self.model.users] > 1e-12)
        lasting: Flags = (self.outcomes >= self.census.free) | (self.outcomes == CYCLE) | stranded
        return lasting

    @property
    def ending(self) -> Flags:
        """Where use is known to die out."""
        ending: Flags = ~self.lasting & (self.outcomes != UNDECIDED)
        return ending

    def __getitem__(self, run: int) -> Fate:
        outcome, case = int(self.outcomes[run]), min(run, len(self.cases) - 1)
        if outcome == UNDECIDED:
            return Fate(self.model, "undecided")
        if outcome == CYCLE:
            period = float(self.periods[run])
            times = np.linspace(0, period, 1001)
            lap = simulate(self.model, self.cases[[case]], self.ends[[run]], times)[0]
            low, high = tuple(lap.min(axis=0).tolist()), tuple(lap.max(axis=0).tolist())
            return Fate(self.model, "cycle", True, period=period, low=low, high=high)
        state = tuple(self.ends[run].tolist())
        if outcome == UNLISTED:
            lasts = bool(self.lasting[run])
            return Fate(self.model, "equilibrium", lasts, state, ENDEMIC if lasts else "user-free")
        unstable = self.census.unstable[case, outcome] > 0
        stable = None if self.census.singular[case, outcome] and not unstable else not unstable
        kind = kind_of_slot(self.model, outcome)
        return Fate(self.model, "equilibrium", kind == ENDEMIC, state, kind, stable)


def fate(scenario: Scenario) -> Fate:
    """Follow the scenario's start until it has reached an equilibrium or a cycle."""
    return fates(scenario.model, scenario.cases(), np.array([scenario.start]), 1e-9)[0]


def fates(
    model: Model,
    cases: Floats,
    starts: Floats,
    tolerance: float = 1e-6,
    known: Census | None = None,
    budget: int = _STEPS_PER_BATCH,
) -> Fates:
    """Many fates at once. `cases` or `starts` may have a single row for all runs.

    `known` saves taking the census again, and `budget` bounds the solver's steps over all runs.
    """
    system = system_of(model)
    found = census(model, cases) if known is None else known
    runs = max(len(cases), len(starts))
    outcomes = np.zeros(runs, dtype=np.int64)
    ends, periods = np.zeros((runs, system.size)), np.zeros(runs)
    settle(
        system.per_user,
        system.equations.coefficients(cases),
        per_run(starts, runs),
        found.states,
        found.stable.astype(np.int64),
        model.users,
        system.logged,
        tolerance,
        min(_STEPS_PER_RUN, budget // runs),
        outcomes,
        ends,
        periods,
    )
    listed = np.flatnonzero(outcomes >= 0)
    ends[listed] = found.states[np.minimum(listed, len(cases) - 1), outcomes[listed]]
    if model.mechanistic:
        np.clip(ends, 0, 1, out=ends)
    return Fates(model, cases, found, outcomes, ends, periods)
