"""The routes behind the Tipping points view."""

from components.api.core import described_fate
from components.api.routing import Answer, by_class, route
from components.exhibits.basins import basins_of
from components.exhibits.regimes import regimes_of
from components.link import Link
from components.link.options import VARY, X_CLASS, Y_CLASS
from model.analyses.basins import IMPOSSIBLE, plane_of, tipping_points
from model.analyses.hysteresis import TRICKLE, hysteresis
from model.analyses.portrait import portrait


@route("basins", heavy=True)
def basins(link: Link) -> Answer:
    model, (found, upwards) = link.model, basins_of(link, zoom=False)
    plane = found.plane
    x, y = model.class_names[plane.x], model.class_names[plane.y]
    lines = {x: tipping_points(link.scenario, plane, plane.x), y: upwards}
    names = [*(outcome.name for outcome in found.outcomes), "undecided"]
    return Answer(
        {
            "x_class": x,
            "y_class": y,
            "x": found.x,
            "y": found.y,
            "cells": found.cells,
            "outcomes": [described_fate(model, outcome) for outcome in found.outcomes],
            "boundaries": found.boundaries,
            "tipping_points": [
                {
                    "class": name,
                    "share": point.share,
                    "below": described_fate(model, point.below),
                    "above": described_fate(model, point.above),
                }
                for name, points in lines.items()
                for point in points
            ],
        },
        [x, y, "outcome"],
        (
            [across, up, names[cell]]
            for up, row in zip(found.y.tolist(), found.cells.tolist(), strict=True)
            for across, cell in zip(found.x.tolist(), row, strict=True)
            if cell != IMPOSSIBLE
        ),
    )


@route("regimes", heavy=True)
def regimes(link: Link) -> Answer:
    found = regimes_of(link)
    x, y = (parameter.name for parameter in found.parameters)
    return Answer(
        {
            "x_parameter": x,
            "y_parameter": y,
            "x": found.x,
            "y": found.y,
            "cells": found.cells,
            "regimes": found.regimes,
            "curves": found.curves,
        },
        [x, y, "regime"],
        (
            [across, up, found.regimes[cell]]
            for up, row in zip(found.y.tolist(), found.cells.tolist(), strict=True)
            for across, cell in zip(found.x.tolist(), row, strict=True)
        ),
    )


@route("portrait", heavy=True)
def phase_portrait(link: Link) -> Answer:
    model = link.model
    found = portrait(link.scenario, plane_of(link.scenario, link[X_CLASS], link[Y_CLASS]))
    runs = [
        {"classes": by_class(model, run.T), "fate": described_fate(model, found.fates[k])}
        for k, run in enumerate(found.runs)
    ]
    field = {
        "states": by_class(model, found.field_states.T),
        "rates": by_class(model, found.field_rates.T),
    }
    return Answer(
        {"time": found.time, "runs": runs, "field": field},
        ["run", "time", *model.class_names],
        (
            [number, time, *state]
            for number, run in enumerate(found.runs, 1)
            for time, state in zip(found.time, run, strict=True)
        ),
    )


@route("hysteresis", heavy=True)
def there_and_back(link: Link) -> Answer:
    loop = hysteresis(link.scenario, link[VARY])
    return Answer(
        {
            "vary": loop.vary,
            "values": loop.values,
            "legs": loop.legs,
            "classes": by_class(link.model, loop.states.T),
            "dwell": loop.dwell,
            "trickle": TRICKLE,
        },
        ["leg", loop.vary, *link.model.class_names],
        zip(loop.legs, loop.values, *loop.states.T, strict=True),
    )
