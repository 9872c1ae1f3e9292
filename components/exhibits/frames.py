"""Everything that a slider can show, in one batch, so that a drag needs no round trips.

There is a frame for each of the slider's stops. The browser shows the frame of the very value
that the slider is at, and so never blends two sides of a tipping point.
"""

import gzip
from typing import Any

import numpy as np
import orjson
from flask import Blueprint, Response

from components import workload
from components.api.routing import checked_link
from components.exhibits import trajectory
from components.exhibits.bifurcation import height
from components.exhibits.pin import comparison, pinned
from components.exhibits.verdict import summaries
from components.link import Link
from components.link.options import SCALE
from components.page.fields import stops
from components.server.delivery import BUILD, compressed
from model import InputError, Scenario, fate
from model.dynamics.trajectory import Trajectory, simulate
from model.support.arrays import Floats

ADDRESS = f"_frames/{BUILD}"
blueprint = Blueprint("frames", __name__)

_POINTS = 151
_STEP = {"linear": 1 / 2000, "log": 1 / 250}  # finer than a pixel, in shares or in decades


@blueprint.get("/_frames/<build>/<key>")
def serve(build: str, key: str) -> Response:
    """`build` only keeps a browser from using frames that it cached from an older release."""
    link = checked_link()
    stops(link.model, key)  # refuses a slider that the model does not have

    def pack() -> bytes:
        return gzip.compress(orjson.dumps(frames(link, key), option=orjson.OPT_SERIALIZE_NUMPY), 2)

    try:
        body = workload.shared((key, link.query()), pack, workload.FRAMES)
    except (workload.BusyError, InputError):  # no frames for now: the drag makes round trips
        return Response(status=204, headers={"Cache-Control": "no-store"})
    return compressed(body, "application/json", max_age=86_400)


def frames(link: Link, key: str) -> dict[str, Any]:
    """`lines` (frames, classes, points) holds the differences between successive heights, counted
    in `step`s: small whole numbers, which compress well.
    """
    model, log = link.model, link[SCALE] == "log"
    values, cases, starts, horizons = _along(link.scenario, key)
    times = np.outer(horizons, np.linspace(0, 1, _POINTS))
    runs = simulate(model, cases, starts, times, 1e-5, budget=1_000_000)
    found = summaries(
        model, cases if key in model.parameter_names else cases[:1], starts, rough=True
    )
    pin = pinned(link)
    pin_fate = fate(pin) if pin else None

    shown = []
    for k, (time, states, summary) in enumerate(zip(times, runs, found, strict=True)):
        workload.LIGHT.give_way()
        horizon = float(horizons[k])
        texts = dict(summary.texts)
        texts["trajectory"] = trajectory.summary(model, Trajectory(time, states)), ""
        if not model.mechanistic:
            texts["bounds"] = trajectory.out_of_bounds(model, states, summary.fate), ""
        if pin and pin_fate:
            scenario = Scenario(model, tuple(cases[k]), tuple(starts[k]), horizon)
            texts["pin"] = comparison(pin, pin_fate, scenario, summary.fate), ""
        shown.append(
            {
                "texts": texts,
                "horizon": horizon,
                "marks": trajectory.mark_places(model, horizon, states, summary.fate, log),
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
