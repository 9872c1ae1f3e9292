"""The forward and the backward sweep of an optimal-control problem, and a step downhill.

Controls are constant over each interval, within which the state takes equal steps of the classical
Runge-Kutta method. The backward sweep is the exact adjoint of those steps, so its gradient is that
of the very objective that is computed.
"""

import numpy as np

from .algebra import complete
from .jit import Cube, Float, Int, Matrix, Table, Vector, helper, kernel

_WEIGHTS = np.array([1, 2, 2, 1]) / 6
_ADVANCES = np.array([0.5, 0.5, 1.0, 0.0])  # where each stage puts the next one


@kernel
def sweep(
    table: Table,
    base: Vector,
    slopes: Matrix,
    controls: Matrix,
    h: Float,
    users: Int,
    stages: Cube,
    exposure: Vector,
    gradient: Matrix,
) -> None:
    """Find the integral of the users' share, and its gradient in `controls` (intervals, controls).

    Term k has the coefficient base[k] + Σ slopes[c, k]·u[c].
    `stages` (steps + 1, 4, classes + 1) comes filled with the start and its constant 1, and gets
    the state at every stage. The integral goes into exposure[0].
    """
    steps, size = len(stages) - 1, stages.shape[2] - 1
    per_interval = steps // len(controls)
    coefficients, rates = np.zeros(len(base)), np.zeros(size)
    total = 0.0
    for n in range(steps):
        _set_coefficients(base, slopes, controls[n // per_interval], coefficients)
        for i in range(1, size):
            stages[n + 1, 0, i] = stages[n, 0, i]
        for s in range(4):
            total += _WEIGHTS[s] * stages[n, s, users]
            for i in range(size):
                rates[i] = 0.0
            for k in range(len(table)):
                rates[table[k, 0]] += (
                    coefficients[k] * stages[n, s, table[k, 1]] * stages[n, s, table[k, 2]]
                )
            for i in range(1, size):
                stages[n + 1, 0, i] += h * _WEIGHTS[s] * rates[i]
                if s < 3:
                    stages[n, s + 1, i] = stages[n, 0, i] + h * _ADVANCES[s] * rates[i]
            complete(stages[n, s + 1] if s < 3 else stages[n + 1, 0], size)
    exposure[0] = h * total

    # `adjoint` is what moving people from the first class to each other adds to the integral.
    adjoint, later = np.zeros(size), np.zeros(size)
    of_rates, of_stage, of_terms = np.zeros(size), np.zeros(size + 1), np.zeros(len(table))
    for n in range(steps - 1, -1, -1):
        interval = n // per_interval
        _set_coefficients(base, slopes, controls[interval], coefficients)
        for i in range(size):
            later[i] = adjoint[i]
        for s in range(3, -1, -1):
            for i in range(1, size):
                of_rates[i] = h * (
                    _WEIGHTS[s] * later[i] + _ADVANCES[s] * (of_stage[i] - of_stage[0])
                )
            for i in range(size + 1):
                of_stage[i] = 0.0
            of_stage[users] = h * _WEIGHTS[s]
            for k in range(len(table)):
                a, b, worth = table[k, 1], table[k, 2], of_rates[table[k, 0]]
                of_stage[a] += worth * coefficients[k] * stages[n, s, b]
                of_stage[b] += worth * coefficients[k] * stages[n, s, a]
                of_terms[k] += worth * stages[n, s, a] * stages[n, s, b]
            for i in range(1, size):
                adjoint[i] += of_stage[i] - of_stage[0]
        for k in range(len(table)):
            for c in range(len(slopes)):
                gradient[interval, c] += slopes[c, k] * of_terms[k]
            of_terms[k] = 0.0


@helper
def _set_coefficients(base: Vector, slopes: Matrix, controls: Vector, coefficients: Vector) -> None:
    for k in range(len(base)):
        total = base[k]
        for c in range(len(controls)):
            total += slopes[c, k] * controls[c]
        coefficients[k] = total


@kernel
def newton_step(moves: Matrix, changes: Matrix, free: Vector, step: Vector) -> None:
    """Turn the gradient in `step` into the L-BFGS step, over the entries where `free` is 1.

    Each row of `moves` is an earlier step, the oldest first, and `changes` has what it did to the
    gradient. A row without positive curvature is passed over.
    """
    count, size = moves.shape
    curvatures, shares, stretch = np.zeros(count), np.zeros(count), 0.0
    for k in range(count - 1, -1, -1):
        curvature = steepness = along = 0.0
        for i in range(size):
            curvature += free[i] * moves[k, i] * changes[k, i]
            steepness += free[i] * changes[k, i] * changes[k, i]
            along += free[i] * moves[k, i] * step[i]
        if curvature > 1e-100:
            curvatures[k], shares[k] = curvature, along / curvature
            stretch = stretch or curvature / steepness
            for i in range(size):
                step[i] -= shares[k] * changes[k, i]
    for i in range(size):
        step[i] *= free[i] * (stretch or 1.0)
    for k in range(count):
        if curvatures[k]:
            along = 0.0
            for i in range(size):
                along += changes[k, i] * step[i]
            share = shares[k] - along / curvatures[k]
            for i in range(size):
                step[i] += free[i] * share * moves[k, i]
