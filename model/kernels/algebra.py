"""Sums of terms and small matrices.

Vectors are indexed by class. The first class is whatever the others leave, so its row and column
are not used in a Jacobian. `x` has the constant 1 appended.
"""

from .jit import Matrix, Table, Vector, helper


@helper
def add_up(table: Table, coefficients: Vector, x: Vector, sums: Vector) -> None:
    """Evaluate the sums that `table` describes. The terms of a sum are next to each other."""
    row, total = table[0, 0], 0.0
    for k in range(len(table)):
        if table[k, 0] != row:
            sums[row] = total
            row, total = table[k, 0], 0.0
        total += coefficients[k] * x[table[k, 1]] * x[table[k, 2]]
    sums[row] = total


@helper
def differentiate(table: Table, coefficients: Vector, x: Vector, jacobian: Matrix) -> None:
    """The Jacobian within the simplex. It has the shape (classes, classes + 1)."""
    size = len(jacobian)
    for i in range(size):
        for j in range(size + 1):
            jacobian[i, j] = 0.0
    for k in range(len(table)):
        row, a, b = table[k, 0], table[k, 1], table[k, 2]
        jacobian[row, a] += coefficients[k] * x[b]
        jacobian[row, b] += coefficients[k] * x[a]
    for i in range(1, size):
        for j in range(1, size):
            jacobian[i, j] -= jacobian[i, 0]


@helper
def invert(matrix: Matrix, inverse: Matrix) -> float:
    """Gauss-Jordan elimination with pivoting. Overwrites `matrix` and returns its determinant."""
    size = len(matrix)
    determinant = 1.0
    for i in range(1, size):
        for j in range(1, size):
            inverse[i, j] = 1.0 if i == j else 0.0
    for column in range(1, size):
        best = column
        for i in range(column + 1, size):
            if abs(matrix[i, column]) > abs(matrix[best, column]):
                best = i
        if best != column:
            determinant = -determinant
            for j in range(1, size):
                matrix[best, j], matrix[column, j] = matrix[column, j], matrix[best, j]
                inverse[best, j], inverse[column, j] = inverse[column, j], inverse[best, j]
        if matrix[column, column] == 0:
            return 0.0
        determinant *= matrix[column, column]
        scale = 1 / matrix[column, column]
        for j in range(1, size):
            matrix[column, j] *= scale
            inverse[column, j] *= scale
        for i in range(1, size):
            if i != column:
                factor = matrix[i, column]
                for j in range(1, size):
                    matrix[i, j] -= factor * matrix[column, j]
                    inverse[i, j] -= factor * inverse[column, j]
    return determinant


@helper
def complete(x: Vector) -> None:
    """Give the first class what the others leave."""
    rest = 1.0
    for i in range(1, len(x) - 1):
        rest -= x[i]
    x[0] = rest


@helper
def distance(a: Vector, b: Vector) -> float:
    """The largest difference in one class. `b` may be longer than `a`."""
    largest = 0.0
    for i in range(len(a)):
        largest = max(largest, abs(a[i] - b[i]))
    return largest


@helper
def copy(source: Vector, target: Vector) -> None:
    """Copy as many entries as both have. This compiles far quicker than slice assignment."""
    for i in range(min(len(source), len(target))):
        target[i] = source[i]


@helper
def at_rest(table: Table, coefficients: Vector, x: Vector) -> bool:
    """Whether each class's inflow and outflow cancel to rounding error, however small they are."""
    net = gross = 0.0
    for k in range(len(table)):
        a, b = table[k, 1], table[k, 2]
        net += coefficients[k] * x[a] * x[b]
        # The first share is a difference from 1, so it carries the rounding error of 1.
        gross += abs(coefficients[k] * (x[a] if a else 1.0) * (x[b] if b else 1.0))
        if k + 1 == len(table) or table[k + 1, 0] != table[k, 0]:
            if not abs(net) <= 2e-14 * gross:
                return False
            net = gross = 0.0
    return True
