"""The hysteresis loop, traced over the bifurcation diagram."""

from dataclasses import replace
from typing import Any

import numpy as np

from components.exhibits import bifurcation
from components.link import Link
from components.link.options import (
    VARY,
)
from components.page import charts, fields, words
from components.page.blocks import card, help_mark
from components.page.charts import Figure, chart
from components.page.panel import panel
from components.page.widgets import Children
from model.analyses.hysteresis import TRICKLE, Loop, hysteresis
from model.definition.declaration import Model


def figure(plot: bifurcation.Plot, loop: Loop) -> Figure:
    """Until it is played, the dot is where the summary says: back home for the first time."""
    plot = replace(plot, window=charts.widened(plot.window, loop.values.clip(1e-12).tolist(), 1))
    x, y = plot.x(loop.values), plot.y(loop.levels)
    home = np.flatnonzero(loop.legs == 1)[-1:]
    trail = charts.line(x, y, "the population", charts.ACCENT, 2, smooth=True, hoverinfo="skip")
    head = charts.dots(x[home], y[home], "now", charts.ACCENT, 16, showlegend=False)
    return bifurcation.figure(plot, [trail, head])


def playback(model: Model, loop: Loop, traces: int) -> dict[str, Any]:
    """For the play button: the last two traces, what to say from which step on, and at `home`."""
    parameter = model.parameter(loop.vary)
    symbol, (up, down) = words.symbol(parameter), ("rises", "falls")
    if parameter.education >= 0:
        up, down = down, up
    texts = [
        f"{words.named(parameter)} {up} slowly…",
        f"{symbol} goes back to where it began…",
        f"{_back_home(model, loop)} Now {symbol} {down} further…",
        f"{symbol} returns once more.",
    ]
    firsts = np.searchsorted(loop.legs, range(4)).tolist()
    return {
        "trail": traces - 2,
        "head": traces - 1,
        "captions": list(zip(firsts, texts, strict=True)),
        "home": (firsts[2], _back_home(model, loop)),
        "invitation": f"Move {symbol} slowly, past any tipping points and back.",
    }


def _back_home(model: Model, loop: Loop) -> str:
    before, after = loop.before, loop.after
    if loop.goes_back is None:
        return "Whether undoing the cause has undone the effect is not known."
    if loop.goes_back:
        if np.ptp(model.use(loop.states[loop.legs <= 1])) <= 10 * TRICKLE:
            return "Long-run use never changed, so there was nothing to undo."
        again = f": long-run use is {after.use} again" if after.lasts else ""
        return f"Undoing the cause has undone the effect{again}."
    if before.lasts:
        return f"The cause is undone, but long-run use is {after.use}, not {before.use}."
    if after.state:
        return f"The cause is undone, yet {after.use} still use."
    return "The cause is undone, yet use lasts."


def summary(model: Model, loop: Loop) -> str:
    symbol = words.symbol(model.parameter(loop.vary))
    text = f"Back at {symbol} = {words.number(loop.values[0])}: {_back_home(model, loop).lower()}"
    text += f" Each step lasts {words.duration(loop.dwell, model)}."
    if loop.has_waves:
        text += " Where use comes in waves, the line shows its mean over one wave."
    if loop.needed_trickle:
        text += (
            " With no users at all, even an unstable calm would last, so each step starts with at "
            f"least 1 user in {1 / TRICKLE:,.0f}."
        )
    if loop.needed_start:
        text += (
            f" A few users never take hold here, however far {symbol} goes, so at the far end the "
            "population is set to your start."
        )
    return text


@panel("hysteresis", VARY, heavy=True)
def hysteresis_panel(link: Link) -> Children:
    model, found = link.model, hysteresis(link.scenario, link[VARY])
    drawing = figure(bifurcation.plot_of(link), found)
    player = playback(model, found, len(drawing["data"]))
    about = help_mark(
        "this plot",
        "Hysteresis means that the way back differs from the way there. The population starts at "
        "the resting state with the least use, and is simulated as the rate moves in small steps.",
    )
    return card(
        ["Does it go back?", about],
        chart("hysteresis", drawing, summary(model, found), link, "hysteresis", playback=player),
        controls=[fields.vary_choice(model)],
    )
