"""Follows runs until they have settled on an equilibrium or a cycle."""

import numpy as np

from .algebra import at_rest, copy, distance
from .jit import (
    Cube,
    Float,
    Int,
    IntMatrix,
    IntVector,
    Matrix,
    Table,
    Vector,
    helper,
    kernel,
)
from .rosenbrock import (
    Run,
    begin,
    first_step,
    interpolate,
    new_run,
    step,
    to_shares,
)

# An outcome is the slot of an equilibrium, or one of these.
UNDECIDED, CYCLE, UNLISTED = -1, -2, -3

_FOREVER = 1e13
# Rows of the record of waves: the last peak, the one before, and the extremes since the last.
_PEAK, _PREVIOUS, _LOW, _HIGH = range(4)


@kernel
def settle(
    table: Table,
    coefficients: Matrix,
    starts: Matrix,
    equilibria: Cube,
    stable: IntMatrix,
    users: Int,
    logged: Int,
    tolerance: Float,
    max_steps: Int,
    outcomes: IntVector,
    ends: Matrix,
    periods: Vector,
) -> None:
    """Find each start's outcome, its last state (on a cycle, the users' peak) and any period.

    `coefficients`, `equilibria` and `stable` have one row per start, or a single row for all.
    """
    size = starts.shape[1]
    run = new_run(table, size, users, logged, tolerance)
    reach, waves = np.zeros(equilibria.shape[1]), np.zeros((4, size))
    for k in range(len(starts)):
        case = k if len(coefficients) > 1 else 0
        if case == k:
            _set_reach(equilibria[case], stable[case], reach)
        outcomes[k], periods[k] = _follow(
            run, coefficients[case], starts[k], equilibria[case], reach, waves, max_steps
        )
        copy(run.x, ends[k])


@helper
def _set_reach(equilibria: Matrix, stable: IntVector, reach: Vector) -> None:
    """How near a run must come to an equilibrium to be caught: far nearer than any rival."""
    for slot in range(len(equilibria)):
        reach[slot] = 1e-3 if stable[slot] else -1.0
        for other in range(len(equilibria)):
            if stable[slot] and other != slot and not np.isnan(equilibria[other, 0]):
                reach[slot] = min(reach[slot], 5e-3 * distance(equilibria[slot], equilibria[other]))


@helper
def _follow(
    run: Run,
    coefficients: Vector,
    start: Vector,
    equilibria: Matrix,
    reach: Vector,
    waves: Matrix,
    max_steps: int,
) -> tuple[int, float]:
    floor = begin(run, start)
    if at_rest(run.table, coefficients, run.x):
        return _nearest(run, equilibria, 1e-9), np.nan
    t, h = 0.0, first_step(coefficients)
    peaks, last_peak, last_shift, rising = 0, 0.0, 0.0, False
    for _ in range(max_steps):
        length = h
        taken, h = step(run, coefficients, length, floor)
        if not taken:
            continue
        for slot in range(len(equilibria)):
            if reach[slot] > 0 and distance(equilibria[slot], run.x) <= reach[slot]:
                return slot, np.nan
        if t > _FOREVER:  # on an equilibrium that is not stable, such as one with a zero eigenvalue
            return _nearest(run, equilibria, 1e-5), np.nan

        was_rising, rising = rising, _slope(run, 1.0) > 0
        for i in range(1, len(start)):
            waves[_LOW, i] = min(waves[_LOW, i], run.y[i])
            waves[_HIGH, i] = max(waves[_HIGH, i], run.y[i])
        if was_rising and not rising:
            now = t + length * _record_peak(run, waves)
            shift, swing = distance(waves[_PEAK], waves[_PREVIOUS]), 0.0
            for i in range(1, len(start)):
                swing = max(swing, waves[_HIGH, i] - waves[_LOW, i])
                waves[_LOW, i] = waves[_HIGH, i] = waves[_PEAK, i]
            peaks += 1
            # Peaks that close in geometrically have shift²/(last − shift) still to go. On a spiral
            # into an equilibrium that is about half the swing; on a cycle it tends to nothing.
            close = 0.1 * np.sqrt(run.tolerance) * swing
            converging = shift * shift < 10 * close * (last_shift - shift)
            if peaks > 3 and swing > 1e-4 and (converging or max(shift, last_shift) < close):
                to_shares(waves[_PEAK], run.logged, run.x)
                return CYCLE, now - last_peak
            last_peak, last_shift = now, shift
        t += length
    return UNDECIDED, np.nan


@helper
def _nearest(run: Run, equilibria: Matrix, within: float) -> int:
    outcome = UNLISTED
    for slot in range(len(equilibria)):
        if not np.isnan(equilibria[slot, 0]) and distance(equilibria[slot], run.x) <= within:
            outcome, within = slot, distance(equilibria[slot], run.x)
    return outcome


@helper
def _slope(run: Run, s: float) -> float:
    """The slope of the users' share at the fraction `s` of the last step."""
    i = run.users
    bend = (1 - 2 * s) * run.bend[0, i] + s * (2 - 3 * s) * run.bend[1, i]
    return float(run.y[i] - run.before[i] + bend)


@helper
def _record_peak(run: Run, waves: Matrix) -> float:
    """Note the state at the users' peak, and return how far into the last step that is."""
    left, right = 0.0, 1.0
    for _ in range(30):
        middle = (left + right) / 2
        if _slope(run, middle) > 0:
            left = middle
        else:
            right = middle
    copy(waves[_PEAK], waves[_PREVIOUS])
    interpolate(run, left, waves[_PEAK])
    return left
