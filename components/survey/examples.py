"""The survey series of a link: the user's own, or a built-in example."""

from dataclasses import dataclass
from typing import Any

from components.link import Link
from components.link.options import EXAMPLE, FIRST, FIT, LAST, SHARES, SOURCE, YEARS, Option
from model import MODELS, InputError, fit
from model.analyses.fit import Fit


@dataclass(frozen=True)
class Series:
    """`model` is the one that an example is meant for."""

    title: str
    years: tuple[float, ...]
    shares: tuple[float, ...]
    credit: str = ""
    model: str | None = None


def _shares(percents: str) -> tuple[float, ...]:
    return tuple(round(float(percent) / 100, 6) for percent in percents.split())


EXAMPLES = {
    "ecstasy-australia": Series(
        "Recent ecstasy use, Australians aged 14 and over",
        tuple(range(2001, 2020, 3)),
        _shares("2.9 3.4 3.5 3.0 2.5 2.2 3.0"),
        "Second-hand figures from AIHW, National Drug Strategy Household Survey 2019, table S.29. "
        "They cover all ages from 14, not the model's 13 to 25.",
        "ecstasy",
    ),
    "smoking-us": Series(
        "Cigarettes in the past 30 days, US 12th graders",
        tuple(range(1980, 2025)),
        _shares(
            """30.5 29.4 30.0 30.3 29.3 30.1 29.6 29.4 28.7 28.6
               29.4 28.3 27.8 29.9 31.2 33.5 34.0 36.5 35.1 34.6
               31.4 29.5 26.7 24.4 25.0 23.2 21.6 21.6 20.4 20.1
               19.2 18.7 17.1 16.3 13.6 11.4 10.5  9.7  7.6  5.7
                7.5  4.1  4.0  2.9  2.5"""
        ),
        "Second-hand figures from Monitoring the Future, University of Michigan, by way of a "
        "public copy of the CDC/NCHS data set mtgp-t7vw. The 2020 sample was small.",
        "tobacco-vital",
    ),
}
SETTINGS: tuple[Option[Any], ...] = (YEARS, SHARES, SOURCE, EXAMPLE, FIRST, LAST, FIT)


def suits(series: Series, link: Link) -> bool:
    return series.model is None or MODELS[series.model].family is link.model.family


def series_of(link: Link) -> Series:
    """With neither an example nor a series of its own, a link gets the example for its drug."""
    years, shares, example = link[YEARS], link[SHARES], link[EXAMPLE]
    if example:
        return EXAMPLES[example]
    if not years and not shares:
        return max(EXAMPLES.values(), key=lambda series: suits(series, link))
    if not years or not shares or len(years) != len(shares):
        raise InputError("years and shares must list equally many numbers.")
    return Series((link[SOURCE] or "Your series")[:80], years, shares)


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
