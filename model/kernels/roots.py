"""The real roots of many small polynomials."""

import numpy as np

from .jit import Matrix, Vector, helper, kernel

_TOP = 1 + 1e-9


@kernel
def find_roots(polynomials: Matrix, roots: Matrix) -> None:
    """Write the roots from 0 to 1 of each row of rising coefficients into a row of `roots`.

    A polynomial is monotonic between the roots of its derivative, so going up from the highest
    derivative brackets every root. A turning point that nearly touches 0 counts as a root too,
    since rounding may have lifted a double root off the axis. `roots` has twice as many columns as
    the degree, and the unused ones keep their content.
    """
    degree = polynomials.shape[1] - 1
    derivatives = np.zeros((degree + 1, degree + 1))
    turns, found = np.zeros(2 * degree + 1), np.zeros(2 * degree + 1)
    for case in range(len(polynomials)):
        for power in range(degree + 1):
            derivatives[0, power] = polynomials[case, power]
        for order in range(1, degree):
            for power in range(degree + 1 - order):
                derivatives[order, power] = (power + 1) * derivatives[order - 1, power + 1]
        count = 0
        for order in range(degree - 1, -1, -1):
            polynomial = derivatives[order, : degree + 1 - order]
            turns[count] = _TOP
            count = _roots_between(polynomial, turns[: count + 1], order == 0, found)
            for k in range(count):
                turns[k] = found[k]
        for k in range(count):
            roots[case, k] = found[k]


@helper
def _roots_between(polynomial: Vector, ends: Vector, touching: bool, found: Vector) -> int:
    count = 0
    left, at_left = 0.0, polynomial[0]
    for right in ends:
        at_right, _, size = _evaluate(polynomial, right)
        if (at_left < 0 <= at_right) or (at_left > 0 >= at_right):
            found[count] = _bracketed_root(polynomial, left, right, at_left < 0)
            count += 1
        if touching and right < _TOP and abs(at_right) <= 1e-8 * size:
            found[count] = right
            count += 1
        left, at_left = right, at_right
    return count


@helper
def _bracketed_root(polynomial: Vector, left: float, right: float, rising: bool) -> float:
    """Newton's method, falling back on bisection when it leaves the bracket."""
    x = (left + right) / 2
    for _ in range(120):
        value, slope, size = _evaluate(polynomial, x)
        if abs(value) <= 4e-16 * size:
            break
        if (value < 0) == rising:
            left = x
        else:
            right = x
        x -= value / slope
        if not left < x < right:
            x = (left + right) / 2
    return x


@helper
def _evaluate(polynomial: Vector, x: float) -> tuple[float, float, float]:
    """The value, the slope and the sum of the terms' sizes."""
    value = slope = size = 0.0
    for power in range(len(polynomial) - 1, -1, -1):
        slope = slope * x + value
        value = value * x + polynomial[power]
        size = size * x + abs(polynomial[power])
    return value, slope, size
