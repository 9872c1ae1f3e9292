"""The bifurcation diagram."""

from dataclasses import asdict, astuple

import model as lab
from components.api.answers import Answer, by_class
from components.api.routing import route
from components.link import Link
from components.link.options import FROM, TO, VARY
from model.analyses.direction import direction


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
    waves = [
        {
            "value": value,
            "period": period,
            "low": by_class(model, low),
            "high": by_class(model, high),
        }
        for family in diagram.cycles
        for value, period, low, high in zip(*astuple(family), strict=True)
    ]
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
        diagram.to_frame,
    )
