"""What becomes of a link when its model's text is written, or written anew."""

from components.link.options import PIN, VIEW
from components.link.query import Link, read, scenario_pairs, scenario_query, write
from components.link.text import ANY_VALUE, TEXT_KEYS
from model import Scenario
from model.definition.text import write_model


def as_typed(link: Link) -> str:
    """A link to the same scenario in Explore, with its model and its values as text."""
    typed = Scenario.from_text(write_model(link.scenario))
    horizon = min(link.scenario.horizon, typed.model.family.max_horizon)
    return scenario_query(typed.change(horizon=horizon), **{VIEW.key: VIEW.default})


def retyped(link: Link, text: str) -> dict[str, str | float | None]:
    """The changes that give a link another text. Settings stay as far as they still make sense."""
    scenario = Scenario.from_text(text)
    if not link.fault:
        scenario = _with_sliders_of(link.scenario, scenario)
    pairs = scenario_pairs(scenario)
    senseless = read(write(pairs | dict(link.texts))).problems
    return dict.fromkeys([*TEXT_KEYS, *ANY_VALUE, PIN.key, *link.problems, *senseless]) | pairs


def _with_sliders_of(before: Scenario, typed: Scenario) -> Scenario:
    """A slider stays where it was moved to, unless the text now says something else about it."""
    old, new = before.model, typed.model
    usual = {parameter.name: parameter.default for parameter in old.parameters}
    moved = before.parameters
    kept = {
        p.name: moved[p.name]
        for p in new.parameters
        if usual.get(p.name) == p.default and p.limits[0] <= moved[p.name] <= p.limits[1]
    }
    same_start = (old.class_names, old.start) == (new.class_names, new.start)
    own_horizon = old.family.horizon != before.horizon <= new.family.max_horizon
    same_unit = old.family.time_unit == new.family.time_unit
    return typed.with_values(kept).change(
        start=before.start if same_start else None,
        horizon=before.horizon if own_horizon and same_unit else None,
    )
