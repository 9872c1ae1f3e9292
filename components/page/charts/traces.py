"""Lines, dots, bands, bars and maps."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from components.page import words
from components.page.charts.style import ACCENT, INK, PAPER, Trace, colour
from model.definition.declaration import Model
from model.support.arrays import Floats, Integers


def compact(values: ArrayLike) -> Floats:
    """Rounded to five significant digits, which is finer than any screen and much less to send."""
    array = np.array(values, dtype=float, order="C")
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(4 - np.floor(np.log10(np.abs(array))), 0, 22)
        rounded: Floats = np.round(array * scale) / scale
    return rounded


def line(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    color: str,
    width: float = 2,
    dash: str = "solid",
    **more: Any,
) -> Trace:
    style = {"color": color, "width": width, "dash": dash}
    return {"mode": "lines", "x": compact(x), "y": compact(y), "name": name, "line": style, **more}


def dots(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    color: str = INK,
    size: float = 9,
    symbol: str = "circle",
    filled: bool = True,
    **more: Any,
) -> Trace:
    outline = {"color": PAPER if filled else color, "width": 1.5 if filled else 2}
    marker = {"color": color if filled else PAPER, "size": size, "symbol": symbol, "line": outline}
    mode = "markers+text" if "text" in more else "markers"
    position = {"x": compact(x), "y": compact(y), "cliponaxis": False}
    return {"mode": mode, **position, "name": name, "marker": marker, **more}


def band(x: Floats, low: Floats, high: Floats, name: str, color: str, opacity: float) -> Trace:
    outline = np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]])
    return line(
        *outline, name, color, 0, fill="toself", fillcolor=color, opacity=opacity, hoverinfo="skip"
    )


def bars(
    names: Sequence[str], lengths: ArrayLike, name: str, color: str, texts: Sequence[str]
) -> Trace:
    """Horizontal bars, each with its text at the end."""
    return {
        "type": "bar",
        "orientation": "h",
        "x": compact(lengths),
        "y": list(names),
        "name": name,
        "marker": {"color": color},
        "text": list(texts),
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def class_lines(model: Model, time: Floats, states: Floats) -> list[Trace]:
    """A line for each class of `states` (times, classes), for plots that have a legend."""
    others = iter(("dot", "dash", "dashdot"))
    styles = [
        (3.5, "solid") if c.role == "users" else (1.8, next(others, "dot")) for c in model.classes
    ]
    return [
        line(time, states[:, i], words.class_title(model, i), colour(model, i), *style)
        for i, style in enumerate(styles)
    ]


def labels(
    x: ArrayLike, y: ArrayLike, texts: Sequence[str], colors: str | Sequence[str], position: str
) -> Trace:
    return {
        "mode": "text",
        "x": compact(x),
        "y": compact(y),
        "text": list(texts),
        "textposition": position,
        "textfont": {"color": colors},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def spread(heights: Sequence[float], low: float, high: float) -> list[float]:
    """Heights for labels: as near to `heights` as they can be without touching each other."""
    gap, order = 0.065 * (high - low), sorted(range(len(heights)), key=heights.__getitem__)
    placed, floor, ceiling = [0.0] * len(heights), low + gap / 3, high
    for i in order:
        placed[i] = max(heights[i], floor)
        floor = placed[i] + gap
    for i in reversed(order):
        placed[i] = min(placed[i], ceiling)
        ceiling = placed[i] - gap
    return placed


def broken_line(curves: Sequence[Floats]) -> Floats:
    """Curves of shape (points, dimensions) as one array (dimensions, points) with gaps between."""
    if not curves:
        return np.empty((2, 0))
    gap = np.full((1, curves[0].shape[1]), np.nan)
    return np.concatenate([part for curve in curves for part in (curve, gap)]).T


def areas(
    x: Floats, y: Floats, cells: Integers, key: Sequence[tuple[int, str, str]]
) -> list[Trace]:
    """A map of categories. `key` gives each one's code, name and colour; other cells stay blank."""
    present = [entry for entry in key if (cells == entry[0]).any()]
    z = np.full(cells.shape, np.nan)
    scale, legend = [], []
    for k, (code, name, color) in enumerate(present):
        z[cells == code] = k
        scale += [[k / len(present), color], [(k + 1) / len(present), color]]
        legend.append(dots([np.nan], [np.nan], name, color, 15, "square"))
    heatmap = {
        "type": "heatmap",
        "x": compact(x),
        "y": compact(y),
        "z": z,
        "zmin": -0.5,
        "zmax": len(present) - 0.5,
        "colorscale": scale,
        "showscale": False,
        "hoverinfo": "skip",
    }
    return [heatmap, *legend]


def you_are_here(x: float, y: float, text: str, across: float, up: float, **more: Any) -> Trace:
    """The marker of the current scenario. Its label keeps inside the plot, in which the marker is
    the fractions `across` and `up`.
    """
    side = "right" if across < 0.15 else "left" if across > 0.85 else "center"
    return dots(
        [x],
        [y],
        "you are here",
        ACCENT,
        15,
        text=[text],
        textposition=f"{'bottom' if up > 0.9 else 'top'} {side}",
        textfont={"color": ACCENT, "weight": 600},
        uid="here",
        showlegend=False,
        **more,
    )
