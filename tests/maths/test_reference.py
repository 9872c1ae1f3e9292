"""The independent solution in reference.json, and the values that the papers print."""

import numpy as np
import pytest

from model import Scenario, bifurcation, equilibria, fate, thresholds, trajectory
from tests.support import REFERENCE, from_reference, preset, shares

each_scenario = pytest.mark.parametrize("case", REFERENCE["scenarios"], ids=lambda c: c["name"])


@each_scenario
def test_trajectory(case):
    scenario = from_reference(case)
    run = trajectory(scenario)
    assert (run.time[0], run.time[-1]) == (0, scenario.horizon)
    for time, state in case["trajectory"].items():
        at = np.abs(run.time - float(time)).argmin()
        assert run.states[at] == pytest.approx(shares(scenario, state), abs=1e-7)


@each_scenario
def test_equilibria(case):
    scenario = from_reference(case)
    for found, expected in zip(equilibria(scenario), case["equilibria"], strict=True):
        assert found.state == pytest.approx(shares(scenario, expected["state"]), abs=1e-9)
        assert found.stable is expected["stable"]
        spectrum = [complex(*pair) for pair in expected["eigenvalues"]]
        assert found.eigenvalues == pytest.approx(spectrum, abs=1e-8)


@pytest.mark.parametrize(
    "case", REFERENCE["special_points"], ids=lambda c: f"{c['kind']}-{c['vary']}"
)
def test_special_points(case):
    scenario = from_reference(case)
    points = [p for p in bifurcation(scenario, case["vary"]).points if p.kind == case["kind"]]
    point = min(points, key=lambda p: abs(p.value - case["value"]))
    assert point.value == pytest.approx(case["value"], rel=1e-7)
    assert point.state == pytest.approx(shares(scenario, case["state"]), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "Rc", "R0"),
    [
        ("estimated", 1.0026, 0.11392),
        ("dies-out", 0.76923, 0.92647),
        ("endemic", 1.0026, 1.1392),
        ("no-core", 0.76923, 36.3971),
        ("report", 1.01796, 0.7120),
        ("song-figure-2", 1.0777, 7.1346),
        ("waves", 3.0769, 4.1650),
        ("three-outcomes", 1.6265, 0.9915),
    ],
)
def test_printed_thresholds(name, Rc, R0):
    found = thresholds(preset(name))
    assert (found["Rc"], found["R0"]) == pytest.approx((Rc, R0), abs=5e-5)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("tobacco-basic", {"R0": None, "Re": None}),
        ("tobacco-vital", {"R0": 2.6998, "R0_simple": 2.5, "R0_ngm": 5.4276, "Re": None}),
        ("tobacco-peer-relapse", {"R0": 2.5, "Re": 0.7635}),
        ("tobacco-rehab", {"R0": 3.4232, "Re": None}),
        ("tobacco-peer-rehab", {"R0": 3.4232, "Re": None}),
        ("tobacco-rehab-reduced", {"R0": 3.5714, "Re": None}),
        ("tobacco-peer-rehab-reduced", {"R0": 3.5714, "Re": None}),
    ],
)
def test_tobacco_thresholds(model, expected):
    assert thresholds(Scenario.of(model)) == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize(
    "case",
    [
        c
        for c in REFERENCE["special_points"]
        if c["kind"] == "fold" and c["vary"] in ("phi", "beta")
    ],
)
def test_Re_is_R0_at_the_fold(case):
    scenario = from_reference(case)
    at_fold = scenario.with_values({case["vary"]: case["value"]})
    assert thresholds(scenario)["Re"] == pytest.approx(thresholds(at_fold)["R0"], rel=1e-6)


def test_R0_is_undefined_where_its_formula_divides_by_zero():
    assert thresholds(Scenario.of(epsilon=0.032))["R0"] is None


def test_waves_are_a_cycle():
    found = fate(preset("waves"))
    assert found.kind == "cycle"
    assert found.period == pytest.approx(207.4, abs=0.05)
    assert (found.low[2], found.high[2]) == pytest.approx((0.0045, 0.0968), abs=5e-5)


@pytest.mark.parametrize(("users", "kind"), [(0.034958, "ecstasy-free"), (0.034960, "endemic")])
def test_fate_either_side_of_the_tipping_point(users, kind):
    assert fate(Scenario.of(start=(0.92 - users, 0.08, users, 0))).equilibrium == kind
