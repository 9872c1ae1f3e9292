"""The one differential-equation solver: RODAS, of order 4 (Hairer and Wanner, Solving ODEs II).

It is implicit because rates may differ by six orders of magnitude, and because its steps then
grow without bound as a run settles: a million months cost little more than a thousand.
"""

import math
from typing import NamedTuple

import numpy as np

from .algebra import add_up, at_rest, complete, copy, differentiate, invert
from .jit import Cube, Float, Int, IntVector, Matrix, Table, Vector, allocator, helper, kernel

_GAMMA = 0.25
_LAST = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895]
_A = np.array(
    [
        [0, 0, 0, 0, 0],
        [1.544, 0, 0, 0, 0],
        [0.9466785280815826, 0.2557011698983284, 0, 0, 0],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0],
        [*_LAST, 0],
        [*_LAST, 1],
    ]
)
_C = np.array(
    [
        [0, 0, 0, 0, 0],
        [-5.6688, 0, 0, 0, 0],
        [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616, 0],
        [8.083246795922522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ]
)  # fmt: skip
_DENSE = np.array(
    [
        [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
        [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
    ]
)  # fmt: skip

# Stands for the logarithm of 0: no growth can lift it within any run.
LOG_OF_NOBODY = -1e100


class Run(NamedTuple):
    """The solver's memory. `x` is the state in plain shares, and `y` as the solver follows it.

    Where it takes users to make users, `logged[0]` is their position (else 0), `y` holds the
    logarithm of their share, and `table` is `equations` with that share divided out of theirs.
    `empty` flags the classes that nobody is in or can ever enter. After a step, `before` and
    `bend` describe the cubic that leads to `y`. `tolerance[0]` may change between runs.
    """

    equations: Table
    table: Table
    users: int
    logged: IntVector
    empty: IntVector
    tolerance: Vector
    x: Vector
    y: Vector
    before: Vector
    bend: Matrix
    trial: Vector
    rates: Vector
    stages: Matrix
    jacobian: Matrix
    inverse: Matrix


@allocator
def new_run(equations: Table, size: int, users: int, tolerance: float) -> Run:
    vectors, flags = np.zeros((4, size)), np.zeros((2, size + 1), dtype=np.int64)
    return Run(
        equations,
        equations.copy(),
        users,
        flags[0],
        flags[1],
        np.full(1, tolerance),
        np.ones(size + 1),
        vectors[0],
        vectors[1],
        np.zeros((2, size)),
        vectors[2],
        vectors[3],
        np.zeros((6, size)),
        np.zeros((size, size + 1)),
        np.zeros((size, size)),
    )


@helper
def begin(run: Run, coefficients: Vector, start: Vector) -> float:
    """Set the start. Returns the share below which a class's error counts in absolute terms."""
    copy(start, run.y)
    copy(start, run.x)
    _find_empty(run, coefficients)
    users, terms = run.users, run.equations
    logged = users
    for k in range(len(terms)):
        if terms[k, 0] == users and terms[k, 1] != users and _flows(run, coefficients, k):
            logged = 0
    for k in range(len(terms)):
        divided = terms[k, 0] == logged and terms[k, 1] == logged
        run.table[k, 1] = np.uint64(len(start)) if divided else terms[k, 1]
    run.logged[0] = logged
    if logged:
        run.y[users] = math.log(start[users]) if start[users] > 0 else LOG_OF_NOBODY
    outside_first = 0.0
    for i in range(1, len(start)):
        outside_first += abs(start[i])
    return 1e-2 * min(outside_first, 1.0)


@helper
def _flows(run: Run, coefficients: Vector, k: int) -> bool:
    """Whether term k ever moves anyone."""
    a, b = run.equations[k, 1], run.equations[k, 2]
    return bool(coefficients[k] != 0 and run.empty[a] + run.empty[b] == 0)


@helper
def _find_empty(run: Run, coefficients: Vector) -> None:
    size = len(run.y)
    for i in range(1, size):
        run.empty[i] = run.x[i] == 0
    for _ in range(2, size):  # a class that fills may fill the next
        for k in range(len(run.equations)):
            if _flows(run, coefficients, k):
                run.empty[run.equations[k, 0]] = 0


@helper
def leave_out_empty(run: Run) -> None:
    """Cut the empty classes out of the Jacobian, so that no rounding error can seed them."""
    for i in range(1, len(run.y)):
        if run.empty[i]:
            for j in range(1, len(run.y)):
                run.jacobian[i, j] = run.jacobian[j, i] = 0.0


@helper
def to_shares(y: Vector, logged: int, x: Vector) -> None:
    for i in range(1, len(y)):
        x[i] = y[i]
    if logged:
        x[logged] = math.exp(min(y[logged], 5.0))
    complete(x)


@helper
def step(run: Run, coefficients: Vector, h: float, floor: float) -> tuple[bool, float]:
    """Try a step of length `h`. Returns whether it was taken, and the length to try next."""
    y, trial, rates, stages, inverse = run.y, run.trial, run.rates, run.stages, run.inverse
    size, logged = len(y), run.logged[0]
    to_shares(y, logged, run.x)
    if not logged:  # then only relative errors let a deep dip in the users' share come back right
        floor = min(floor, abs(y[run.users]))
    differentiate(run.table, coefficients, run.x, run.jacobian)
    leave_out_empty(run)
    for i in range(1, size):
        if logged:
            run.jacobian[i, logged] *= run.x[logged]
        run.jacobian[i, i] -= 1 / (_GAMMA * h)
    invert(run.jacobian, inverse)

    for stage in range(6):
        if stage:
            for i in range(1, size):
                total = y[i]
                for earlier in range(stage):
                    total += _A[stage, earlier] * stages[earlier, i]
                trial[i] = total
            to_shares(trial, logged, run.x)
        add_up(run.table, coefficients, run.x, rates)
        for i in range(1, size):
            total = 0.0
            for earlier in range(stage):
                total += _C[stage, earlier] * stages[earlier, i]
            rates[i] += total * (1 / h)
        for i in range(1, size):
            total = 0.0
            for j in range(1, size):
                total -= inverse[i, j] * rates[j]
            stages[stage, i] = total

    error = 1e-30
    for i in range(1, size):
        trial[i] += stages[5, i]
        if i == logged:
            scale = max(1.0, 0.1 * min(abs(y[i]), abs(trial[i])))
        else:
            scale = max(abs(y[i]), abs(trial[i])) + floor + 1e-200
        error += (stages[5, i] / (run.tolerance[0] * scale)) ** 2
    if not error <= 1:
        return False, h * (max(0.1, 0.85 * error**-0.125) if error < 1e30 else 0.1)
    for i in range(1, size):
        run.before[i], y[i] = y[i], trial[i]
        for k in range(2):
            total = 0.0
            for stage in range(5):
                total += _DENSE[k, stage] * stages[stage, i]
            run.bend[k, i] = total
    return True, h * min(8.0, 0.9 / math.sqrt(math.sqrt(math.sqrt(error))))


@helper
def interpolate(run: Run, s: float, y: Vector) -> None:
    """The state at the fraction `s` of the last step."""
    for i in range(1, len(y)):
        bend = run.bend[0, i] + s * run.bend[1, i]
        y[i] = run.before[i] + s * (run.y[i] - run.before[i] + (1 - s) * bend)


@helper
def first_step(coefficients: Vector) -> float:
    fastest = 1e-6
    for coefficient in coefficients:
        fastest = max(fastest, abs(coefficient))
    return 0.05 / fastest


@kernel
def integrate(
    equations: Table,
    coefficients: Matrix,
    starts: Matrix,
    times: Matrix,
    users: Int,
    tolerance: Float,
    max_steps: Int,
    states: Cube,
) -> None:
    """Fill `states` (cases, times, classes) at the rising `times` (cases, times).

    Entries that a case did not reach within `max_steps` keep their content.
    """
    run = new_run(equations, starts.shape[1], users, tolerance)
    for case in range(len(starts)):
        _fill(run, coefficients[case], starts[case], times[case], max_steps, states[case])


@helper
def _fill(
    run: Run, coefficients: Vector, start: Vector, times: Vector, max_steps: int, states: Matrix
) -> None:
    floor = begin(run, coefficients, start)
    # On an unstable equilibrium, rounding errors would grow into a departure.
    resting = at_rest(run.equations, coefficients, run.x)
    done, count = 0, len(times)
    while done < count and (resting or times[done] <= 0):
        copy(start, states[done])
        done += 1
    t, h = 0.0, first_step(coefficients)
    for _ in range(max_steps):
        if done == count:
            break
        length = min(h, max(times[count - 1] - t, 1e-12))
        taken, h = step(run, coefficients, length, floor)
        if taken:
            while done < count and times[done] - t <= length:
                interpolate(run, (times[done] - t) / length, run.trial)
                to_shares(run.trial, run.logged[0], run.x)
                copy(run.x, states[done])
                done += 1
            t += length
