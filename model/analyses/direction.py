"""Whether the bifurcation at R0 = 1 is forward or backward (Castillo-Chavez and Song 2004)."""

from dataclasses import dataclass

import numpy as np

from ..definition.scenario import Scenario
from ..definition.system import system_of
from .bifurcation import bifurcation


@dataclass(frozen=True)
class Direction:
    """Near R0 = 1, which the contact rate reaches at `value`, the users' share u obeys
    u′ = a·u² + b·(contact − value)·u with b > 0. If a > 0, endemic states lie below R0 = 1.
    """

    value: float
    a: float

    @property
    def name(self) -> str:
        return "backward" if self.a > 0 else "forward"


def direction(scenario: Scenario) -> Direction | None:
    """None if no allowed value of the contact rate makes R0 a threshold that equals 1."""
    model = scenario.model
    crossings = [p for p in bifurcation(scenario).points if p.kind == "transcritical"]
    if not crossings:
        return None
    point, system = crossings[0], system_of(model)
    values = scenario.with_values({model.contact: point.value}).cases()[0]
    left, _, right = np.linalg.svd(system.jacobians(values, np.array([point.state]))[0])
    w = right[-1] / right[-1, model.users - 1]
    v = left[:, -1] / (left[:, -1] @ w)
    step = np.concatenate([[-w.sum()], w, [0]])  # in all classes, and none in the constant
    return Direction(point.value, float(v @ (system.tensor(values)[1:] @ step @ step)))
