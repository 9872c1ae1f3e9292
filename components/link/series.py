"""The survey series of a link: the user's own, or a built-in example."""

from typing import Any

from components.link import Link
from components.link.options import EXAMPLE, FIRST, FIT, LAST, SHARES, SOURCE, YEARS, Option
from components.survey.examples import EXAMPLES, Series
from model import MODELS, InputError

SETTINGS: tuple[Option[Any], ...] = (YEARS, SHARES, SOURCE, EXAMPLE, FIRST, LAST, FIT)


def suits(series: Series, link: Link) -> bool:
    """Only its author knows what a typed model is about."""
    if series.model is None or link.model.text:
        return True
    return MODELS[series.model].family is link.model.family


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
