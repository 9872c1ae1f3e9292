"""Follows a root of the equations while their coefficients change, through complex values.

Roots meet only at single points of the complex plane, so a path that bends away from the real line
passes every fold, and no root is lost on the way.
"""

from typing import NamedTuple

import numpy as np

from .algebra import add_up, at_rest, complete, copy, differentiate, invert, width_of
from .equilibria import FEWEST_USERS
from .jit import ComplexMatrix, ComplexVector, Float, Table, Vector, allocator, helper, kernel

_BEND = 0.5403023058681398 + 0.8414709848078965j  # any number of size 1 that is far from real
_STEPS, _ITERATIONS, _TOLERANCE = 1500, 7, 1e-5
_ALL_BUT_THERE = 1e-13
# In place of the part of its way that is left, for a root that goes to infinity. One that stops
# with less left than `NEAR_END` is heading for a multiple root, and any other has been lost.
ESCAPED, NEAR_END = -1.0, 1e-6


class Path(NamedTuple):
    """Room to work in."""

    table: Table
    coefficients: ComplexVector
    x: ComplexVector
    rates: ComplexVector
    jacobian: ComplexMatrix
    inverse: ComplexMatrix


@allocator
def new_path(table: Table, size: int) -> Path:
    width, kind = width_of(table, size), np.complex128
    return Path(
        table,
        np.zeros(len(table), kind),
        np.ones(width, kind),
        np.zeros(size, kind),
        np.zeros((size, width), kind),
        np.zeros((size, size), kind),
    )


@kernel
def follow_all(
    table: Table,
    source: ComplexVector,
    target: ComplexVector,
    contraction: Float,
    roots: ComplexMatrix,
    left: Vector,
) -> None:
    """Move `roots` (roots, classes) from the coefficients `source` to `target`."""
    path = new_path(table, roots.shape[1])
    for k in range(len(roots)):
        left[k] = follow(path, source, target, roots[k], roots[k], 1.0, contraction)


@helper
def follow(
    path: Path,
    source: ComplexVector,
    target: ComplexVector,
    root: ComplexVector,
    pattern: ComplexVector,
    floor: float,
    contraction: float,
) -> float:
    """Move `root` as far as it goes. Returns the part of the way that is left, which is 0 only if
    it has arrived at a root.

    A class that is 0 in `pattern` stays empty. Shares above `floor` are followed to a relative
    precision. A step counts only if Newton's first is short, and each further one is shorter by the
    factor `contraction`.
    """
    left, h = 1.0, 1.0
    for _ in range(_STEPS):
        ahead = left * (1 - h)
        way = ahead * _BEND / (1 + ahead * (_BEND - 1))
        for k in range(len(target)):
            path.coefficients[k] = target[k] + way * (source[k] - target[k])
        if _newton(path, root, pattern, floor, contraction, ahead == 0):
            copy(path.x, root)
            left, h = ahead, min(1.0, 1.7 * h)
        else:
            h *= 0.5
        if left < _ALL_BUT_THERE or h < 1e-9 or _extent(root) > 1e9:
            break
    return ESCAPED if left and _extent(root) > (1e3 if left < 1e-3 else 1e8) else left


@helper
def _newton(
    path: Path,
    root: ComplexVector,
    pattern: ComplexVector,
    floor: float,
    contraction: float,
    is_end: bool,
) -> bool:
    """Whether Newton's method leads straight from `root` to a root, which it leaves in `path.x`."""
    x, size, last = path.x, len(root), np.inf
    copy(root, x)
    for _ in range(_ITERATIONS):
        complete(x, size)
        add_up(path.table, path.coefficients, x, path.rates)
        differentiate(path.table, path.coefficients, x, path.jacobian)
        for i in range(1, size):
            if pattern[i] == 0:
                for j in range(1, size):
                    path.jacobian[i, j] = path.jacobian[j, i] = 1.0 if i == j else 0.0
        if invert(path.jacobian, path.inverse) == 0:
            return False
        length = leap = 0.0
        for i in range(1, size):
            step = 0j
            for j in range(1, size):
                step += path.inverse[i, j] * path.rates[j]
            x[i] = 0 if pattern[i] == 0 else x[i] - step
            leap += _size(step) * (pattern[i] != 0)
            length += _size(step) / (_size(x[i]) + _size(root[i]) + floor) if x[i] else 0.0
        if leap > 2 * contraction * (1 + _extent(root)):
            return False
        if length < _TOLERANCE:
            if not is_end or _arrived(path, size, floor):
                return True
        elif not length < contraction * last:
            return False
        last = max(length, _TOLERANCE)
    return False


@helper
def _arrived(path: Path, size: int, floor: float) -> bool:
    for i in range(1, size):
        if _size(path.x[i]) < max(FEWEST_USERS, 1e-11 * floor):
            path.x[i] = 0
    complete(path.x, size)
    return at_rest(path.table, path.coefficients, path.x, 1e-12)


@helper
def _size(number: complex) -> float:
    """Quicker than the modulus, and as good for comparing."""
    return abs(number.real) + abs(number.imag)


@helper
def _extent(root: ComplexVector) -> float:
    largest = 0.0
    for share in root:
        largest = max(largest, _size(share))
    return largest


@helper
def coincide(a: ComplexVector, b: ComplexVector) -> bool:
    for i in range(1, len(a)):  # noqa: SIM110 (Numba has no generators)
        if _size(a[i] - b[i]) > 1e-6 * _size(a[i]):
            return False
    return True
