from model import Scenario
from model.analyses.sweep import sweep


def test_the_reports_own_sweep_is_the_default():
    found = sweep(Scenario.of())
    assert found.values.tolist() == [0.275, 0.255, 0.235, 0.215, 0.195, 0.175]
    assert found.fates.lasts.yes.tolist() == [True] * 5 + [False]
    assert sweep(Scenario.of(), "phi", -0.1).values.tolist() == [0.275, 0.175, 0.075]
