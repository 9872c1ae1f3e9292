"""Everything that a slider can show, in one batch, so that a drag needs no round trips.

There is a frame for each of the slider's stops. The browser shows the frame of the very value
that the slider is at, and so never blends two sides of a tipping point.
"""

import hashlib
import inspect
from pathlib import Path
from typing import Any

import numpy as np

from components import workload
from components.exhibits import trajectory
from components.exhibits.bifurcation import height
from components.exhibits.pin import comparison, pinned
from components.exhibits.verdict import summaries
from components.link import Link
from components.link.options import SCALE
from components.page.fields import stops
from model import Scenario, fate
from model.dynamics.trajectory import Trajectory, simulate
from model.support.arrays import Floats

_PACKAGES = Path(__file__).parents[1], Path(inspect.getfile(Scenario)).parents[1]
_SOURCES = [file for package in _PACKAGES for file in sorted(package.rglob("*.py"))]
# The address changes with the code, so that no browser uses frames from an older release.
ADDRESS = "_frames/" + hashlib.sha256(b"".join(map(Path.read_bytes, _SOURCES))).hexdigest()[:10]

_INTERVALS = 150  # for each two usual horizons, up to `_MOST_INTERVALS`; the browser rounds them
_MOST_INTERVALS = 450
_STEP = {"linear": 1 / 2000, "log": 1 / 250}  # finer than a pixel, in shares or in decades


def frames(link: Link, key: str) -> dict[str, Any]:
    """`lines` (frames, classes, points) holds the differences between successive heights, counted
    in `step`s: small whole numbers, which compress well.
    """
    model, log = link.model, link[SCALE] == "log"
    values, cases, starts, horizons = _along(link.scenario, key)
    intervals = _INTERVALS * int(np.ceil(horizons.max() / model.family.horizon / 2))
    times = np.outer(horizons, np.linspace(0, 1, min(intervals, _MOST_INTERVALS) + 1))
    runs = simulate(model, cases, starts, times, 1e-5, budget=1_000_000)
    found = summaries(
        model, cases if key in model.parameter_names else cases[:1], starts, quick=True
    )
    pin = pinned(link)
    pin_fate = fate(pin) if pin else None

    shown = []
    for k, (time, states, summary) in enumerate(zip(times, runs, found, strict=True)):
        workload.LIGHT.give_way()
        horizon = float(horizons[k])
        texts = dict(summary.texts)
        texts["trajectory"] = (
            trajectory.summary(model, Trajectory(time, states, model), summary.fate),
            "",
        )
        if not model.mechanistic:
            texts["bounds"] = trajectory.out_of_bounds(model, states, summary.fate), ""
        if pin and pin_fate:
            scenario = Scenario(model, tuple(cases[k]), tuple(starts[k]), horizon)
            texts["pin"] = comparison(pin, pin_fate, scenario, summary.fate), ""
        shown.append(
            {
                "texts": texts,
                "horizon": horizon,
                "marks": [trajectory.long_run_line(model, horizon, states, summary.fate, log)],
                "heights": [height(summary.fate, index) for index in range(len(model.classes))],
            }
        )
    heights = runs.transpose(0, 2, 1)[:, trajectory.drawing_order(model)]
    if log:
        heights = np.log10(np.maximum(heights, trajectory.LOG_FLOOR / 100))
    step = _STEP[link[SCALE]]
    lines = np.diff(np.round(heights / step).astype(np.int64), prepend=0)
    return {
        "stops": values,
        "frames": shown,
        "lines": np.ascontiguousarray(lines),
        "step": step,
        "log": log,
    }


def _along(scenario: Scenario, key: str) -> tuple[Floats, Floats, Floats, Floats]:
    """The slider's stops, each with its parameters, start and horizon.

    Stops at which the shares would exceed 1 are left out.
    """
    values = np.array(stops(scenario.model, key))
    cases = np.repeat(scenario.cases(), len(values), axis=0)
    starts = np.tile(scenario.start, (len(values), 1))
    horizons = values if key == "horizon" else np.full(len(values), scenario.horizon)
    if key.startswith("start."):
        starts[:, scenario.model.class_index(key.removeprefix("start."))] = values
        starts[:, 0] = (1 - starts[:, 1:].sum(axis=1)).round(14)
    elif key != "horizon":
        cases = scenario.cases({key: values})
    kept = starts[:, 0] >= 0
    return values[kept], cases[kept], starts[kept], horizons[kept]
