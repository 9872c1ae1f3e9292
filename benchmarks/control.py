"""Choi's six problems, against CasADi with IPOPT by multiple shooting on the same 2,400 steps."""

from functools import partial
from typing import Any

import casadi
import numpy as np

from benchmarks.numerics import report, seconds
from model import Scenario, optimal_control
from model.analyses import choi
from model.analyses.control import INTERVALS, control_named


def by_ipopt(scenario: Scenario, controls: tuple[str, ...]) -> tuple[float, float]:
    """The objective, and the seconds that IPOPT took. Building the problem is not counted."""
    model, h = scenario.model, scenario.horizon / INTERVALS
    size = len(model.classes)
    x, u = casadi.SX.sym("x", size), casadi.SX.sym("u", len(controls))
    values = scenario.parameters | {name: x[i] for i, name in enumerate(model.class_names)}
    for k, control in enumerate(control_named(model, name) for name in controls):
        idle, gain = next(iter(control.forms.values()))
        values[control.parameter] *= idle + gain * u[k]
    rates = casadi.SX.zeros(size + 1)
    for flow in model.flows:
        rates[model.class_index(flow.source)] -= flow.rate(values)
        rates[model.class_index(flow.target)] += flow.rate(values)
    rates[size] = choi.POPULATION * x[model.users] + casadi.sumsqr(u) / 2
    f = casadi.Function("f", [x, u], [rates])
    k1 = f(x, u)
    k2 = f(x + h / 2 * k1[:size], u)
    k3 = f(x + h / 2 * k2[:size], u)
    change = h / 6 * (k1 + 2 * k2 + 2 * k3 + f(x + h * k3[:size], u))
    step = casadi.Function("step", [x, u], [x + change[:size], change[size]]).map(INTERVALS)

    states = casadi.SX.sym("states", size, INTERVALS)
    efforts = casadi.SX.sym("efforts", len(controls), INTERVALS)
    ends, costs = step(casadi.horzcat(casadi.DM(scenario.start), states[:, :-1]), efforts)
    unknowns = casadi.vec(casadi.vertcat(states, efforts))
    problem = {"x": unknowns, "f": casadi.sum2(costs), "g": casadi.vec(states - ends)}
    quiet: Any = {
        "print_time": False,
        "record_time": True,
        "ipopt": {"print_level": 0, "sb": "yes"},
    }
    solver = casadi.nlpsol("solver", "ipopt", problem, quiet)
    guess = np.tile([*scenario.start, *[0.5] * len(controls)], INTERVALS)
    solution = solver(x0=guess, lbx=0, ubx=1, lbg=0, ubg=0)
    return float(solution["f"]), solver.stats()["t_wall_total"]


def main() -> None:
    for number, scenario in choi.SCENARIOS.items():
        for strategy in scenario.model.strategies:
            solve = partial(optimal_control, scenario, strategy.controls)
            objective, theirs = by_ipopt(scenario, strategy.controls)
            ours = seconds(solve, 3)
            report(f"Scenario {number}, {strategy.label}", theirs / ours, 30, "×", True)
            gap = solve().objective / objective - 1
            print(f"   {1000 * ours:.0f} ms against {theirs:.2f} s; objectives differ by {gap:.0e}")


if __name__ == "__main__":
    main()
