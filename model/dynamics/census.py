"""Every equilibrium of many cases, with its stability, found without a starting guess."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..definition.declaration import Model
from ..definition.system import system_of
from ..kernels.equilibria import polish
from ..kernels.roots import find_roots
from ..kernels.stability import judge
from ..support.arrays import Flags, Floats, Integers

ENDEMIC = "endemic"


@dataclass(frozen=True)
class Census:
    """The equilibria of many cases. `states` has the shape (cases, slots, classes).

    The first `free` slots belong to the model's states without users, and the rest hold the
    endemic ones by rising use. An empty slot has NaN for a state and -1 in `unstable`, which
    otherwise counts the eigenvalues with a positive real part. `singular` flags a zero eigenvalue.
    A case is not `isolated` if its equilibria form whole lines, of which a slot holds one point.
    """

    states: Floats
    unstable: Integers
    singular: Flags
    isolated: Flags
    free: int

    @property
    def stable(self) -> Flags:
        stable: Flags = (self.unstable == 0) & ~self.singular
        return stable

    @property
    def marginal(self) -> Flags:
        """The isolated states of which only a zero eigenvalue leaves open whether they attract."""
        marginal: Flags = self.singular & (self.unstable == 0) & self.isolated[:, None]
        return marginal

    @property
    def persistent(self) -> Flags:
        """Where every state without users repels, so that use lasts once there is any."""
        persistent: Flags = self.isolated & (self.unstable[:, : self.free] != 0).all(axis=1)
        return persistent

    @property
    def endemic_count(self) -> Integers:
        count: Integers = (self.unstable[:, self.free :] >= 0).sum(axis=1)
        return count

    @staticmethod
    def joined(parts: Sequence[Census]) -> Census:
        return Census(
            np.concatenate([part.states for part in parts]),
            np.concatenate([part.unstable for part in parts]),
            np.concatenate([part.singular for part in parts]),
            np.concatenate([part.isolated for part in parts]),
            parts[0].free,
        )

    def __getitem__(self, cases: Integers | Flags) -> Census:
        return Census(
            self.states[cases],
            self.unstable[cases],
            self.singular[cases],
            self.isolated[cases],
            self.free,
        )


def kind_of_slot(model: Model, slot: int) -> str:
    free_states = model.algebra.free_states
    return free_states[slot].name if slot < len(free_states) else ENDEMIC


def census(model: Model, cases: Floats) -> Census:
    """The equilibria and their stability for `cases` of shape (cases, parameters)."""
    equations = system_of(model).equations
    coefficients = equations.coefficients(cases)
    states = find_states(model, cases, coefficients)
    unstable = np.full(states.shape[:2], -1, dtype=np.int64)
    singular = np.zeros_like(unstable)
    judge(equations.table, coefficients, states, unstable, singular)
    free = len(model.algebra.free_states)
    return Census(states, unstable, singular > 0, are_isolated(model, cases), free)


def are_isolated(model: Model, cases: Floats) -> Flags:
    """Where the equilibria are single points, and form no line."""
    return np.equal(system_of(model).programs.continuum(cases)[:, 0], 0)


def find_states(model: Model, cases: Floats, coefficients: Floats | None = None) -> Floats:
    """The `states` of a census alone."""
    system = system_of(model)
    if coefficients is None:
        coefficients = system.equations.coefficients(cases)
    polynomials = system.programs.endemic_equation(cases)
    degree = polynomials.shape[1] - 1
    roots = np.full((len(cases), 2 * degree), np.nan)
    find_roots(polynomials, roots)
    owners, columns = np.nonzero(roots > 0)
    proposals = system.programs.endemic_states(
        np.column_stack([cases[owners], roots[owners, columns]])
    )

    free = len(model.algebra.free_states)
    states = np.full((len(cases), free + degree, system.size), np.nan)
    shares = system.programs.free_states(cases).reshape(len(cases), free, system.size)
    exists: Flags = shares.min(axis=2) >= 0  # one that does not may also be NaN or infinite
    exists[:, 1:] &= shares[:, 1:, 0] < 1 - 1e-12  # where it is born, it is still the first one
    np.copyto(states[:, :free], shares, where=exists[:, :, None])
    polish(
        system.per_user,
        coefficients,
        proposals,
        owners.astype(np.int64),
        model.users,
        int(model.mechanistic),
        free,
        states,
    )
    return states
