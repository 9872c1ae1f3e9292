"""The routes behind the Explore view."""

from dataclasses import asdict, astuple
from itertools import chain
from typing import Any

import model as lab
from components.api.routing import Answer, by_class, route
from components.link import Link
from components.link.options import FROM, POINTS, TO, VARY
from model.analyses.bifurcation import cycles
from model.analyses.direction import direction
from model.definition.declaration import Model
from model.dynamics.fate import Fate


@route("models")
def models(link: Link) -> Answer:
    declared = lab.MODELS.values()
    return Answer(
        {"models": [_described(model) for model in declared]},
        ["model", "parameter", "label", "default", "min", "max", "time_unit"],
        (
            [m.name, p.name, p.label, p.default, *p.limits, m.family.time_unit]
            for m in declared
            for p in m.parameters
        ),
    )


def _described(model: Model) -> dict[str, Any]:
    return {
        "name": model.name,
        "label": model.label,
        "family": model.family.name,
        "summary": model.summary,
        "time_unit": model.family.time_unit,
        "horizon": model.family.horizon,
        "start": by_class(model, model.start),
        "classes": [
            {"name": c.name, "label": c.label, "meaning": c.meaning} for c in model.classes
        ],
        "parameters": [
            {
                "name": p.name,
                "symbol": p.symbol,
                "label": p.label,
                "meaning": p.meaning,
                "default": p.default,
                "min": p.limits[0],
                "max": p.limits[1],
                "education": p.education,
            }
            for p in model.parameters
        ],
        "flows": [
            {"from": f.source, "to": f.target, "label": f.label, "rate": f.rate.text}
            for f in model.flows
        ],
        "presets": [asdict(preset) for preset in model.presets],
        "controls": [
            {"name": c.name, "label": c.label, "parameter": c.parameter} for c in model.controls
        ],
    }


@route("trajectory")
def trajectory(link: Link) -> Answer:
    run = lab.trajectory(link.scenario, link[POINTS])
    return Answer(
        {"time": run.time, "classes": by_class(link.model, run.states.T)},
        ["time", *link.model.class_names],
        zip(run.time, *run.states.T, strict=True),
    )


@route("thresholds")
def thresholds(link: Link) -> Answer:
    numbers = lab.thresholds(link.scenario)
    return Answer(numbers, ["name", "value"], numbers.items())


@route("equilibria")
def equilibria(link: Link) -> Answer:
    model, found, fate = link.model, lab.equilibria(link.scenario), lab.fate(link.scenario)
    spectra = [[[z.real, z.imag] for z in each.eigenvalues] for each in found]
    parts = [f"eigenvalue{k}_{part}" for k in range(1, len(model.classes)) for part in ("re", "im")]
    listed = [
        asdict(each) | {"state": by_class(model, each.state), "eigenvalues": spectrum}
        for each, spectrum in zip(found, spectra, strict=True)
    ]
    return Answer(
        {"equilibria": listed, "fate": described_fate(model, fate)},
        ["kind", *model.class_names, "stable", "isolated", "is_fate", *parts],
        (
            [
                e.kind,
                *e.state,
                e.stable,
                e.isolated,
                e.state == fate.state,
                *(x for z in spectrum for x in z),
            ]
            for e, spectrum in zip(found, spectra, strict=True)
        ),
    )


def described_fate(model: Model, fate: Fate) -> dict[str, Any]:
    states = {"state": fate.state, "low": fate.low, "high": fate.high}
    plain = {
        key: getattr(fate, key) for key in ("kind", "lasts", "equilibrium", "stable", "period")
    }
    return plain | {name: by_class(model, state) for name, state in states.items()}


@route("bifurcation")
def bifurcation(link: Link) -> Answer:
    model = link.model
    diagram = lab.bifurcation(link.scenario, link[VARY], link[FROM], link[TO])
    branches = [
        {
            "kind": b.kind,
            "values": b.values,
            "classes": by_class(model, b.states.T),
            "stable": b.stable,
        }
        for b in diagram.branches
    ]
    turning = direction(link.scenario)
    on_cycles = [
        (value, period, low, high)
        for family in cycles(link.scenario, diagram.vary)
        for value, period, low, high in zip(*astuple(family), strict=True)
        if diagram.span[0] <= value <= diagram.span[1]
    ]
    waves = [
        {
            "value": value,
            "period": period,
            "low": by_class(model, low),
            "high": by_class(model, high),
        }
        for value, period, low, high in on_cycles
    ]
    on_branches = (
        [number, branch.kind, value, *state, stable]
        for number, branch in enumerate(diagram.branches, 1)
        for value, state, stable in zip(branch.values, branch.states, branch.stable, strict=True)
    )
    return Answer(
        {
            "vary": diagram.vary,
            "from": diagram.span[0],
            "to": diagram.span[1],
            "branches": branches,
            "points": [asdict(p) | {"state": by_class(model, p.state)} for p in diagram.points],
            "bistable": diagram.bistable,
            "isolated": diagram.isolated,
            "cycles": waves,
            "direction": turning and {"name": turning.name, **asdict(turning)},
        },
        ["branch", "kind", diagram.vary, *model.class_names, "stable"],
        chain(
            on_branches,
            ([None, p.kind, p.value, *p.state, None] for p in diagram.points),
            ([None, "cycle-low", value, *low, True] for value, _, low, _ in on_cycles),
            ([None, "cycle-high", value, *high, True] for value, _, _, high in on_cycles),
        ),
    )
