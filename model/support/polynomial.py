"""Polynomials in one unknown, whose coefficients may be any quantities."""

from __future__ import annotations

from itertools import zip_longest

import numpy as np

from .arrays import Floats, Quantity


class Polynomial:
    """Coefficients in rising order. NumPy's own class holds only numbers."""

    __array_ufunc__ = None  # so that `array * polynomial` comes to `__rmul__`

    def __init__(self, *coefficients: Quantity) -> None:
        self.coefficients = coefficients

    def __add__(self, other: Quantity) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial(self.coefficients[0] + other, *self.coefficients[1:])
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0.0)
        return Polynomial(*[a + b for a, b in pairs])

    def __sub__(self, other: Quantity) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial(self.coefficients[0] - other, *self.coefficients[1:])
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0.0)
        return Polynomial(*[a - b for a, b in pairs])

    def __rsub__(self, other: Quantity) -> Polynomial:
        return Polynomial(other) - self

    def __mul__(self, other: Quantity) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial(*[a * other for a in self.coefficients])
        product: dict[int, Quantity] = {}
        for i, a in enumerate(self.coefficients):
            for power, b in enumerate(other.coefficients, i):
                product[power] = product[power] + a * b if power in product else a * b
        return Polynomial(*product.values())

    def __truediv__(self, other: Quantity) -> Polynomial:
        return Polynomial(*[a / other for a in self.coefficients])

    __radd__ = __add__
    __rmul__ = __mul__


UNKNOWN = Polynomial(0.0, 1.0)


def quadratic_roots(c0: Floats, c1: Floats, c2: Floats) -> tuple[Floats, Floats]:
    """Both roots of c0 + c1·t + c2·t², without cancellation; one is infinite where c2 is 0.

    A negative discriminant counts as 0, so that rounding cannot lose a double root.
    """
    q = -(c1 + np.copysign(np.sqrt(np.maximum(c1 * c1 - 4 * c2 * c0, 0)), c1)) / 2
    return c0 / q, q / c2
