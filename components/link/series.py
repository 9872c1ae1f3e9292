"""The survey series of a link, which is the user's own or an example, and its fit."""

from dataclasses import replace
from typing import Any

from components.link import Link
from components.link.options import (
    CHANGE,
    CHANGES,
    EXAMPLE,
    FIRST,
    FIT,
    LAST,
    PROJECT,
    SHARES,
    SIZES,
    SOURCE,
    YEARS,
    Option,
)
from components.survey.examples import EXAMPLES, Series
from model import MODELS, InputError, fit
from model.analyses.fit import Fit
from model.definition.declaration import Model

SETTINGS: tuple[Option[Any], ...] = (
    *(YEARS, SHARES, SIZES, SOURCE, EXAMPLE, FIRST, LAST),
    *(FIT, CHANGE, CHANGES),
)
_USUALLY_AHEAD = 10  # years


def suits(series: Series, link: Link) -> bool:
    """Only its author knows what a typed model is about."""
    if series.model is None or link.model.text:
        return True
    return MODELS[series.model].family is link.model.family


def series_of(link: Link) -> Series:
    """With neither an example nor a series of its own, a link gets the example for its drug."""
    years, shares, sizes, example = link[YEARS], link[SHARES], link[SIZES], link[EXAMPLE]
    if example:
        series = EXAMPLES[example]
    elif not years and not shares:
        series = max(EXAMPLES.values(), key=lambda series: suits(series, link))
    elif not years or not shares or len(years) != len(shares):
        raise InputError("years and shares must list equally many numbers.")
    else:
        series = Series((link[SOURCE] or "Your series")[:80], years, shares)
    if not sizes or (example and years):  # those of a series that an example stands in front of
        return series
    if len(sizes) != len(series.years):
        raise InputError(f"sizes must list {len(series.years)} numbers, one for each share.")
    return replace(series, sizes=sizes)


def suggested(series: Series, model: Model) -> dict[str, str | None]:
    """The settings with which a model is most likely to follow an example."""
    free = () if model.text else [name for name in model.parameter_names if name in series.free]
    return {FIT.key: ",".join(free) or None, CHANGE.key: None, CHANGES.key: "auto"}


def opening(link: Link) -> dict[str, str | None]:
    """What the Data view adds to a link that says nothing of a fit."""
    says_something = any(link[option] is not None for option in SETTINGS)
    return {} if says_something else suggested(series_of(link), link.model)


def chosen_points(link: Link) -> list[int]:
    """The positions of the points from `first` to `last`, earliest first."""
    years, first, last = series_of(link).years, link[FIRST], link[LAST]
    return [
        k
        for k in sorted(range(len(years)), key=years.__getitem__)
        if (first is None or years[k] >= first) and (last is None or years[k] <= last)
    ]


def year_ahead(link: Link) -> float:
    """The year to project to: the link's, or else ten years on."""
    last = max((series_of(link).years[k] for k in chosen_points(link)), default=0)
    return int(last) + _USUALLY_AHEAD if (year := link[PROJECT]) is None else year


def fit_of(link: Link, project: float | None = None) -> Fit:
    series, points, changes = series_of(link), chosen_points(link), link[CHANGES]
    if not points:
        raise InputError(
            "No point of the series lies from the first year to the last that you chose."
        )
    return fit(
        link.scenario,
        [series.years[k] for k in points],
        [series.shares[k] for k in points],
        link[FIT],
        change=link[CHANGE],
        changes="auto" if changes == "auto" else int(changes) if changes else None,
        project=project,
        sizes=series.sizes and [series.sizes[k] for k in points],
    )
