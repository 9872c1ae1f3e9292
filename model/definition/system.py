"""A model's flows, multiplied out into the tables of numbers that the kernels read.

Every flow is a sum of terms c·x[a]·x[b], where x holds the shares followed by a constant 1, and
c depends on the parameters alone. The first class is whatever the others leave, so it needs no
equation of its own.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain

import numpy as np

from ..support.arrays import Floats, Quantity
from ..support.polynomial import UNKNOWN
from .declaration import Model, Values
from .program import Program

Product = tuple[str, ...]
Row = tuple[int, int, int]


class Terms:
    """Sums of terms. Row (k, a, b) of `table` adds c·x[a]·x[b] to sum k."""

    def __init__(self, model: Model, rows: dict[Row, dict[Product, float]]) -> None:
        ordered = sorted(rows)
        products = sorted({product for row in rows.values() for product in row})
        self.table = np.array(ordered, dtype=np.uint64)
        self._products = [[model.parameter_index(name) for name in names] for names in products]
        self._weights = np.array([[rows[row].get(p, 0.0) for row in ordered] for p in products])

    def coefficients(self, cases: Floats) -> Floats:
        """The coefficients c, of shape (cases, rows), for `cases` of shape (cases, parameters)."""
        products = np.ones((len(self._products), len(cases)))
        for product, columns in zip(products, self._products, strict=True):
            for column in columns:
                product *= cases[:, column]
        coefficients: Floats = products.T @ self._weights
        return coefficients


class Programs:
    """A model's algebra and thresholds. Each program takes `cases` (cases, parameters), and
    `endemic_states` takes the users' share in a further column.
    """

    def __init__(self, model: Model) -> None:
        algebra, names = model.algebra, model.parameter_names

        def program(function: Callable[..., Sequence[Quantity]], further: int = 0) -> Program:
            def named(inputs: list[Quantity]) -> Sequence[Quantity]:
                values = Values(**dict(zip(names, inputs, strict=False)))
                return function(values, *inputs[len(names) :])

            return Program(named, len(names) + further)

        def thresholds(p: Values) -> list[Quantity]:
            formulas = (threshold.formula for threshold in model.thresholds)
            return [formula.without_noise(vars(p)) if formula else np.nan for formula in formulas]

        self.free_states = program(lambda p: [x for s in algebra.free_states for x in s.shares(p)])
        self.endemic_equation = program(lambda p: algebra.endemic_equation(p, UNKNOWN).coefficients)
        self.endemic_states = program(lambda p, u: [*chain(*algebra.endemic_states(p, u))], 1)
        self.continuum = program(lambda p: [algebra.continuum(p)])
        self.thresholds = program(thresholds)


class System:
    """The terms of a model's `flows`, and of the `equations` for all classes but the first.

    Where it takes users to make users, every term of their equation has their share as a factor.
    `per_user` is then the table with that factor divided out, and `logged` is their position (else
    0). The logarithm of that share can be followed to any depth and back.
    """

    def __init__(self, model: Model) -> None:
        self.size = one = len(model.classes)
        flows: dict[Row, dict[Product, float]] = defaultdict(lambda: defaultdict(float))
        equations: dict[Row, dict[Product, float]] = defaultdict(lambda: defaultdict(float))
        for k, flow in enumerate(model.flows):
            for names, factor in flow.rate.expand().items():
                classes = [model.class_index(n) for n in names if n in model.class_names]
                if len(classes) > 2:
                    raise ValueError(f"{flow.rate.text} is more than quadratic in the classes")
                a, b = [*sorted(classes, key=lambda i: (i != model.users, i)), one, one][:2]
                product = tuple(n for n in names if n not in model.class_names)
                flows[k, a, b][product] += factor
                for name, sign in ((flow.source, -1), (flow.target, 1)):
                    if i := model.class_index(name):
                        equations[i, a, b][product] += sign * factor
        self.flows = Terms(model, flows)
        self.equations = Terms(model, equations)
        self.programs = Programs(model)

        self.per_user = self.equations.table.copy()
        of_users = self.per_user[:, 0] == model.users
        self.logged = model.users if (self.per_user[of_users, 1] == model.users).all() else 0
        if self.logged:
            self.per_user[of_users, 1] = one

    def tensor(self, values: Floats) -> Floats:
        """T of shape (classes, classes + 1, classes + 1), symmetric in its last two axes.

        The derivative of class i is x·T[i]·x, with the constant 1 appended to x.
        """
        tensor = np.zeros((self.size, self.size + 1, self.size + 1))
        tensor[tuple(self.equations.table.T)] = self.equations.coefficients(values[None])[0]
        tensor[0] = -tensor.sum(axis=0)
        return (tensor + tensor.transpose(0, 2, 1)) / 2

    def derivatives(self, values: Floats, states: Floats) -> Floats:
        """The rates of change at `states`; both have the shape (states, classes)."""
        x = np.column_stack([states, np.ones(len(states))])
        rates: Floats = np.einsum("iab,sa,sb->si", self.tensor(values), x, x)
        return rates

    def jacobians(self, values: Floats, states: Floats) -> Floats:
        """The Jacobians within the simplex, of shape (states, classes − 1, classes − 1)."""
        x = np.column_stack([states, np.ones(len(states))])
        full: Floats = 2 * np.einsum("iab,sb->sia", self.tensor(values), x)
        return full[:, 1:, 1:-1] - full[:, 1:, :1]


@cache
def system_of(model: Model) -> System:
    return System(model)
