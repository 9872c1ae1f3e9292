"""Turns proposed states into equilibria, and counts their unstable directions."""

import numpy as np

from .algebra import add_up, at_rest, complete, copy, differentiate, invert
from .jit import Cube, Int, IntMatrix, IntVector, Matrix, Table, Vector, helper, kernel

# An eigenvalue counts as zero when it is this small beside the largest entry of the Jacobian.
ZERO_EIGENVALUE = 1e-12
# Fewer users than this cannot be told from none in double precision.
_FEWEST_USERS = 1e-14


@kernel
def polish(
    table: Table,
    coefficients: Matrix,
    proposals: Cube,
    owners: IntVector,
    users: Int,
    bounded: Int,
    first: Int,
    states: Cube,
) -> None:
    """Run Newton's method on the proposals, and keep the distinct endemic states that result.

    `proposals` has the shape (options, classes, roots), and `owners` gives each root's case.
    `states` (cases, slots, classes) comes filled with NaN; its slots from `first` on are filled
    in the order of the users' share.
    """
    size = states.shape[2]
    x, rates = np.ones(size + 1), np.zeros(size)
    jacobian, inverse = np.zeros((size, size + 1)), np.zeros((size, size))
    for root in range(len(owners)):
        case = owners[root]
        for option in range(len(proposals)):
            for i in range(size):
                x[i] = proposals[option, i, root]
            if (
                (not bounded or _inside(x, 1e-3))
                and not _known(x, states[case], first, 1e-9)
                and _newton(table, coefficients[case], x, users, rates, jacobian, inverse)
                and (not bounded or _inside(x, 1e-12))
                and not _known(x, states[case], first, 1e-7)
            ):
                _insert(x, states[case], first, users, bounded)


@helper
def _inside(x: Vector, margin: float) -> bool:
    for share in x:  # noqa: SIM110 (Numba has no generators)
        if not share >= -margin:
            return False
    return True


@helper
def _known(x: Vector, slots: Matrix, first: int, tolerance: float) -> bool:
    for slot in range(first, len(slots)):
        same = True
        for i in range(slots.shape[1]):
            same = same and abs(x[i] - slots[slot, i]) <= tolerance * abs(x[i]) + 1e-15
        if same:
            return True
    return False


@helper
def _newton(
    table: Table,
    coefficients: Vector,
    x: Vector,
    users: int,
    rates: Vector,
    jacobian: Matrix,
    inverse: Matrix,
) -> bool:
    """Improve `x` in place. Gives up on a proposal that was not near an equilibrium."""
    proposed = x[users]
    for _ in range(12):
        complete(x)
        if x[users] < _FEWEST_USERS or abs(x[users] - proposed) > 1e-2 * proposed + 1e-6:
            return False
        if at_rest(table, coefficients, x):
            return True
        add_up(table, coefficients, x, rates)
        differentiate(table, coefficients, x, jacobian)
        if invert(jacobian, inverse) == 0:
            return False
        for i in range(1, len(rates)):
            before = x[i]
            for j in range(1, len(rates)):
                x[i] -= inverse[i, j] * rates[j]
            if abs(x[i]) < 1e-12 * abs(before):  # a class that is exactly empty
                x[i] = 0.0
    return False


@helper
def _insert(x: Vector, slots: Matrix, first: int, users: int, bounded: int) -> None:
    slot = len(slots) - 1
    while slot > first and not slots[slot - 1, users] <= x[users]:
        copy(slots[slot - 1], slots[slot])
        slot -= 1
    for i in range(slots.shape[1]):
        slots[slot, i] = max(x[i], 0.0) if bounded else x[i]


@kernel
def judge(
    table: Table, coefficients: Matrix, states: Cube, unstable: IntMatrix, singular: IntMatrix
) -> None:
    """For each state, count the eigenvalues with a positive real part and flag a zero one.

    This uses Routh's table, which is many times quicker than finding the eigenvalues.
    """
    size = states.shape[2]
    x, polynomial, routh = np.ones(size + 1), np.zeros(size), np.zeros((size + 1, size + 1))
    jacobian, work = np.zeros((size, size + 1)), np.zeros((2, size, size))
    for case in range(len(states)):
        for slot in range(states.shape[1]):
            if np.isnan(states[case, slot, 0]):
                continue
            copy(states[case, slot], x)
            differentiate(table, coefficients[case], x, jacobian)
            scale = 0.0
            for i in range(1, size):
                for j in range(1, size):
                    scale = max(scale, abs(jacobian[i, j]))
            _characteristic(jacobian, work[0], work[1], polynomial)
            # The ratio of the last two coefficients estimates the smallest eigenvalue.
            singular[case, slot] = abs(polynomial[size - 1]) <= (
                ZERO_EIGENVALUE * scale * abs(polynomial[size - 2])
            )
            if singular[case, slot]:  # so that rounding cannot make it count as positive
                polynomial[size - 1] = 0.0
            unstable[case, slot] = _sign_changes(polynomial, routh)


@helper
def _characteristic(jacobian: Matrix, power: Matrix, product: Matrix, polynomial: Vector) -> None:
    """The characteristic polynomial by Faddeev and LeVerrier, highest power first."""
    size = len(jacobian)
    polynomial[0] = 1.0
    for i in range(1, size):
        copy(jacobian[i], power[i])
    for k in range(1, size - 1):
        if k > 1:
            for i in range(1, size):
                for j in range(1, size):
                    total = polynomial[k - 1] * jacobian[i, j]
                    for m in range(1, size):
                        total += jacobian[i, m] * power[m, j]
                    product[i, j] = total
            power, product = product, power
        trace = 0.0
        for i in range(1, size):
            trace += power[i, i]
        polynomial[k] = -trace / k
    # The recursion would lose a small determinant to cancellation.
    polynomial[size - 1] = invert(jacobian, product) * (1 if size % 2 else -1)


@helper
def _sign_changes(polynomial: Vector, routh: Matrix) -> int:
    size = len(polynomial)
    for k in range(size):
        routh[k % 2, k // 2] = polynomial[k]
    changes = 0
    for row in range(1, size):
        if row > 1:
            ratio = routh[row - 2, 0] / routh[row - 1, 0]
            for j in range(size // 2):
                routh[row, j] = routh[row - 2, j + 1] - ratio * routh[row - 1, j + 1]
        if routh[row, 0] == 0:
            routh[row, 0] = 1e-100 * routh[row - 1, 0]
        changes += (routh[row, 0] < 0) != (routh[row - 1, 0] < 0)
    return changes
