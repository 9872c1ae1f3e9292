"""A fit in figures and words."""

from typing import Any

import numpy as np

from components.link import Link, exact_list, key_of
from components.link.options import FIRST, FIT, LAST
from components.link.series import SETTINGS, series_of
from components.page import charts, words
from components.page.blocks import card, csv_link, headline, help_mark, note, table
from components.page.charts import Figure, Trace, chart
from components.page.panel import panel
from components.page.widgets import Action, Changes, Children
from components.survey.examples import Series
from model import fit, trajectory
from model.analyses.fit import START, Estimate, Fit
from model.definition.declaration import Model
from model.support.arrays import Floats


def _year_axis(series: Series) -> Figure:
    first, last = min(series.years), max(series.years)
    margin = (last - first) / 30
    return charts.axis("Year", (first - margin, last + margin), tickformat="~f")


def _points(years: Floats, values: Floats, name: str, **style: Any) -> Trace:
    """Years need more digits than other numbers do."""
    return charts.dots(years, values, name, size=8, **style) | {"x": years}


def curve_figure(series: Series, found: Fit) -> Figure:
    model, run = found.scenario.model, trajectory(found.scenario, 201)
    years, shares = np.array(series.years, dtype=float), np.array(series.shares)
    left_out = ~np.isin(years, found.years)
    time = (found.years[0] + run.time / model.family.units_per_year).round(4)
    data = [
        charts.line(time, model.use(run.states), "fitted model", charts.USERS, 3.5, smooth=True)
        | {"x": time},
        _points(found.years, found.observed, "survey"),
    ]
    if left_out.any():
        data.append(
            _points(
                years[left_out], shares[left_out], "not fitted", color=charts.MUTED, filled=False
            )
        )
    yaxis = charts.share_axis("Share who use", None, rangemode="tozero")
    return charts.figure(data, _year_axis(series), yaxis, showlegend=True)


def residual_figure(series: Series, found: Fit) -> Figure:
    points = _points(found.years, 100 * (found.observed - found.fitted), "survey less model")
    yaxis = charts.axis("Miss (points)", zeroline=True, zerolinecolor=charts.USERS)
    return charts.figure([points], _year_axis(series), yaxis)


def label(model: Model, name: str) -> str:
    return "the starting share" if name == START else words.symbol(model.parameter(name))


def verdict(found: Fit) -> str:
    miss = f"{words.number(100 * found.rmse, 2)} percentage points"
    if found.follows:
        return f"The model follows these data, with a typical miss of {miss}."
    return (
        f"The model cannot follow these data: with constant rates it misses by {miss}, typically."
    )


def cautions(found: Fit) -> list[str]:
    model, texts = found.scenario.model, []
    tangled = list(dict.fromkeys(name for pair in found.confounded for name in pair))
    loose = [e.name for e in found.estimates if not e.determined and e.name not in tangled]
    bounded = [e.name for e in found.estimates if e.at_limit]

    def listed(names: list[str]) -> str:
        return words.listed([label(model, name) for name in names])

    if not found.follows:
        texts.append(
            "The misses are more than noise, so the intervals are too narrow and the estimates "
            "mean little. The rates probably changed over these years: try a shorter range."
        )
    if tangled:
        texts.append(
            f"The data cannot tell {listed(tangled)} apart: a change in one is made up by "
            "another. Hold one fixed, and fit again."
        )
    if loose:
        texts.append(
            f"The data hardly pin down {listed(loose)}: very different values fit as well."
        )
    if bounded:
        texts.append(f"The fit ran into the limit of {listed(bounded)}.")
    if not found.converged:
        texts.append("The search was still improving when it had to stop.")
    return texts


def row(model: Model, estimate: Estimate) -> list[str]:
    numbers = estimate.value, estimate.low, estimate.high
    if estimate.name == START:
        name = "Users in the first year"
        value, low, high = (words.percent(share, 3) for share in numbers)
    else:
        parameter = model.parameter(estimate.name)
        name = f"{words.named(parameter)} ({words.unit(parameter, model)})"
        value, low, high = map(words.number, numbers)
    return [name, value, f"{low} to {high}" if estimate.determined else "not determined"]


def fit_of(link: Link) -> Fit:
    series, first, last = series_of(link), link[FIRST], link[LAST]
    points = [
        (year, share)
        for year, share in sorted(zip(series.years, series.shares, strict=True))
        if (first is None or year >= first) and (last is None or year <= last)
    ]
    return fit(
        link.scenario, [year for year, _ in points], [share for _, share in points], link[FIT]
    )


@panel("fit", *SETTINGS, heavy=True)
def fit_panel(link: Link) -> Children:
    model, series, found = link.model, series_of(link), fit_of(link)
    fitted = found.scenario
    changes: Changes = {
        **{key_of(model, e.name): float(f"{e.value:.6g}") for e in found.estimates[:-1]},
        "start": exact_list(round(share, 13) for share in fitted.start),
        "horizon": round(fitted.horizon, 9),
    }
    about = help_mark(
        "the fit",
        "The ticked rates and the share of users in the first year are set so that the squared "
        "misses add up to as little as they can. Everything else is as in the sidebar.",
        "The intervals are approximate. They assume that the model is right and that the misses "
        "are independent noise of one size.",
    )
    span = f"{len(found.years)} points from {found.years[0]:g} to {found.years[-1]:g}"
    worst = abs(found.observed - found.fitted).argmax()
    miss = words.number(100 * abs(found.observed - found.fitted)[worst], 2)
    residuals = f"The largest miss is {miss} points, in {found.years[worst]:g}."
    return [
        card(
            ["Does it fit?", about],
            headline(verdict(found)),
            chart("fit", curve_figure(series, found), f"{series.title}: {span}.", link, "fit"),
        ),
        card(
            "Estimates",
            table(
                "Estimates",
                ["Unknown", "Estimate", "95% interval"],
                [row(model, e) for e in found.estimates],
            ),
            *(note(text, kind="warning") for text in cautions(found)),
            chart("residuals", residual_figure(series, found), residuals, link, "fit"),
            controls=[
                csv_link("estimates", link.query(trace="1")),
                Action("Carry into the sliders", changes, "primary"),
            ],
            kind="low",
        ),
    ]
