import numpy as np
import pytest

from model import Scenario
from model.analyses.bifurcation import cycles
from tests.support import preset


def test_the_range_of_the_waves_along_the_diagram():
    (family,) = cycles(preset("waves"), "phi")
    assert family.values.max() < 0.97457
    assert np.interp(0.75, family.values, family.high[:, 2]) == pytest.approx(0.0968, abs=1e-3)
    assert np.interp(0.75, family.values, family.periods) == pytest.approx(207.4, rel=0.01)
    assert cycles(Scenario.of(), "phi") == ()
