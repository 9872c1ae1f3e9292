"""The verdict and the badges: what a scenario comes to, in words."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from dash import html

from components.page import maths, words
from components.page.blocks import aria, explained, handle, scroller, subscripted
from components.page.widgets import Children, Live
from model.definition.declaration import Model, Threshold
from model.definition.system import system_of
from model.dynamics.attractors import attractors
from model.dynamics.fate import Fate, fates
from model.dynamics.thresholds import all_thresholds
from model.support.arrays import Floats

Text = tuple[str, str]  # words and their tone


@dataclass(frozen=True)
class Summary:
    """`texts` holds all that is said about a scenario, by the name of its place on the page."""

    fate: Fate
    texts: Mapping[str, Text]


def summaries(model: Model, cases: Floats, starts: Floats, quick: bool = False) -> list[Summary]:
    """One summary for each row of `cases` or `starts`; the other may have a single row.

    `quick` works only to the digits that are shown, for the frames of a drag.
    """
    runs = fates(model, cases, starts, 1e-5 if quick else 1e-9, budget=2_000_000)
    can_last = attractors(model, cases, runs.census).use_can_last
    numbers = all_thresholds(model, cases, quick)
    found = []
    for run in range(len(runs.outcomes)):
        case, fate = min(run, len(cases) - 1), runs[run]
        values = {name: float(column[case]) for name, column in numbers.items()}
        lasting = bool(can_last[case] or fate.lasts)
        start = starts[min(run, len(starts) - 1)]
        # With no users, some may still appear at once, by relapse.
        never = (
            not start[model.users]
            and not system_of(model).derivatives(cases[case], start[None])[0, model.users]
        )
        texts = {"verdict": _verdict(model, fate, start[model.users], never, values, lasting)}
        for name, value in values.items():
            texts[f"{name}-value"] = ("undefined" if np.isnan(value) else words.near_one(value), "")
            texts[name] = _reading(model, name, values, lasting)
        found.append(Summary(fate, texts))
    return found


def _verdict(
    model: Model,
    fate: Fate,
    at_start: float,
    never: bool,
    values: Mapping[str, float],
    can_last: bool,
) -> Text:
    if fate.period:
        every = words.duration(fate.period, model)
        return (
            f"Use never settles: it comes in {fate.use}, every {every}.",
            "waves",
        )
    if not fate.state:
        return "This run drifts too slowly to tell whether it settles or keeps swinging.", "unknown"
    if not fate.lasts:
        left = [s.outcome for s in model.algebra.free_states if s.name == fate.equilibrium]
        if fate.stable is False:
            return "Nobody uses, so nothing spreads, but this calm is unstable.", "unknown"
        leaving = f", leaving {left[0]}" if left else ""
        elsewhere = ", but from another start it would last" if can_last else ""
        return f"Use {'never starts' if never else 'dies out'}{leaving}{elsewhere}.", "ends"
    use = fate.state[model.users]
    level = words.percent(use)
    if fate.stable is False:
        return f"Use balances at {level}, but the slightest push would tip it away.", "unknown"
    course = "takes off and settles" if use > 1.5 * at_start else "lasts and settles"
    course = "falls but lasts, settling" if use < at_start / 1.5 else course
    below = [
        t.name for t in model.deciding_thresholds if _real(t, values) and values[t.name] < 1 - 1e-12
    ]
    although = f", although {below[0]} is below 1" if below else ""
    return f"Use {course} at {level}{although}.", "lasts"


def _real(threshold: Threshold, values: Mapping[str, float]) -> bool:
    return threshold.needs is None or values[threshold.needs] > 1 + 1e-12


def _reading(model: Model, name: str, values: Mapping[str, float], can_last: bool) -> Text:
    """What a number means in this scenario, which is more than whether it is above 1."""
    value = values[name]
    threshold = next(t for t in model.thresholds if t.name == ("R0" if name == "Re" else name))
    if name == "Re" and np.isnan(value):
        return "", "absent"
    if threshold.formula is None:
        return "no threshold in this model", "unknown"
    if not _real(threshold, values):
        return "formula value only", "unknown"
    if name == "Re":
        if values["R0"] < value:
            return "R0 is below it: use cannot last", "ends"
        return "use ends if R0 falls below this", "plain"
    if threshold.about == "nothing":
        return "an estimate, not a threshold", "unknown"
    if threshold not in model.deciding_thresholds:
        twin = next(t for t in model.deciding_thresholds if t.about == threshold.about)
        return f"crosses 1 with {twin.name}", "plain"
    if abs(value - 1) <= 1e-12:
        return "exactly at the threshold", "waves"
    scene = threshold.about == "scene"
    if value > 1:
        return ("a club scene persists", "scene") if scene else ("above 1: use spreads", "lasts")
    if can_last:
        return "below 1, yet use can last", "warning"
    return ("below 1: the scene fades" if scene else "below 1: use dies out"), "ends"


def verdict(summary: Summary) -> Children:
    text = Live("verdict", *summary.texts["verdict"])
    return html.P(
        text, className="verdict", role="status", **aria(live="polite"), **handle("verdict")
    )


def badges(model: Model, summary: Summary) -> Children:
    contact = model.parameter(model.contact)
    first = model.deciding_thresholds
    fold = Threshold(
        "Re",
        "nothing",
        None,
        f"The value of R0 at the fold: the {words.in_text(contact)} below which no endemic state "
        "exists. To end an epidemic that is under way, getting R0 below 1 is not enough; it must "
        "fall below Re.",
    )
    ordered = [*first, fold, *(t for t in model.thresholds if t not in first)]
    return html.Div([_badge(model, t, summary) for t in ordered], className="badges")


def _badge(model: Model, threshold: Threshold, summary: Summary) -> Children:
    name = threshold.name
    about: list[Children] = [html.P(threshold.meaning)]
    formula = threshold.formula and maths.typeset(threshold.formula, model)
    if name == "Re":
        at_fold = [
            "mtext",
            {},
            f"\u2009({words.symbol(model.parameter(model.contact))} at the fold)",
        ]
        formula = ["mrow", {}, maths.name("R0"), at_fold]
    if formula:
        equation = maths.math(maths.name(name), maths.operator("="), formula)
        about.append(scroller(f"The formula of {name}", equation))
    if threshold.needs:
        about.append(
            html.P(
                f"Unless {threshold.needs} is above 1 there is no scene to start from. The formula "
                "still gives a value, which the papers print, but it decides nothing."
            )
        )
    face = [
        html.B([subscripted(name), " ", Live(f"{name}-value", *summary.texts[f"{name}-value"])]),
        " ",
        Live(name, *summary.texts[name]),
    ]
    badge = explained(face, f"What {name} means", *about, kind="badge")
    return html.Div(badge, **handle(f"badge-{name}"))
