"""The numbers and answers that lessons quote. Each is computed from the model, never typed in."""

import re
from collections.abc import Callable
from typing import Any

from components.exhibits.campaign import campaign_of
from components.exhibits.control import policy_of
from components.link import Link, key_of
from components.link.options import OPTIONS
from components.link.query import exact_list
from components.page import words
from model import InputError, bifurcation, fate, levers, thresholds
from model.analyses.basins import plane_of, tipping_points
from model.analyses.hysteresis import hysteresis
from model.analyses.levers import Lever
from model.support.errors import require_one_of

PLACEHOLDER = re.compile(r"\{([\w:.-]+)\}")


def value(link: Link, key: str) -> float:
    """What a slider or a box is set to."""
    scenario = link.scenario
    shares = {f"start.{n}": s for n, s in zip(link.model.class_names, scenario.start, strict=True)}
    rates = {key_of(link.model, name): rate for name, rate in scenario.parameters.items()}
    known = rates | shares | {"horizon": scenario.horizon}
    return known[key] if key in known else float(link[OPTIONS[key]] or 0)


def set_to(link: Link, key: str, number: float) -> Link:
    """The link with a slider or a box moved. The first class makes room for a starting share."""
    if not key.startswith("start."):
        return link.change(**{key: number})
    shares = list(link.scenario.start)
    shares[link.model.class_index(key.removeprefix("start."))] = number
    shares[0] = round(1 - sum(shares[1:]), 14)
    return link.change(start=exact_list(shares))


def _lever(link: Link, name: str) -> Lever:
    return next(each for each in levers(link.scenario).levers if each.parameter.name == name)


def _outcome(lasts: bool | None) -> str:
    return {True: "lasts", False: "ends", None: "is not known"}[lasts]


def _threshold(link: Link, name: str) -> float:
    points = bifurcation(link.scenario, name).points
    return next(point.value for point in points if point.kind == "transcritical")


def _tipping_share(link: Link, _: str) -> float:
    return tipping_points(link.scenario, plane_of(link.scenario), link.model.users)[0].share


def _earliest_end(link: Link, _: str) -> float | None:
    found = campaign_of(link)
    return None if found.shortest is None else found.begin + found.shortest


def _best_strategy(link: Link, _: str) -> str:
    best = min(link.model.strategies, key=lambda each: policy_of(link, each.controls).objective)
    return "-".join(best.controls)


def _after_policy(link: Link, controls: str) -> str:
    return _outcome(policy_of(link, controls.split("-")).after.lasts)


# By name: how to compute a fact from the link and what follows the colon, and how to write it.
_FACTS: dict[str, tuple[Callable[[Link, str], Any], Callable[[Any], str]]] = {
    "value": (value, words.number),
    "share": (value, words.percent),
    "start_users": (lambda link, _: link.model.use(link.scenario.start), words.percent),
    "level": (lambda link, _: fate(link.scenario).use, str),
    "outcome": (lambda link, _: _outcome(fate(link.scenario).lasts), str),
    "scene": (lambda link, _: "persists" if compute(link, "Rc") > 1 else "fades", str),
    "threshold": (_threshold, words.number),
    "tipping_share": (_tipping_share, words.percent),
    "tips_at": (lambda link, name: _lever(link, name).tips_at, words.number),
    "ends_at": (lambda link, name: _lever(link, name).eradicates_at, words.number),
    "tips_by": (
        lambda link, name: (e := _lever(link, name)).change(e.tips_at),
        words.signed_percent,
    ),
    "ends_by": (
        lambda link, name: (e := _lever(link, name)).change(e.eradicates_at),
        words.signed_percent,
    ),
    "best_lever": (lambda link, _: levers(link.scenario).levers[0].parameter.name, str),
    "earliest_end": (_earliest_end, words.number),
    "after_campaign": (lambda link, _: _outcome(campaign_of(link).fate.lasts), str),
    "after_loop": (lambda link, _: _outcome(hysteresis(link.scenario).after.lasts), str),
    "after_policy": (_after_policy, str),
    "best_strategy": (_best_strategy, str),
    "objective": (lambda link, names: policy_of(link, names.split("-")).objective, words.number),
}


def compute(link: Link, fact: str) -> Any:
    """A fact such as "R0" or "tips_at:epsilon"."""
    name, _, argument = fact.partition(":")
    numbers = thresholds(link.scenario)
    require_one_of("A lesson's fact", name, [*numbers, *_FACTS])
    try:
        found = numbers[name] if name in numbers else _FACTS[name][0](link, argument)
    except (StopIteration, LookupError):
        found = None
    if found is None:
        raise InputError(f"The lesson asks for {fact}, which this step's scenario does not have.")
    return found


def filled(link: Link, text: str) -> str:
    """The text with each {fact} written out."""

    def written(match: re.Match[str]) -> str:
        name, found = match[1].partition(":")[0], compute(link, match[1])
        return (
            _FACTS[name][1](found)
            if name in _FACTS
            else words.threshold(thresholds(link.scenario), name)
        )

    return PLACEHOLDER.sub(written, text)
