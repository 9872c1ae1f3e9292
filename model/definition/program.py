"""Turns a function that does arithmetic on arrays into a program for a kernel.

NumPy takes a microsecond for each operation however short the arrays are, and a model's algebra has
hundreds of them. So it is run once, on stand-ins that note what is done to them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..kernels import program as kernel
from ..support.arrays import Floats, Quantity

_OPERATIONS: dict[np.ufunc, int] = {
    np.add: kernel.ADD,
    np.subtract: kernel.SUBTRACT,
    np.multiply: kernel.MULTIPLY,
    np.divide: kernel.DIVIDE,
    np.maximum: kernel.MAXIMUM,
    np.copysign: kernel.COPYSIGN,
    np.less_equal: kernel.AT_MOST,
    np.equal: kernel.EQUAL,
    np.sqrt: kernel.SQRT,
}
# The rest in terms of those. True is 1 and false is 0.
_DERIVED: dict[np.ufunc, Callable[..., Quantity]] = {
    np.negative: lambda a: -1.0 * a,
    np.absolute: lambda a: np.copysign(a, 1.0),
    np.power: lambda a, whole: math.prod([a] * whole),
    np.greater: lambda a, b: 1.0 - (a <= b),
    np.invert: lambda a: 1.0 - a,
    np.bitwise_or: np.maximum,
    np.bitwise_and: np.multiply,
}


class _Value(NDArrayOperatorsMixin):
    """Stands in for an array: an input, or the result of an operation on values and numbers."""

    def __init__(self, operation: int = -1, *operands: Quantity) -> None:
        self.operation, self.operands = operation, operands

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Quantity, **_: Any) -> Any:
        if ufunc in _DERIVED:
            return _DERIVED[ufunc](*operands)
        values = [each for each in operands if isinstance(each, _Value)]
        numbers = [each for each in operands if not isinstance(each, _Value)]
        if (ufunc, numbers) in ((np.add, [0]), (np.multiply, [1])):
            return values[0]
        if (ufunc, numbers) == (np.multiply, [0]):
            return 0.0
        return _Value(_OPERATIONS[ufunc], operands[0], operands[-1])


class Program:
    """`function` takes a list of `inputs` quantities, and returns a list of others."""

    def __init__(
        self, function: Callable[[list[Quantity]], Sequence[Quantity]], inputs: int
    ) -> None:
        given = [_Value() for _ in range(inputs)]
        registers = {id(value): k for k, value in enumerate(given)}
        constants: dict[float, int] = {}
        instructions: dict[tuple[int, int, int], int] = {}  # so that none is repeated

        def register(value: Quantity) -> int:
            if not isinstance(value, _Value):
                return added(kernel.CONSTANT, constants.setdefault(float(value), len(constants)), 0)
            if id(value) not in registers:
                registers[id(value)] = added(value.operation, *map(register, value.operands))
            return registers[id(value)]

        def added(operation: int, a: int, b: int) -> int:
            return instructions.setdefault((operation, a, b), inputs + len(instructions))

        outputs = function(given)
        self._results = np.array([register(value) for value in outputs], dtype=np.int64)
        self._instructions = np.array(list(instructions), dtype=np.int64).reshape(-1, 3)
        self._constants = np.array(list(constants), dtype=float)

    def __call__(self, inputs: Floats) -> Floats:
        """The outputs (cases, results) for `inputs` (cases, inputs)."""
        outputs = np.empty((len(inputs), len(self._results)))
        inputs = np.ascontiguousarray(inputs, dtype=float)
        kernel.run_program(self._instructions, self._constants, self._results, inputs, outputs)
        return outputs
