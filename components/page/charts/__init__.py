"""The parts that figures share.

Figures are plain dictionaries in Plotly's format, since building `plotly.graph_objects` takes
longer than the mathematics. Colours are the stylesheet's variables, which the browser looks up.
"""

from components.page.charts.axes import (
    NAMES_AXIS,
    axis,
    parameter_title,
    round_up,
    share_axis,
    time_axis,
    widened,
)
from components.page.charts.figures import chart, figure, grid, shade
from components.page.charts.style import (
    ACCENT,
    DASHES,
    INK,
    MUTED,
    PAPER,
    SERIES,
    USERS,
    Figure,
    Trace,
    colour,
    rich,
)
from components.page.charts.traces import (
    areas,
    band,
    bars,
    broken_line,
    class_lines,
    compact,
    dots,
    labels,
    line,
    region_names,
    thinned,
    you_are_here,
)

__all__ = [
    "ACCENT",
    "DASHES",
    "INK",
    "MUTED",
    "NAMES_AXIS",
    "PAPER",
    "SERIES",
    "USERS",
    "Figure",
    "Trace",
    "areas",
    "axis",
    "band",
    "bars",
    "broken_line",
    "chart",
    "class_lines",
    "colour",
    "compact",
    "dots",
    "figure",
    "grid",
    "labels",
    "line",
    "parameter_title",
    "region_names",
    "rich",
    "round_up",
    "shade",
    "share_axis",
    "thinned",
    "time_axis",
    "widened",
    "you_are_here",
]
