import pytest

from model import Scenario, equilibria
from model.analyses.hysteresis import hysteresis


def test_undoing_the_cause_does_not_undo_the_epidemic():
    loop = hysteresis(Scenario.of())
    use = loop.states[:, 2]
    assert use[0] < 1e-6
    assert use[loop.legs == 1][-1] == pytest.approx(
        equilibria(Scenario.of())[-1].state[2], abs=1e-4
    )
    assert loop.values[(use > 0.1).argmax()] == pytest.approx(2.414, rel=0.1)
    assert loop.values[(loop.legs == 2) & (use < 0.01)][0] == pytest.approx(0.0363, rel=0.06)
    assert use[-1] < 1e-6
    assert loop.needed_trickle


def test_a_forward_bifurcation_has_no_hysteresis():
    loop = hysteresis(Scenario.of("tobacco-vital"))
    assert loop.states[loop.legs == 1][-1] == pytest.approx(loop.states[0], abs=1e-4)


def test_with_waves_the_level_is_the_same_there_and_back():
    waves = Scenario.of(epsilon=0.04, phi=0.75, gamma=0.12, alpha=0.25, delta_v=0.01, delta_s=0.006)
    loop = hysteresis(waves)
    there, back = (loop.levels[loop.legs == leg, 2] for leg in (2, 3))
    in_waves = loop.values[loop.legs == 2] > 0.25
    assert loop.has_waves
    assert there[in_waves] == pytest.approx(back[::-1][in_waves], abs=0.002)
    assert not hysteresis(Scenario.of()).has_waves
