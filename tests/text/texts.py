"""Texts to try, and ways to compare what is read from them."""

import numpy as np

from model import Scenario
from tests.support import ROOT, right_hand_side

EXAMPLES = {
    path.stem: path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "model" / "catalogue" / "examples").glob("*.txt"))
}


def small(rate="beta*S*D", more=""):
    """Two classes. The rate is on line 2, and whatever is added begins on line 6."""
    return (
        f"# users: D\nS -> D; {rate}\nD -> S; gamma*D\n"
        f"S = 0.9; D = 0.1\nbeta = 0.3; gamma = 0.1\n{more}"
    )


def flows(text):
    model = Scenario.from_text(text).model
    return sorted(f"{f.source}>{f.target} {f.rate.text.replace(' ', '')}" for f in model.flows)


def states(scenario, count=5):
    return np.random.default_rng(0).dirichlet(np.ones(len(scenario.start)), count)


def changes(scenario):
    return np.array([right_hand_side(scenario)(0, state) for state in states(scenario)])


def assert_same_equations(one, other):
    assert one.model.class_names == other.model.class_names
    np.testing.assert_allclose(changes(one), changes(other), rtol=1e-10, atol=1e-14)
