"""Independent values, and a second, plain implementation of the models to compare against."""

import json
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from model import MODELS, Scenario

ROOT = Path(__file__).parents[1]
REFERENCE = json.loads((ROOT / "tests" / "reference.json").read_text(encoding="utf-8"))


def from_reference(case):
    return Scenario.of(
        case.get("model", "ecstasy"),
        start=case.get("start"),
        horizon=case.get("horizon"),
        **case["params"],
    )


def preset(name, model="ecstasy", **changes):
    (found,) = [p for p in MODELS[model].presets if p.name == name]
    return Scenario.of(model, **{**found.parameters, **changes})


def shares(scenario, state):
    return [state[name] for name in scenario.model.class_names]


def right_hand_side(scenario):
    """Sums the flows' formulas as written, with none of the tables that the product derives."""
    names, parameters = scenario.model.class_names, scenario.parameters
    flows = [(names.index(f.source), names.index(f.target), f.rate) for f in scenario.model.flows]

    def derivative(_, state):
        values = parameters | dict(zip(names, state, strict=True))
        change = np.zeros(len(names))
        for source, target, rate in flows:
            moving = rate(values)
            change[source] -= moving
            change[target] += moving
        return change

    return derivative


def long_run(scenario, until, start=None, **options):
    start = scenario.start if start is None else start
    options = {"method": "LSODA", "rtol": 1e-9, "atol": 1e-30} | options
    return solve_ivp(right_hand_side(scenario), (0, until), start, **options)


@st.composite
def scenarios(draw, models=tuple(MODELS), decades=1.0, zeros=True):
    """Rates within some decades of their defaults, now and then 0, and any start."""
    model = MODELS[draw(st.sampled_from(models))]
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    values = {}
    for p in model.parameters:
        value = p.default * 10 ** rng.uniform(-decades, decades) if p.is_rate else rng.uniform()
        values[p.name] = float(np.clip(0 if zeros and rng.random() < 0.1 else value, *p.limits))
    return Scenario.of(model.name, start=rng.dirichlet(np.ones(len(model.classes))), **values)


def independent_outcome(scenario, start, until=150_000):
    """The lowest and the highest share of users over the last stretch of a very long run."""
    run = long_run(scenario, until, start, t_eval=np.linspace(0.98 * until, until, 600), rtol=1e-7)
    return run.y[scenario.model.users].min(), run.y[scenario.model.users].max()
