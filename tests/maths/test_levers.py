import pytest

from model import Scenario, levers
from tests.support import REFERENCE, preset


def test_the_ranking_matches_the_reference():
    ranking = levers(Scenario.of())
    tips = {lever.parameter.name: lever.tips_at for lever in ranking.levers}
    assert tips == pytest.approx(REFERENCE["levers"][0]["tips_at"], rel=2e-5)
    assert list(tips) == ["epsilon", "delta_s", "phi", "tau", "alpha", "gamma", "delta_v"]
    folds = {p["vary"]: p["value"] for p in REFERENCE["special_points"][:7]}
    ends = {lever.parameter.name: lever.eradicates_at for lever in ranking.levers}
    assert ends == pytest.approx(folds, rel=2e-5)


def test_levers_that_cannot_or_need_not():
    found = {each.parameter.name: each for each in levers(Scenario.of("tobacco-vital")).levers}
    assert found["beta"].tips_at == pytest.approx(0.625 / 5.4276, rel=1e-3)
    assert (found["delta"].tips_at, found["delta"].eradicates_at) == (None, None)
    calm = levers(preset("no-core"))
    assert (calm.epidemic, calm.possible, calm.levers[0].tips_at) == (False, True, None)
    assert calm.levers[0].eradicates_at == pytest.approx(0.02161074694, rel=1e-5)
    assert not levers(preset("dies-out")).possible
