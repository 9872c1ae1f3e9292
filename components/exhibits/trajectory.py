"""The classes over time, under the verdict."""

from collections.abc import Iterator, Sequence

import numpy as np

from components.exhibits.pin import comparison, pinned
from components.exhibits.verdict import badges, scene_class, summary_of, verdict
from components.link import Link, scenario_query
from components.link.options import PIN, SCALE
from components.page import charts, html, words
from components.page.blocks import card, help_mark, note
from components.page.charts import Figure, Trace, chart
from components.page.panel import panel
from components.page.widgets import Action, Children, Live, Tick
from model import fate, trajectory
from model.definition.declaration import Model
from model.dynamics.fate import Fate
from model.dynamics.trajectory import Trajectory
from model.support.arrays import Floats

LOG_FLOOR = 1e-8


def drawing_order(model: Model) -> list[int]:
    """The users come last, so that their line is on top."""
    return sorted(range(len(model.classes)), key=lambda index: index == model.users)


def figure(model: Model, run: Trajectory, fate: Fate, log: bool, pin: Trajectory | None) -> Figure:
    """The traces are the classes in drawing order, then the long run, then the pinned run."""
    span = _span(run.states, log)
    horizon = float(run.time[-1])
    lines = [_line(model, run, index, log) for index in drawing_order(model)]
    for line in lines:
        line["labels"] = charts.labels([line["name"]], "end", line["line"]["color"])
    level = charts.line([], [], "long run", charts.USERS, 1.3, "dot", hoverinfo="skip")
    baseline = [
        _line(model, pin, index, log) | {"opacity": 0.3, "name": "pinned", "hoverinfo": "skip"}
        for index in drawing_order(model)
        if pin
    ]
    yaxis = charts.share_axis("Share of the age group", span, log=log)
    if log:
        ticks = 10.0 ** np.arange(-8, 1)
        yaxis |= {
            "tickvals": ticks,
            "ticktext": [f"{100 * t:.6f}".rstrip("0").rstrip(".") + "%" for t in ticks],
        }
    return charts.figure(
        [*lines, level | long_run_line(model, horizon, fate, log), *baseline],
        charts.time_axis(model, horizon),
        yaxis,
        margin={"r": 112, "l": 88 if log else 56},
        hovermode="x unified",
    )


def long_run_line(model: Model, horizon: float, fate: Fate, log: bool) -> Trace:
    """What changes from run to run in the line at the long-run level, or at its waves' edges."""
    levels = [s[model.users] for s in (fate.state, fate.low, fate.high) if s]
    levels = [float(f"{level:.4g}") for level in levels if level >= LOG_FLOOR or not log]
    caption = "long-run peaks" if fate.period else "long run"
    texts = [f"{caption}: {words.percent(level)}" for level in levels[-1:]]
    return {
        "x": [x for _ in levels for x in (None, 0, horizon)][1:],
        "y": [y for level in levels for y in (None, level, level)][1:],
        "labels": charts.labels(texts, "along", charts.USERS),
    }


def captions(model: Model, horizons: Floats, runs: Floats, fates: Sequence[Fate]) -> Iterator[str]:
    """What the users do in each of `runs` (runs, times, classes) or, in a scene that has none, the
    clubbers.
    """
    without_users = scene_class(model) or model.users
    told = np.where(runs[:, :, model.users].any(axis=1), model.users, without_users)
    use = runs[np.arange(len(runs)), :, told]
    facts = np.column_stack([horizons, use[:, 0], use[:, -1], use.min(axis=1), use.max(axis=1)])
    for index, (horizon, first, last, low, peak), outcome in zip(
        told.tolist(), facts.tolist(), fates, strict=True
    ):
        text = (
            f"{model.classes[index].label} go from {words.percent(first)} to "
            f"{words.percent(last)} in {words.duration(horizon, model)}"
        )
        if peak > 1.02 * max(first, last):
            text += f", peaking at {words.percent(peak)}"
        if outcome.state and abs(outcome.state[index] - last) > max(0.02, 0.3 * (peak - low)):
            text += f". They reach {words.percent(outcome.state[index])} only after the plot ends"
        yield text + "."


def out_of_bounds(model: Model, states: Floats, fate: Fate) -> str:
    """A warning if a share leaves 0 to 1, in this run or later."""
    shares = np.vstack([states, fate.state]) if fate.state else states
    outside = np.maximum(-shares, shares - 1).max(axis=0) > 1e-9
    names = [name for name, left in zip(model.class_names, outside, strict=True) if left]
    if not names:
        return ""
    return (
        f"As printed, these equations take {words.listed(names)} outside 0 to 100%, which no real "
        "share can be. Nothing is clipped."
    )


def _span(states: Floats, log: bool) -> tuple[float, float]:
    if log:
        return LOG_FLOOR, max(1.5, float(states.max()))
    return min(-0.01, 1.1 * float(states.min())), max(1.01, 1.01 * float(states.max()))


def _line(model: Model, run: Trajectory, index: int, log: bool) -> Trace:
    shares = run.states[:, index]
    return charts.line(
        run.time,
        np.maximum(shares, LOG_FLOOR / 100) if log else shares,
        words.class_title(model, index),
        charts.colour(model, index),
        4 if index == model.users else 2,
    )


@panel("run", SCALE, PIN, urgent=True)
def run_panel(link: Link) -> Children:
    scenario, model, pin = link.scenario, link.model, pinned(link)
    said = summary_of(scenario)
    run = trajectory(scenario)
    baseline = trajectory(pin.change(horizon=scenario.horizon)) if pin else None
    drawing = figure(model, run, said.fate, link[SCALE] == "log", baseline)
    about = help_mark(
        "this plot",
        "; ".join(f"{c.label} ({c.name}) {c.meaning}" for c in model.classes) + ".",
        "The dotted line is where use ends up in the long run, which may be far beyond the plot.",
    )
    pin_button = Action(
        "Unpin" if pin else "Pin", {PIN.key: None if pin else scenario_query(scenario)}
    )
    (caption,) = captions(model, run.time[-1:], run.states[None], [said.fate])
    warning = out_of_bounds(model, run.states, said.fate)
    return [
        html.Div([verdict(said), badges(model, said)], className="summary"),
        card(
            ["Over time", about],
            chart(
                "trajectory",
                drawing,
                caption,
                link,
                "trajectory",
                live={"lines": True},
            ),
            note(Live("pin", comparison(pin, fate(pin), scenario, said.fate))) if pin else None,
            None if model.mechanistic else note(Live("bounds", warning), kind="warning"),
            controls=[Tick("Log scale", SCALE.key, "log"), pin_button],
        ),
    ]
