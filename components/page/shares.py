"""The shares that a plot can show: each class and, where several count as use, their total."""

from collections.abc import Sequence

import numpy as np

from model.definition.declaration import Model
from model.support.arrays import Floats, Quantity


def use_index(model: Model) -> int:
    """Where use is among the shares: the users' one class, or the total after the last class."""
    return len(model.classes) if model.user_classes[1:] else model.users


def count(model: Model) -> int:
    return max(len(model.classes), use_index(model) + 1)


def of(model: Model, states: Floats | Sequence[float], use: Quantity | None = None) -> Floats:
    """All the shares of `states`, whose last axis runs over the classes.

    Where `use` is not their sum it must be given, as for peaks that come at different times.
    """
    array = np.asarray(states, dtype=float)
    if use_index(model) < len(model.classes):
        return array
    total = np.asarray(model.use(array) if use is None else use)
    return np.concatenate([array, total[..., None]], axis=-1)


def names(model: Model, index: int) -> tuple[str, str]:
    """A share's label and its symbol. The total has no symbol."""
    if index == len(model.classes):
        return "All users", ""
    return model.classes[index].label, model.classes[index].name
