"""A kernel's annotations are also its Numba signature. All arrays are C-contiguous."""

from collections.abc import Callable
from typing import Annotated, Any, get_type_hints

import numpy as np
from numpy.typing import NDArray

from ...support.arrays import Floats, Integers

Int = Annotated[int, "i8"]
Float = Annotated[float, "f8"]
Vector = Annotated[Floats, "f8[::1]"]
Matrix = Annotated[Floats, "f8[:, ::1]"]
Cube = Annotated[Floats, "f8[:, :, ::1]"]
IntVector = Annotated[Integers, "i8[::1]"]
IntMatrix = Annotated[Integers, "i8[:, ::1]"]
ComplexVector = Annotated[NDArray[Any], "c16[::1]"]
ComplexMatrix = Annotated[NDArray[Any], "c16[:, ::1]"]
Random = Annotated[np.random.Generator, "npy_rng"]
Table = Annotated[NDArray[np.uint64], "u8[:, ::1]"]

Kernel = Callable[..., None]


def signature(function: Kernel) -> str:
    hints = get_type_hints(function, include_extras=True)
    types = [hint.__metadata__[0] for name, hint in hints.items() if name != "return"]
    return f"void({', '.join(types)})"
