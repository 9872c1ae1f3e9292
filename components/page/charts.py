"""The parts that figures share.

Figures are plain dictionaries in Plotly's format, since building `plotly.graph_objects` takes
longer than the mathematics. Colours are the stylesheet's variables, which the browser looks up.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from components.link import Link, file_name
from components.page import words
from components.page.blocks import split_symbol
from components.page.widgets import Chart
from model.definition.declaration import Model, Parameter
from model.support.arrays import Floats, Integers

Figure = dict[str, Any]
Trace = dict[str, Any]

INK, MUTED, PAPER, ACCENT = "var(--ink)", "var(--muted)", "var(--card)", "var(--accent)"
USERS = "var(--users)"
SERIES = ("var(--at-risk)", "var(--quit)", "var(--recovered)", "var(--amber)")
NAMES_AXIS = {"autorange": "reversed", "automargin": True, "showgrid": False}  # beside bars
DASHES = ("solid", "dash", "dashdot", "dot")


def colour(model: Model, index: int) -> str:
    return f"var(--{model.classes[index].role})"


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


def shade(low: float, high: float, name: str, **more: Any) -> Figure:
    """A shape that tints a range of the horizontal axis."""
    place = {"x0": low, "x1": high, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    look = {"line": {"width": 0}, "fillcolor": "var(--shade)"}
    return {"type": "rect", "name": name, "showlegend": True, **place, **look, **more}


def grid(
    cells: Sequence[tuple[str, Sequence[Trace]]], columns: int, xaxis: Figure, yaxis: Figure
) -> Figure:
    """Small plots with the same axes, each a title and its traces. The first has the legend."""
    rows = -(-len(cells) // columns)
    data: list[Trace] = []
    layout: Figure = {"showlegend": True, "annotations": [], "margin": {"t": 36}}
    layout["grid"] = {
        "rows": rows,
        "columns": columns,
        "pattern": "independent",
        "xgap": 0.1,
        "ygap": 0.3,
    }
    for k, (title, traces) in enumerate(cells):
        n = str(k + 1) if k else ""
        data += [t | {"xaxis": f"x{n}", "yaxis": f"y{n}", "showlegend": k == 0} for t in traces]
        unlabelled = {"title": None, "showticklabels": False}
        layout[f"xaxis{n}"] = xaxis | ({} if k >= len(cells) - columns else unlabelled)
        layout[f"yaxis{n}"] = yaxis | (unlabelled if k % columns else {})
        above = {
            "xref": f"x{n} domain",
            "yref": f"y{n} domain",
            "x": 0.5,
            "y": 1,
            "yanchor": "bottom",
        }
        layout["annotations"].append(
            {"text": title, "showarrow": False, "font": {"size": 12}, **above}
        )
    return {"data": data, "layout": layout}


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


def axis(title: str, span: Sequence[float] | None = None, log: bool = False, **more: Any) -> Figure:
    settings: Figure = {"title": {"text": title}, "type": "log" if log else "linear", **more}
    if span is not None:
        settings["range"] = (np.log10(span) if log else np.array(span, dtype=float)).tolist()
    if log and "tickformat" not in more:
        decades = np.log10(span[1] / span[0]) if span is not None else 9
        settings |= {"tickformat": "~g", "dtick": "D2" if 0.8 < decades < 3.5 else None}
        settings |= {"minorloglabels": "complete"}
    return settings


def share_axis(title: str, span: Sequence[float] | None = (0, 1), **more: Any) -> Figure:
    return axis(title, span, tickformat=".4~%", hoverformat=".3~p", **more)


def time_axis(model: Model, horizon: float) -> Figure:
    return axis(f"Time ({model.family.time_unit}s)", (0, horizon), hoverformat=".4~r")


def parameter_title(model: Model, parameter: Parameter) -> str:
    return f"{parameter.label} {rich(parameter.symbol)} ({words.unit(parameter, model)})"


def rich(symbol: str) -> str:
    """A symbol in the markup of Plotly's labels."""
    base, index = split_symbol(symbol)
    return f"{base}<sub>{index}</sub>" if index else base


def figure(data: Sequence[Trace], xaxis: Figure, yaxis: Figure, **layout: Any) -> Figure:
    return {"data": list(data), "layout": {"xaxis": xaxis, "yaxis": yaxis, **layout}}


def chart(
    name: str, drawing: Figure, summary: str, link: Link, csv: str, **behaviour: Any
) -> Chart:
    """A figure with its summary in words and its downloads, each of which carries the link.

    `csv` is the name of the route that has the figure's numbers. `behaviour` may hold:
    `click`, for `x` or `y` the `key` that a click sets, with its `limits` and any `scale`;
    `live`, how the figure follows a drag; and `playback`, the traces that a play button reveals.
    """
    return Chart(
        name=name,
        figure=drawing,
        summary=summary,
        file=file_name(link, name),
        query=link.query(),
        csv=f"api/v1/{csv}.csv?{link.query(trace='1')}",
        **behaviour,
    )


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


def fraction(value: float, span: Sequence[float] | Floats, log: bool) -> float:
    """How far along an axis a value is."""
    low, high, at = np.log([*span, value]) if log else (*span, value)
    return float((at - low) / (high - low))
