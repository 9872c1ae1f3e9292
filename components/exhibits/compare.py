"""Up to four saved scenarios, side by side."""

from collections.abc import Sequence
from html import escape

from components.link import Link, saved
from components.link.options import COMPARE
from components.link.saved import Named
from components.page import charts, words
from components.page.blocks import card, note, table
from components.page.charts import Figure, chart
from components.page.panel import panel
from components.page.widgets import Children
from model import Scenario, fate, thresholds, trajectory


def figure(named: Sequence[Named]) -> Figure:
    """Models that count time differently are all drawn in years."""
    units = {scenario.model.family.time_unit for _, scenario in named}
    unit, data = units.pop() if len(units) == 1 else "year", []
    for (name, scenario), colour, dash in zip(named, charts.SERIES, charts.DASHES, strict=False):
        run, family = trajectory(scenario), scenario.model.family
        time = run.time / (1 if family.time_unit == unit else family.units_per_year)
        use = run.states[:, scenario.model.users]
        data.append(charts.line(time, use, escape(name, quote=False), colour, 3, dash))
    yaxis = charts.share_axis("Share who use", (-0.01, 1))
    return charts.figure(data, charts.axis(f"Time ({unit}s)"), yaxis, showlegend=True)


def _description(scenario: Scenario) -> dict[str, str]:
    model = scenario.model
    rates = zip(model.parameters, scenario.values, strict=True)
    shares = zip(model.classes, scenario.start, strict=True)
    numbers = thresholds(scenario)
    return {
        "Model": words.model_title(model),
        **{f"{words.named(p)} ({words.unit(p, model)})": words.number(v, 12) for p, v in rates},
        **{f"{c.label} at the start": words.typed_percent(share) for c, share in shares},
        "Horizon": words.duration(scenario.horizon, model, 8),
        **{name: words.threshold(numbers, name) for name in numbers if numbers[name] is not None},
    }


def differences(named: Sequence[Named]) -> list[list[str]]:
    """A row for everything that is not the same in all, and one for the outcome."""
    columns = [_description(scenario) for _, scenario in named]
    labels = dict.fromkeys(label for column in columns for label in column)
    rows = [[label, *(column.get(label, "—") for column in columns)] for label in labels]
    outcomes = [fate(scenario).use for _, scenario in named]
    return [*(row for row in rows if len(set(row[1:])) > 1), ["Long-run use", *outcomes]]


@panel("compare", COMPARE)
def compare_panel(link: Link) -> Children:
    named = saved.read_compared(link[COMPARE])
    if not named:
        return card("Compare", note("Tick up to four saved scenarios to see them side by side."))
    rows, names = differences(named), [name for name, _ in named]
    outcomes = [f"{name}: {use}" for name, use in zip(names, rows[-1][1:], strict=True)]
    return card(
        "Compare",
        chart("compare", figure(named), f"Long-run use. {'; '.join(outcomes)}.", link, "compare"),
        table("Differences", ["What differs", *names], rows),
    )
